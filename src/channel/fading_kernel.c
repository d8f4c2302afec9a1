#include "channel/fading_kernel.h"

#include "base/simd.h"

/* Sums kept side by side, to hide the latency of each. */
enum { WAYS = 4 };

SL_INLINE void mix_vectors(const SlMix *mix, const float *weights, const float *in, float *out, size_t ways) {
  Vf sums[WAYS] = {0};
  for (uint32_t term = 0; term < mix->terms; term++, in += mix->length) {
#pragma GCC unroll 4
    for (size_t way = 0; way < ways; way++)
      sums[way] += weights[term] * vf_load(in + way * SL_LANES);
  }
#pragma GCC unroll 4
  for (size_t way = 0; way < ways; way++)
    vf_store(out + way * SL_LANES, sums[way]);
}

static void mix_rows(const SlMix *mix, const float *in, float *out) {
  for (uint32_t row = 0; row < mix->rows; row++, out += mix->length) {
    const float *weights = mix->weights + row * mix->terms;
    size_t i = 0;
    for (; i + WAYS * SL_LANES <= mix->length; i += WAYS * SL_LANES)
      mix_vectors(mix, weights, in + i, out + i, WAYS);
    for (; i < mix->length; i += SL_LANES)
      mix_vectors(mix, weights, in + i, out + i, 1);
  }
}

SL_INLINE void synthesise_entries(const float *gains, const SlMatrices *shapes, uint32_t first, SlMatrices *h,
                                  size_t entry, size_t ways) {
  const size_t modes = shapes->cols;
  const size_t stride = h->stride;
  float *out = sl_matrices_re(h, 0, 0) + 2 * entry * stride;
  for (size_t tone = 0; tone < h->count; tone += SL_LANES) {
    Vc sums[WAYS] = {0};
    const float *from = sl_matrices_re(shapes, 0, 0) + first + tone;
    for (size_t mode = 0; mode < modes; mode++, from += 2 * shapes->stride) {
      const Vc shape = vc_load(from, from + shapes->stride);
#pragma GCC unroll 4
      for (size_t way = 0; way < ways; way++) {
        const float *gain = gains + 2 * ((entry + way) * modes + mode);
        sums[way] = vc_mul_add(sums[way], (Vc){vf_splat(gain[0]), vf_splat(gain[1])}, shape);
      }
    }
#pragma GCC unroll 4
    for (size_t way = 0; way < ways; way++)
      vc_store(out + 2 * way * stride + tone, out + (2 * way + 1) * stride + tone, sums[way]);
  }
}

static void synthesise(const float *gains, const SlMatrices *shapes, uint32_t first, SlMatrices *h) {
  const size_t entries = (size_t)h->rows * h->cols;
  size_t entry = 0;
  for (; entry + WAYS <= entries; entry += WAYS)
    synthesise_entries(gains, shapes, first, h, entry, WAYS);
  for (; entry < entries; entry++)
    synthesise_entries(gains, shapes, first, h, entry, 1);
}

const SlFadingKernels SL_KERNEL_TABLE(sl_fading_kernels) = {.mix = mix_rows, .synthesise = synthesise};
