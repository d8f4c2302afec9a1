/* The gain of one point over another in percent, on the drops that both have, with its paired 95% interval. */
#ifndef SL_RESULTS_GAIN_H
#define SL_RESULTS_GAIN_H

#include "results/drop_log.h"

/* All NAN if the baseline has nothing. The limits are NAN without two drops, or unless it surely has something. */
SlEstimate sl_rate_gain_pct(const SlDropLog *log, const SlDropLog *baseline, SlRate rate);

/* In the 5th percentile of a network's users. */
SlEstimate sl_cell_edge_gain_pct(const SlDropLog *log, const SlDropLog *baseline);

/* Two points that all but always succeed, or always fail, have no scatter and yet prove little. This is the share of
 * blocks on which they might still differ; 0 if every drop has both errors and successes. */
double sl_unseen_share(const SlDropLog *log, const SlDropLog *baseline);

#endif
