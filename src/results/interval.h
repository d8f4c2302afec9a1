/* 95% intervals across drops, which are independent although the slots inside one are not. */
#ifndef SL_RESULTS_INTERVAL_H
#define SL_RESULTS_INTERVAL_H

/* NAN for what cannot be told. */
typedef struct {
  double value, low, high;
} SlEstimate;

/* Sums over drops for the ratio of a part to a whole, such as errors to blocks or bits to seconds. Starts as {0}. */
typedef struct {
  double drops; /* those with a whole above 0 */
  double part, whole;
  double part_part, part_whole, whole_whole;
  double drops_above_none, drops_below_all;
} SlRatio;

void sl_ratio_add(SlRatio *ratio, double part, double whole);

/* The sums as they would be had each sample been taken once, not `replays` times. At least one drop remains. */
SlRatio sl_ratio_distinct(const SlRatio *ratio, double replays);

/* Student's interval, which needs two drops. */
SlEstimate sl_ratio_mean(const SlRatio *ratio);

/* For a count of events among trials. `looks` is how many independent trials a drop is worth at the least: what the
 * interval falls back on while too few drops have shown how the events cluster. */
SlEstimate sl_ratio_proportion(const SlRatio *ratio, double looks);

/* For a percentile of samples, where the ratio counts those below some level near it: the fractions of the samples
 * between which the true percentile lies, after Woodruff. They may pass 0 or 1. NAN without two drops. */
SlEstimate sl_ratio_fractions(const SlRatio *below, double fraction);

/* The 97.5% quantile of Student's t. */
double sl_student_quantile(double degrees);

#endif
