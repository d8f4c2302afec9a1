/* What only whole points can tell: contradictions, and settings that have no effect. */
#ifndef SL_SCENARIO_REVIEW_H
#define SL_SCENARIO_REVIEW_H

#include "scenario/study.h"

/* Also notes the outcomes of the keys' rules in the scenario. */
void sl_review_points(SlReader *reader, SlScenario *scenario);

#endif
