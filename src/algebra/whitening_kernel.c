#include "algebra/whitening_kernel.h"

#include "algebra/matrix_simd.h"
#include "base/limits.h"

/* The descriptors are copied, or every store would make the compiler read them again. */
static void add(SlMatrices *covariance, const SlMatrices *channel, float energy) {
  SlMatrices c = *covariance;
  const SlMatrices g = *channel;
  for (size_t i = 0; i < c.count; i += SL_LANES) {
    const Vi inside = vi_first(c.count - i);
    for (uint32_t row = 0; row < c.rows; row++) {
      for (uint32_t col = 0; col <= row; col++) {
        Vc sum = {0};
        for (uint32_t k = 0; k < g.cols; k++)
          sum = vc_mul_add(sum, vc_entry(&g, i, row, k), vc_conj(vc_entry(&g, i, col, k)));
        const Vc old = vc_entry(&c, i, row, col);
        sum = vc_select(inside, sum, (Vc){0});
        const Vc entry = {old.re + energy * sum.re, row == col ? (Vf){0} : old.im + energy * sum.im};
        vc_set_entry(&c, i, col, row, vc_conj(entry));
        vc_set_entry(&c, i, row, col, entry);
      }
    }
  }
}

/* Row by row, Cholesky's factor and with it that factor's inverse. */
SL_INLINE void whiten_vector(const SlMatrices *c, size_t first, SlMatrices *w) {
  Vc factor[SL_MAX_RX][SL_MAX_RX];
  Vf inverse[SL_MAX_RX]; /* of the factor's diagonal */
  for (uint32_t row = 0; row < c->rows; row++) {
    const Vf power = vf_select(vi_first(c->count - first), vc_entry(c, first, row, row).re, vf_splat(1));
    const Vf rounding = power * sl_covariance_rounding(c->rows);
    Vf pivot = power;
    for (uint32_t col = 0; col < row; col++) {
      Vc rest = vc_entry_or_zero(c, first, row, col);
      for (uint32_t k = 0; k < col; k++)
        rest = vc_mul_sub(rest, factor[row][k], vc_conj(factor[col][k]));
      factor[row][col] = vc_scale(rest, inverse[col]);
      pivot -= vc_norm2(factor[row][col]);
    }
    inverse[row] = 1.0F / vf_sqrt(vf_max(pivot + rounding, rounding));
    for (uint32_t col = 0; col < c->rows; col++) {
      Vc rest = {.re = vf_splat((float)(row == col))};
      for (uint32_t k = col; k < row; k++)
        rest = vc_mul_sub(rest, factor[row][k], vc_entry(w, first, k, col));
      vc_set_entry(w, first, row, col, vc_scale(rest, inverse[row]));
    }
  }
}

static void whiten(const SlMatrices *covariance, SlMatrices *filter) {
  const SlMatrices c = *covariance;
  SlMatrices w = *filter;
  for (size_t i = 0; i < c.count; i += SL_LANES)
    whiten_vector(&c, i, &w);
}

const SlWhiteningKernels SL_KERNEL_TABLE(sl_whitening_kernels) = {.add = add, .whiten = whiten};
