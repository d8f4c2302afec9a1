#include "results/delays.h"

#include <glib.h>
#include <math.h>

void sl_delay_scatter_add(SlDelayScatter *scatter, const SlTally *drop) {
  double within = 0;
  for (uint32_t bin = 0; bin < SL_DELAY_BINS; bin++) {
    within += drop->count[SL_COUNT_DELAYS + bin];
    if ((bin + 1) % SL_BINS_PER_DELAY_LEVEL == 0)
      sl_ratio_add(&scatter->within[bin / SL_BINS_PER_DELAY_LEVEL], within, drop->count[SL_COUNT_PACKETS]);
  }
}

/* By odds, so that a level that all packets stay within is the last resort. */
static const SlRatio *nearest_level(const SlDelayScatter *scatter, double fraction) {
  const SlRatio *nearest = scatter->within;
  double least = INFINITY;
  for (const SlRatio *level = scatter->within; level < scatter->within + G_N_ELEMENTS(scatter->within); level++) {
    if (level->part == 0 || level->part == level->whole)
      continue;
    const double distance = fabs(log(level->part / (level->whole - level->part) * (1 - fraction) / fraction));
    nearest = distance < least ? level : nearest;
    least = fmin(least, distance);
  }
  return nearest;
}

/* Where the limit lies beyond the longest delay that was seen, the tail is taken to be exponential from the median on,
 * and as heavy as that delay allows. A handful of samples says nothing of it. */
static double upper_limit_ms(const SlTally *sum, SlEstimate fractions) {
  if (fractions.high < 1)
    return sl_tally_delay_ms(sum, fractions.high);
  const double tail = 1 - fractions.value;
  const double samples =
      fractions.value * tail * pow(sl_student_quantile(INFINITY) / (fractions.high - fractions.value), 2);
  const double beyond_longest = -log(0.025) / samples;
  if (beyond_longest > 0.25)
    return NAN;
  const double median_ms = sl_tally_delay_ms(sum, 0.5), longest_ms = sl_tally_delay_ms(sum, 1);
  return median_ms + (longest_ms - median_ms) * fmax(log(0.5 / tail) / log(0.5 / beyond_longest), 1);
}

SlEstimate sl_delay_percentile_ms(const SlDelayScatter *scatter, const SlTally *sum, double replays, double fraction) {
  const double half_a_bin = 1.022;
  const SlRatio distinct = sl_ratio_distinct(nearest_level(scatter, fraction), replays);
  const SlEstimate fractions = sl_ratio_fractions(&distinct, fraction);
  const double delay_ms = sl_tally_delay_ms(sum, fraction);
  if (isnan(fractions.low))
    return (SlEstimate){delay_ms, NAN, NAN};
  return (SlEstimate){delay_ms, fractions.low > 0 ? sl_tally_delay_ms(sum, fractions.low) / half_a_bin : 0,
                      upper_limit_ms(sum, fractions) * half_a_bin};
}
