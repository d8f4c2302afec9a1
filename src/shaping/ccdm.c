#include "shaping/ccdm.h"

#include <math.h>

#include "base/error.h"
#include "shaping/ccdm_kernel.h"

/* What one more of a level adds to the sum of count ln(count / probability). It rises with the count. */
static double cost_of_one_more(uint32_t count, double probability) {
  if (probability <= 0)
    return HUGE_VAL;
  return log(count + 1.0) + (count ? count * log1p(1.0 / count) : 0) - log(probability);
}

SlComposition sl_composition_closest(const SlDistribution *target, uint32_t length) {
  SlComposition composition = {.amplitudes = target->amplitudes};
  uint32_t *count = composition.count;
  double cost[SL_MAX_AMPLITUDES] = {0};
  uint32_t total = 0;
  /* The cost is convex, so adding the cheapest each time is optimal from any start that is below the optimum. No
   * level falls short of its share by more than its share of one for each level. */
  const uint32_t assured = length > target->amplitudes ? length - target->amplitudes : 0;
  for (uint32_t level = 0; level < target->amplitudes; level++) {
    count[level] = (uint32_t)(assured * target->probability[level]);
    cost[level] = cost_of_one_more(count[level], target->probability[level]);
    total += count[level];
  }
  for (; total < length; total++) {
    uint32_t best = 0;
    for (uint32_t level = 1; level < target->amplitudes; level++)
      best = cost[level] < cost[best] ? level : best;
    cost[best] = cost_of_one_more(++count[best], target->probability[best]);
  }
  return composition;
}

/* The most bits for which the last interval, of any sequence, is no wider than the gap between two inputs. */
static uint32_t capacity_bits(const SlComposition *composition) {
  const double growth = SL_CCDM_GROWTH + 0x1p-40; /* with the coder's rounding of doubles, and this function's */
  double intervals = 1;
  int32_t bits = 0;
  uint32_t length = 0;
  for (uint32_t level = 0; level < composition->amplitudes; level++) {
    for (uint32_t count = 1; count <= composition->count[level]; count++) {
      intervals *= ++length / (count * growth);
      if (intervals >= 0x1p512) {
        intervals *= 0x1p-512;
        bits += 512;
      }
    }
  }
  bits += ilogb(intervals);
  return bits > 0 ? (uint32_t)bits : 0;
}

SlCcdm sl_ccdm_of(const SlComposition *composition) {
  SlCcdm ccdm = {.code.distribution.amplitudes = composition->amplitudes, .composition = *composition};
  for (uint32_t level = 0; level < composition->amplitudes; level++)
    ccdm.code.length += composition->count[level];
  g_assert(ccdm.code.length > 0 && ccdm.code.length <= SL_CCDM_MAX_LENGTH);
  for (uint32_t level = 0; level < composition->amplitudes; level++)
    ccdm.code.distribution.probability[level] = (double)composition->count[level] / ccdm.code.length;
  ccdm.code.input_bits = capacity_bits(composition);
  return ccdm;
}

static SlBlockCode *code_new(uint32_t qm, double nu, uint32_t length, GError **error) {
  if (length > SL_CCDM_MAX_LENGTH) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT,
                "a ccdm block of %u amplitudes is too long: set a block length of at most %d", length,
                SL_CCDM_MAX_LENGTH);
    return NULL;
  }
  const SlDistribution target = sl_maxwell(qm, nu);
  const SlComposition composition = sl_composition_closest(&target, length);
  SlCcdm *ccdm = g_new(SlCcdm, 1);
  *ccdm = sl_ccdm_of(&composition);
  return &ccdm->code;
}

static void code_free(SlBlockCode *code) {
  g_free(code);
}

static void match(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  sl_ccdm_kernels()->match(scratch, blocks, count);
}

static void dematch(SlBuffer *scratch, SlBlock *blocks, size_t count) {
  sl_ccdm_kernels()->dematch(scratch, blocks, count);
}

const SlMatcherKind sl_matcher_ccdm = {
    .name = "ccdm", .code_new = code_new, .code_free = code_free, .match = match, .dematch = dematch};
