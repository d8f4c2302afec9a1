/* Follows each setting through the points, to find those that never matter. */
#ifndef SL_SCENARIO_UNUSED_H
#define SL_SCENARIO_UNUSED_H

#include "scenario/point_keys.h"

typedef struct SlUnused SlUnused;

SlUnused *sl_unused_new(void);
void sl_unused_free(SlUnused *unused);

/* For each group of users at each point, with what sl_point_keys_of_group gave. */
void sl_unused_note(SlUnused *unused, const SlPointKeys *shared, const SlPointKeys *own, const SlKeyValues *values);

void sl_unused_report(const SlUnused *unused, SlReader *reader, const SlScenario *scenario);

#endif
