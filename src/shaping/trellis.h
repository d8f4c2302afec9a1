/* How many sequences of amplitudes fit an energy budget, to 32 significant bits. */
#ifndef SL_SHAPING_TRELLIS_H
#define SL_SHAPING_TRELLIS_H

#include <glib.h>
#include <stdint.h>

/* mantissa 2^exponent. Exact below 2^32. */
typedef struct {
  uint32_t mantissa, exponent;
} SlCount;

/* Immutable. A node is a number of amplitudes left and a budget for their weights; it has a branch for each level that
 * the budget allows. A node's count does not depend on the size of the trellis. */
typedef struct {
  uint32_t amplitudes, length, budget;
  SlCount counts[];
} SlTrellis;

/* At least this large, and shared between threads. NULL if it would take too much memory. */
SlTrellis *sl_trellis_acquire(uint32_t amplitudes, uint32_t length, uint32_t budget, GError **error);
void sl_trellis_release(SlTrellis *trellis);

/* The energy of amplitude 2 level + 1 is 1 + 8 weight. */
static inline uint32_t sl_level_weight(uint32_t level) {
  return level * (level + 1) / 2;
}

static inline SlCount sl_trellis_count(const SlTrellis *trellis, uint32_t left, uint32_t budget) {
  return trellis->counts[(size_t)left * (trellis->budget + 1) + budget];
}

/* A node's mantissa is exactly the sum of its branches' counts, each rounded down to the node's exponent like this. */
static inline uint32_t sl_count_in_units(SlCount count, uint32_t exponent) {
  return (uint32_t)((uint64_t)count.mantissa >> MIN(exponent - count.exponent, 32));
}

#endif
