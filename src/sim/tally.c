#include "sim/tally.h"

#include <math.h>

/* The bins reach from 1/16 ms to four and a half hours. */
static const double shortest_delay_ms = 0.0625;
static const double bins_per_octave = 16;

void sl_tally_add(SlTally *sum, const SlTally *tally) {
  for (uint32_t i = 0; i < SL_COUNT_END; i++)
    sum->count[i] += tally->count[i];
}

void sl_tally_add_delay(SlTally *tally, double delay_ms) {
  const double bin = round(bins_per_octave * log2(fmax(delay_ms / shortest_delay_ms, 1)));
  tally->count[SL_COUNT_DELAYS + (uint32_t)fmin(bin, SL_DELAY_BINS - 1)]++;
}

double sl_tally_delay_ms(const SlTally *tally, double fraction) {
  const double *bins = &tally->count[SL_COUNT_DELAYS];
  double packets = 0;
  for (uint32_t bin = 0; bin < SL_DELAY_BINS; bin++)
    packets += bins[bin];
  double within = 0;
  for (uint32_t bin = 0; bin < SL_DELAY_BINS; bin++) {
    within += bins[bin];
    if (within > 0 && within >= fraction * packets)
      return shortest_delay_ms * exp2(bin / bins_per_octave);
  }
  return NAN;
}
