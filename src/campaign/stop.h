/* How many drops a point needs. */
#ifndef SL_CAMPAIGN_STOP_H
#define SL_CAMPAIGN_STOP_H

#include "results/accumulator.h"
#include "scenario/scenario.h"

/* The two are equal unless a rule decides when the point ends. */
uint32_t sl_stop_least_drops(const SlPoint *point);
uint32_t sl_stop_most_drops(const SlPoint *point);

/* Whether the errors so far end the point. */
bool sl_stop_reached(const SlPoint *point, const SlAccumulator *accumulator);

/* A guess at the number of drops at which it will end. It steers the work, and no result depends on it. */
uint32_t sl_stop_expected_drops(const SlPoint *point, const SlAccumulator *accumulator);

#endif
