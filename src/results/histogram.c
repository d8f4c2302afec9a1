#include "results/histogram.h"

#include <math.h>
#include <stddef.h>

/* Bin 0 holds exact zeros, and each of the others is this much wider than the one before. */
static const double smallest = 1e-5, log_step = 0.0049;

void sl_histogram_add(SlHistogram *histogram, double sample) {
  size_t bin = 0;
  if (sample > 0)
    bin = 1 + (size_t)fmin(fmax(log(sample / smallest) / log_step, 0), SL_HISTOGRAM_BINS - 2);
  histogram->bins[bin].count++;
  histogram->bins[bin].sum += sample;
  histogram->count++;
  histogram->sum += sample;
  histogram->squares += sample * sample;
}

/* The sample with `rank` others below it, as the mean of its bin. */
static double ranked(const SlHistogram *histogram, double rank) {
  size_t bin = 0;
  for (; rank >= histogram->bins[bin].count; bin++)
    rank -= histogram->bins[bin].count;
  return histogram->bins[bin].sum / histogram->bins[bin].count;
}

double sl_histogram_quantile(const SlHistogram *histogram, double fraction) {
  const double rank = fraction * (histogram->count - 1);
  const double below = ranked(histogram, floor(rank)), above = ranked(histogram, ceil(rank));
  return below + (rank - floor(rank)) * (above - below);
}
