/* The axes of a sweep. */
#ifndef SL_SCENARIO_SWEEP_H
#define SL_SCENARIO_SWEEP_H

#include "scenario/contents.h"

/* Adds the axes that `values` gives under `name`: a key, a section, or "" for a whole sweep. An axis from the command
 * line replaces those that it collides with; with no value, it only removes them. */
void sl_sweep_read(SlReader *reader, SlScenario *scenario, const char *name, SlPlace place, const SlNode *values);

/* Stops the axes from setting this key, and removes those that are left with nothing to set. */
void sl_sweep_remove(SlScenario *scenario, const SlKey *key);

/* Names the axes and their values, and reports their messages and repeats. */
void sl_sweep_finish(SlReader *reader, SlScenario *scenario);

#endif
