#include "results/samples.h"

#include <math.h>

static double value_at(const SlSamples *samples, size_t index) {
  return g_array_index(samples->values, double, index);
}

SlHistogram *sl_samples_histogram(const SlSamples *samples, uint32_t drops) {
  SlHistogram *histogram = g_new0(SlHistogram, 1);
  for (size_t i = 0; i < (size_t)drops * samples->per_drop; i++)
    sl_histogram_add(histogram, value_at(samples, i));
  return histogram;
}

uint32_t sl_samples_count_within(const SlSamples *samples, uint32_t drop, double level) {
  uint32_t count = 0;
  for (size_t i = 0; i < samples->per_drop; i++)
    count += value_at(samples, (size_t)drop * samples->per_drop + i) <= level;
  return count;
}

SlEstimate sl_samples_percentile(const SlSamples *samples, const SlHistogram *histogram, double fraction) {
  const double value = sl_histogram_quantile(histogram, fraction);
  SlRatio below = {0};
  for (uint32_t drop = 0; drop < samples->values->len / samples->per_drop; drop++)
    sl_ratio_add(&below, sl_samples_count_within(samples, drop, value), samples->per_drop);
  const SlEstimate fractions = sl_ratio_fractions(&below, fraction);
  if (isnan(fractions.low))
    return (SlEstimate){value, NAN, NAN};
  /* Beyond the largest sample, the tail is taken to reach as far again. */
  const double low = fractions.low > 0 ? sl_histogram_quantile(histogram, fractions.low) : 0;
  const double high = sl_histogram_quantile(histogram, fmin(fractions.high, 1));
  return (SlEstimate){value, low, fractions.high < 1 ? high : 2 * high - low};
}
