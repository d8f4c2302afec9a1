/* What only whole points can tell: contradictions, and settings that have no effect. */
#ifndef SL_SCENARIO_VALIDATION_H
#define SL_SCENARIO_VALIDATION_H

#include "scenario/contents.h"

/* Also notes in the scenario what each `auto` comes to. */
void sl_validate_points(SlReader *reader, SlScenario *scenario);

#endif
