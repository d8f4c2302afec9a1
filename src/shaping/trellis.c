#include "shaping/trellis.h"

#include <stdbool.h>

#include "base/constellation.h"
#include "base/error.h"

enum { MOST_MEBIBYTES = 64 };

/* The latest trellis for each number of amplitudes, kept for the life of the process. */
static SlTrellis *cache[SL_MAX_AMPLITUDES + 1];
static GMutex cache_mutex;

static double mebibytes(uint32_t length, uint32_t budget) {
  return (length + 1.0) * (budget + 1.0) * sizeof(SlCount) / 0x1p20;
}

static uint64_t sum_branches(const SlCount *next_row, uint32_t branches, uint32_t budget, uint32_t exponent) {
  uint64_t sum = 0;
  for (uint32_t level = 0; level < branches; level++)
    sum += sl_count_in_units(next_row[budget - sl_level_weight(level)], exponent);
  return sum;
}

/* Exponents are made to rise along a row, so that no branch has a larger one than the branch of level 0. */
static void fill_row(const SlTrellis *trellis, const SlCount *next_row, SlCount *row) {
  uint32_t branches = 0;
  uint32_t exponent = 0;
  for (uint32_t budget = 0; budget <= trellis->budget; budget++) {
    if (branches < trellis->amplitudes && sl_level_weight(branches) == budget)
      branches++;
    exponent = MAX(exponent, next_row[budget].exponent);
    uint64_t sum = sum_branches(next_row, branches, budget, exponent);
    while (sum > UINT32_MAX)
      sum = sum_branches(next_row, branches, budget, ++exponent);
    row[budget] = (SlCount){(uint32_t)sum, exponent};
  }
}

static SlTrellis *trellis_new(uint32_t amplitudes, uint32_t length, uint32_t budget) {
  const size_t width = (size_t)budget + 1;
  SlTrellis *trellis = g_atomic_rc_box_alloc(sizeof(SlTrellis) + (length + 1) * width * sizeof(SlCount));
  *trellis = (SlTrellis){.amplitudes = amplitudes, .length = length, .budget = budget};
  for (size_t i = 0; i < width; i++)
    trellis->counts[i] = (SlCount){.mantissa = 1};
  for (size_t left = 1; left <= length; left++)
    fill_row(trellis, trellis->counts + (left - 1) * width, trellis->counts + left * width);
  return trellis;
}

SlTrellis *sl_trellis_acquire(uint32_t amplitudes, uint32_t length, uint32_t budget, GError **error) {
  if (mebibytes(length, budget) > MOST_MEBIBYTES) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT,
                "an ess block of %u amplitudes of %u-QAM needs a table of more than %d MiB: set a shorter block length",
                length, 4 * amplitudes * amplitudes, MOST_MEBIBYTES);
    return NULL;
  }
  g_mutex_lock(&cache_mutex);
  SlTrellis *old = cache[amplitudes];
  if (!old || old->length < length || old->budget < budget) {
    /* Growing in large steps, and never shrinking while there is room, keeps the number of builds small. */
    const uint32_t ample_length = MAX(length, old ? old->length : 0);
    const uint32_t ample_budget = old && old->budget >= budget ? old->budget : budget + budget / 4;
    const bool ample = mebibytes(ample_length, ample_budget) <= MOST_MEBIBYTES;
    cache[amplitudes] = trellis_new(amplitudes, ample ? ample_length : length, ample ? ample_budget : budget);
    g_clear_pointer(&old, sl_trellis_release);
  }
  SlTrellis *trellis = g_atomic_rc_box_acquire(cache[amplitudes]);
  g_mutex_unlock(&cache_mutex);
  return trellis;
}

void sl_trellis_release(SlTrellis *trellis) {
  g_atomic_rc_box_release(trellis);
}
