/* What the drops of one point add up to. Only in a network does its size grow in step with the drops. */
#ifndef SL_RESULTS_ACCUMULATOR_H
#define SL_RESULTS_ACCUMULATOR_H

#include "results/columns.h"
#include "results/drop_log.h"
#include "sim/settings.h"
#include "sim/tally.h"

typedef struct SlAccumulator SlAccumulator;

/* The settings must outlive it. */
SlAccumulator *sl_accumulator_new(const SlSettings *settings);
void sl_accumulator_free(SlAccumulator *accumulator);

/* One tally per user. Add drops in their order, since sums of doubles depend on it. */
void sl_accumulator_add_drop(SlAccumulator *accumulator, const SlTally *tallies);

/* These three are cheap enough to ask after every drop. Errors are those of first transmissions, over all users. */
uint32_t sl_accumulator_drops(const SlAccumulator *accumulator);
double sl_accumulator_block_errors(const SlAccumulator *accumulator);

/* Half the width of the BLER's 95% interval, over the BLER. INFINITY until there is an error. */
double sl_accumulator_relative_error(const SlAccumulator *accumulator);

/* A reference to it may outlive the accumulator. */
const SlDropLog *sl_accumulator_log(const SlAccumulator *accumulator);

uint32_t sl_accumulator_users(const SlAccumulator *accumulator);

/* The figures of all users together, and of one. */
SlSummary sl_accumulator_summary(const SlAccumulator *accumulator);
SlSummary sl_accumulator_user_summary(const SlAccumulator *accumulator, uint32_t user);

#endif
