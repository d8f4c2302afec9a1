/* A figure of each user or cell of a network, kept drop by drop, for percentiles and their intervals. */
#ifndef SL_RESULTS_SAMPLES_H
#define SL_RESULTS_SAMPLES_H

#include <glib.h>
#include <stdint.h>

#include "results/histogram.h"
#include "results/interval.h"

typedef struct {
  uint32_t per_drop;
  GArray *values; /* of double */
} SlSamples;

/* Of the first `drops`. To be freed. */
SlHistogram *sl_samples_histogram(const SlSamples *samples, uint32_t drops);

/* `histogram` is that of all the drops. */
SlEstimate sl_samples_percentile(const SlSamples *samples, const SlHistogram *histogram, double fraction);

/* Those of one drop that are at most `level`. */
uint32_t sl_samples_count_within(const SlSamples *samples, uint32_t drop, double level);

#endif
