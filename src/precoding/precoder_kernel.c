/* The steps are those of precoder_plain.c, with each lane choosing its own partners by masks. */
#include "precoding/precoder_kernel.h"

#include "algebra/matrix_simd.h"
#include "base/limits.h"

SL_INLINE void fill_water(const Vf *snr, uint32_t layers, Vf *power) {
  Vf total = vf_splat((float)layers);
  Vf level = total;
  for (uint32_t i = 0; i < layers; i++) {
    power[i] = (snr[0] - snr[i]) / snr[0] / snr[i];
    total += power[i];
    level = vf_min(level, total / (float)(i + 1));
  }
  for (uint32_t i = 0; i < layers; i++)
    power[i] = vf_max(level - power[i], (Vf){0});
}

/* The bits of a float are nearly its logarithm, which gives a guess within 6% for Newton's method to refine. */
SL_INLINE Vf geometric_mean(const Vf *values, uint32_t count) {
  const float share = 1.0F / (float)count;
  Vf bits = {0};
  for (uint32_t i = 0; i < count; i++)
    bits += vf_from_int((Vi)values[i]) * share;
  Vf mean = (Vf)vi_round(bits);
  for (uint32_t step = 0; step < 4; step++) {
    const Vf inverse = 1.0F / mean;
    Vf ratio = vf_splat(1);
    for (uint32_t i = 0; i < count; i++)
      ratio *= values[i] * inverse;
    mean += mean * (ratio - 1.0F) * share;
  }
  return mean;
}

SL_INLINE void equalise(const Vf *squares, uint32_t layers, Vf p[][SL_MAX_LAYERS]) {
  const Vf mean = geometric_mean(squares, layers);
  Vf carried = squares[0];
  Vi strongest = (Vi){0} + 1;
  Vi weakest = (Vi){0} + (int32_t)(layers - 1);
  for (uint32_t col = 0; col + 1 < layers; col++) {
    const Vi level = vf_abs(carried - mean) <= SL_EQUAL_MODES * mean;
    const Vi above = (carried > mean) & ~level;
    const Vi partner = (above & weakest) | (~above & strongest);
    weakest += above;
    strongest -= ~above;
    Vf other = {0};
    for (uint32_t i = 1; i < layers; i++)
      other = vf_select(partner == (int32_t)i, squares[i], other);
    /* Neither is taken as 1 less the other, which would lose a small one. */
    const Vf cosine2 = vf_select(level, vf_splat(1), vf_abs(other - mean));
    const Vf sine2 = vf_select(level, (Vf){0}, vf_abs(carried - mean));
    const Vf inverse = 1.0F / (cosine2 + sine2);
    const Vf cosine = vf_sqrt(cosine2 * inverse);
    const Vf sine = vf_sqrt(sine2 * inverse);
    for (uint32_t row = 0; row < layers; row++) {
      const Vi chosen = partner == (int32_t)row;
      p[row][col + 1] = vf_select(chosen, cosine, -sine * p[row][col]);
      p[row][col] = vf_select(chosen, sine, cosine * p[row][col]);
    }
    carried *= other / mean;
  }
}

/* sqrt(Phi) P */
SL_INLINE void find_weights(const SlMixing *mixing, const SlMatrices *values, size_t first, uint32_t layers,
                            Vf p[][SL_MAX_LAYERS]) {
  Vf snr[SL_MAX_LAYERS];
  Vf power[SL_MAX_LAYERS];
  for (uint32_t i = 0; i < layers; i++) {
    const Vf value = vc_entry_or_zero(values, first, 0, i).re;
    snr[i] = vf_max(mixing->layer_snr * value * value, vf_splat(SL_LEAST_SNR));
    power[i] = vf_splat(1);
    for (uint32_t col = 0; col < layers; col++)
      p[i][col] = vf_splat((float)(i == col));
  }
  if (mixing->water_filling)
    fill_water(snr, layers, power);
  if (mixing->equalise && layers > 1) {
    Vf squares[SL_MAX_LAYERS];
    const Vf scale = 1.0F / (snr[0] * power[0] + mixing->offset);
    for (uint32_t i = 0; i < layers; i++)
      squares[i] = vf_max((snr[i] * power[i] + mixing->offset) * scale, vf_splat(SL_WEAKEST_MODE));
    equalise(squares, layers, p);
  }
  for (uint32_t i = 0; mixing->water_filling && i < layers; i++) {
    const Vf amplitude = vf_sqrt(power[i]);
    for (uint32_t col = 0; col < layers; col++)
      p[i][col] *= amplitude;
  }
}

static void mix(const SlMixing *mixing, const SlBeams *beams, SlMatrices *precoders) {
  const SlMatrices v = beams->v;
  SlMatrices f = *precoders;
  for (size_t first = 0; first < f.count; first += SL_LANES) {
    Vf weights[SL_MAX_LAYERS][SL_MAX_LAYERS];
    find_weights(mixing, &beams->values, first, f.cols, weights);
    for (uint32_t row = 0; row < f.rows; row++) {
      for (uint32_t col = 0; col < f.cols; col++) {
        Vc sum = {0};
        for (uint32_t i = 0; i < f.cols; i++) {
          const Vc entry = vc_entry(&v, first, row, i);
          sum = (Vc){sum.re + entry.re * weights[i][col], sum.im + entry.im * weights[i][col]};
        }
        vc_set_entry(&f, first, row, col, sum);
      }
    }
  }
}

const SlPrecoderKernels SL_KERNEL_TABLE(sl_precoder_kernels) = {.mix = mix};
