/* The gain of one curve over another in dB, with its paired 95% interval. It is positive if the baseline needs more. */
#ifndef SL_RESULTS_SNR_GAIN_H
#define SL_RESULTS_SNR_GAIN_H

#include "results/drop_log.h"
#include "results/threshold.h"

/* A scheme's points by rising SNR. */
typedef struct {
  size_t count;
  const SlBlerPoint *points;
  const SlDropLog *const *logs;
  guint most_runs; /* of each log, that count; 0 for all */
} SlSnrCurve;

/* At the throughput of one of the curve's points. All NAN unless both curves rise through it; a limit is NAN if it lies
 * beyond the baseline's points. */
SlEstimate sl_snr_gain_db(const SlSnrCurve *curve, size_t point, const SlSnrCurve *baseline);

/* At a BLER: the difference of the two thresholds. */
SlEstimate sl_threshold_gain_db(const SlSnrCurve *curve, const SlSnrCurve *baseline, double target);

#endif
