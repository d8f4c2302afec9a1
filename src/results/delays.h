/* Percentiles of the packets' delays, with intervals. The packets of one drop wait in the same queues, so they are
 * worth fewer independent samples than their number. */
#ifndef SL_RESULTS_DELAYS_H
#define SL_RESULTS_DELAYS_H

#include "results/interval.h"
#include "sim/tally.h"

enum { SL_BINS_PER_DELAY_LEVEL = 4 };

/* How the share of packets within each of a ladder of delays scatters across drops. Starts as {0}. */
typedef struct {
  SlRatio within[SL_DELAY_BINS / SL_BINS_PER_DELAY_LEVEL];
} SlDelayScatter;

void sl_delay_scatter_add(SlDelayScatter *scatter, const SlTally *drop);

/* `sum` is that of the same drops, and has a packet. */
SlEstimate sl_delay_percentile_ms(const SlDelayScatter *scatter, const SlTally *sum, double replays, double fraction);

#endif
