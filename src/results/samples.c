#include "results/samples.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double value_at(const SlSamples *samples, size_t index) {
  return g_array_index(samples->values, double, index);
}

SlHistogram *sl_samples_histogram(const SlSamples *samples, uint32_t drops) {
  SlHistogram *histogram = g_new0(SlHistogram, 1);
  for (size_t i = 0; i < (size_t)drops * samples->per_drop; i++)
    sl_histogram_add(histogram, value_at(samples, i));
  return histogram;
}

SlEstimate sl_samples_percentile(const SlSamples *samples, const SlHistogram *histogram, double fraction) {
  const double value = sl_histogram_quantile(histogram, fraction);
  SlRatio below = {0};
  for (size_t first = 0; first < samples->values->len; first += samples->per_drop) {
    double count = 0;
    for (size_t i = first; i < first + samples->per_drop; i++)
      count += value_at(samples, i) <= value;
    sl_ratio_add(&below, count, samples->per_drop);
  }
  const SlEstimate fractions = sl_ratio_fractions(&below, fraction);
  if (isnan(fractions.low))
    return (SlEstimate){value, NAN, NAN};
  /* Beyond the largest sample, the tail is taken to reach as far again. */
  const double low = fractions.low > 0 ? sl_histogram_quantile(histogram, fractions.low) : 0;
  const double high = sl_histogram_quantile(histogram, fmin(fractions.high, 1));
  return (SlEstimate){value, low, fractions.high < 1 ? high : 2 * high - low};
}

typedef struct {
  double value;
  uint32_t drop;
} Ranked;

static int by_value(const void *left, const void *right) {
  const double a = ((const Ranked *)left)->value, b = ((const Ranked *)right)->value;
  return (a > b) - (a < b);
}

/* Each sample counts as often as its drop was drawn. */
static double value_of_rank(const Ranked *sorted, const uint32_t *draws, double rank) {
  for (; rank >= draws[sorted->drop]; sorted++)
    rank -= draws[sorted->drop];
  return sorted->value;
}

void sl_samples_bootstrap(const SlSamples *samples, uint32_t drops, double fraction, double *percentiles,
                          size_t count) {
  const size_t size = (size_t)drops * samples->per_drop;
  g_autofree Ranked *sorted = g_new(Ranked, size);
  for (size_t i = 0; i < size; i++)
    sorted[i] = (Ranked){value_at(samples, i), (uint32_t)(i / samples->per_drop)};
  qsort(sorted, size, sizeof *sorted, by_value);

  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autofree uint32_t *draws = g_new(uint32_t, drops);
  const double rank = fraction * (double)(size - 1);
  for (size_t trial = 0; trial < count; trial++) {
    memset(draws, 0, drops * sizeof *draws);
    for (uint32_t i = 0; i < drops; i++)
      draws[(uint64_t)g_rand_int(random) * drops >> 32]++;
    const double below = value_of_rank(sorted, draws, floor(rank)), above = value_of_rank(sorted, draws, ceil(rank));
    percentiles[trial] = below + (rank - floor(rank)) * (above - below);
  }
}
