#include "coding/bitplanes_kernel.h"

#include <glib.h>

#include "base/simd_int.h"

/* What is left after the last whole vector goes to the plain kernels. */
static const SlBitplaneKernels *const plain = &sl_bitplane_kernels_plain;

static void scramble(uint8_t *bits, const uint8_t *mask, size_t count) {
  for (; count >= SL_BYTE_LANES; count -= SL_BYTE_LANES, bits += SL_BYTE_LANES, mask += SL_BYTE_LANES)
    vb_store(bits, vb_load(bits) ^ vb_load(mask));
  plain->scramble(bits, mask, count);
}

static void descramble(SlLlr *llrs, const uint8_t *mask, size_t count) {
  for (; count >= SL_SHORT_LANES; count -= SL_SHORT_LANES, llrs += SL_SHORT_LANES, mask += SL_SHORT_LANES) {
    const Vs flip = vs_load_bytes(mask);
    vs_store(llrs, (vs_load(llrs) ^ -flip) + flip);
  }
  plain->descramble(llrs, mask, count);
}

SL_INLINE Vs add_llrs(Vs a, Vs b) {
  return vs_max(vs_add(a, b), vs_splat(-SL_LLR_MAX));
}

static void accumulate(SlLlr *sums, const SlLlr *llrs, size_t count) {
  for (; count >= SL_SHORT_LANES; count -= SL_SHORT_LANES, sums += SL_SHORT_LANES, llrs += SL_SHORT_LANES)
    vs_store(sums, add_llrs(vs_load(sums), vs_load(llrs)));
  plain->accumulate(sums, llrs, count);
}

enum { MOST_WAYS = 8 };

/* For a power of two, dealing is parting even from odd log2(ways) times. The last step overlaps the one before. */
SL_INLINE void deal_by_halves(const uint8_t *run, size_t ways, uint8_t *rows, size_t stride, size_t count) {
  for (size_t next = 0; next < count; next += SL_BYTE_LANES) {
    const size_t start = MIN(next, count - SL_BYTE_LANES);
    Vb stages[4][MOST_WAYS];
    size_t stage = 0;
#pragma GCC unroll MOST_WAYS
    for (size_t i = 0; i < ways; i++)
      stages[0][i] = vb_load(run + start * ways + i * SL_BYTE_LANES);
#pragma GCC unroll MOST_WAYS
    for (size_t done = 1; done < ways; done *= 2, stage++)
#pragma GCC unroll MOST_WAYS
      for (size_t i = 0; i < ways / 2; i++)
        vb_unzip(stages[stage][2 * i], stages[stage][2 * i + 1], &stages[stage + 1][i],
                 &stages[stage + 1][i + ways / 2]);
#pragma GCC unroll MOST_WAYS
    for (size_t i = 0; i < ways; i++)
      vb_store(rows + i * stride + start, stages[stage][i]);
  }
}

static void deal(const uint8_t *run, uint32_t ways, uint8_t *rows, size_t stride, size_t count) {
  if (ways == 1)
    memcpy(rows, run, count);
  else if (ways == 2 && count >= SL_BYTE_LANES)
    deal_by_halves(run, 2, rows, stride, count);
  else if (ways == 4 && count >= SL_BYTE_LANES)
    deal_by_halves(run, 4, rows, stride, count);
  else if (ways == 8 && count >= SL_BYTE_LANES)
    deal_by_halves(run, 8, rows, stride, count);
  else
    plain->deal(run, ways, rows, stride, count);
}

SL_INLINE void gather_by_halves(SlLlr *run, size_t ways, const SlLlr *rows, size_t stride, size_t count) {
  for (size_t next = 0; next < count; next += SL_SHORT_LANES) {
    const size_t start = MIN(next, count - SL_SHORT_LANES);
    Vs stages[4][MOST_WAYS];
    size_t stage = 0;
#pragma GCC unroll MOST_WAYS
    for (size_t i = 0; i < ways; i++)
      stages[0][i] = vs_load(rows + i * stride + start);
#pragma GCC unroll MOST_WAYS
    for (size_t done = 1; done < ways; done *= 2, stage++)
#pragma GCC unroll MOST_WAYS
      for (size_t i = 0; i < ways / 2; i++)
        vs_zip(stages[stage][i], stages[stage][i + ways / 2], &stages[stage + 1][2 * i], &stages[stage + 1][2 * i + 1]);
#pragma GCC unroll MOST_WAYS
    for (size_t i = 0; i < ways; i++)
      vs_store(run + start * ways + i * SL_SHORT_LANES, stages[stage][i]);
  }
}

static void gather(SlLlr *run, uint32_t ways, const SlLlr *rows, size_t stride, size_t count) {
  if (ways == 1)
    memcpy(run, rows, count * sizeof *run);
  else if (ways == 2 && count >= SL_SHORT_LANES)
    gather_by_halves(run, 2, rows, stride, count);
  else if (ways == 4 && count >= SL_SHORT_LANES)
    gather_by_halves(run, 4, rows, stride, count);
  else if (ways == 8 && count >= SL_SHORT_LANES)
    gather_by_halves(run, 8, rows, stride, count);
  else
    plain->gather(run, ways, rows, stride, count);
}

static void parity(uint8_t *sum, const uint8_t *const *terms, size_t term_count, size_t count) {
  size_t i = 0;
  for (; i + SL_BYTE_LANES < count; i += 2 * SL_BYTE_LANES) {
    Vb first = {0};
    Vb second = {0};
    for (size_t term = 0; term < term_count; term++) {
      first ^= vb_load(terms[term] + i);
      second ^= vb_load(terms[term] + i + SL_BYTE_LANES);
    }
    vb_store(sum + i, first);
    vb_store(sum + i + SL_BYTE_LANES, second);
  }
  if (i < count) {
    Vb last = {0};
    for (size_t term = 0; term < term_count; term++)
      last ^= vb_load(terms[term] + i);
    vb_store(sum + i, last);
  }
}

const SlBitplaneKernels SL_KERNEL_TABLE(sl_bitplane_kernels) = {.scramble = scramble,
                                                                .descramble = descramble,
                                                                .accumulate = accumulate,
                                                                .deal = deal,
                                                                .gather = gather,
                                                                .parity = parity};
