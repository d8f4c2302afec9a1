/* Finds every contradiction among the keys of a point, and none that only follows from another fault. */
#ifndef SL_SCENARIO_CONTRADICTIONS_H
#define SL_SCENARIO_CONTRADICTIONS_H

#include "scenario/point_keys.h"

typedef struct SlContradictions SlContradictions;

SlContradictions *sl_contradictions_new(SlReader *reader, const SlScenario *scenario);
void sl_contradictions_free(SlContradictions *search);

void sl_contradictions_report(SlContradictions *search, size_t point);

#endif
