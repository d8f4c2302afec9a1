/* Saying in a few words how two scenarios differ. */
#ifndef SL_CAMPAIGN_DIFFERENCE_H
#define SL_CAMPAIGN_DIFFERENCE_H

#include "scenario/scenario.h"

/* A line for each setting in which a stored point differs from the nearest point of the scenario. To be freed. */
char *sl_difference_from_points(const char *identity, const SlScenario *scenario);

/* The first line in which two texts differ, as each has it. NULL if they are the same. To be freed. */
char *sl_difference_of_texts(const char *text, const char *name, const char *other_text, const char *other_name);

#endif
