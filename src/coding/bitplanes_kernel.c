#include "coding/bitplanes_kernel.h"

#include "coding/simd_int.h"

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

static void add_offset(SlLlr *llrs, SlLlr offset, size_t count) {
  for (; count >= SL_SHORT_LANES; count -= SL_SHORT_LANES, llrs += SL_SHORT_LANES)
    vs_store(llrs, add_llrs(vs_load(llrs), vs_splat(offset)));
  plain->offset(llrs, offset, count);
}

static void accumulate(SlLlr *sums, const SlLlr *llrs, size_t count) {
  for (; count >= SL_SHORT_LANES; count -= SL_SHORT_LANES, sums += SL_SHORT_LANES, llrs += SL_SHORT_LANES)
    vs_store(sums, add_llrs(vs_load(sums), vs_load(llrs)));
  plain->accumulate(sums, llrs, count);
}

static void deal(const uint8_t *run, uint32_t ways, uint8_t *rows, size_t stride, size_t count) {
  plain->deal(run, ways, rows, stride, count);
}

static void gather(SlLlr *run, uint32_t ways, const SlLlr *rows, size_t stride, size_t count) {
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
                                                                .offset = add_offset,
                                                                .accumulate = accumulate,
                                                                .deal = deal,
                                                                .gather = gather,
                                                                .parity = parity};
