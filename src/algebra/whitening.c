#include "algebra/whitening.h"

#include <glib.h>
#include <string.h>

#include "algebra/dense.h"
#include "algebra/whitening_kernel.h"
#include "base/limits.h"

static void plain_add(SlMatrices *c, const SlMatrices *g, float energy) {
  for (uint32_t i = 0; i < c->count; i++) {
    for (uint32_t row = 0; row < c->rows; row++) {
      for (uint32_t col = 0; col < c->cols; col++) {
        double complex sum = 0;
        for (uint32_t k = 0; k < g->cols; k++)
          sum += sl_matrices_get(g, i, row, k) * conj(sl_matrices_get(g, i, col, k));
        sl_matrices_set(c, i, row, col, sl_matrices_get(c, i, row, col) + (double)energy * sum);
      }
    }
  }
}

static void plain_whiten(const SlMatrices *c, SlMatrices *w) {
  const uint32_t size = c->rows;
  const double rounding = (double)sl_covariance_rounding(size);
  for (uint32_t i = 0; i < c->count; i++) {
    double complex matrix[SL_MAX_RX * SL_MAX_RX];
    for (uint32_t row = 0; row < size; row++)
      for (uint32_t col = 0; col < size; col++)
        matrix[row * size + col] = sl_matrices_get(c, i, row, col) * (row == col ? 1 + rounding : 1);
    sl_dense_whiten(matrix, size, rounding);
    for (uint32_t row = 0; row < size; row++)
      for (uint32_t col = 0; col < size; col++)
        sl_matrices_set(w, i, row, col, matrix[row * size + col]);
  }
}

const SlWhiteningKernels sl_whitening_kernels_plain = {.add = plain_add, .whiten = plain_whiten};

void sl_covariance_start(SlMatrices *c, uint32_t rx, uint32_t count, const float *noise) {
  sl_matrices_shape(c, rx, rx, count);
  memset(c->buffer.data, 0, c->stride * 2 * rx * rx * sizeof(float));
  float *first = sl_matrices_re(c, 0, 0);
  for (uint32_t i = 0; i < count; i++)
    first[i] = noise ? noise[i] : 1;
  for (uint32_t antenna = 1; antenna < rx; antenna++)
    memcpy(sl_matrices_re(c, antenna, antenna), first, count * sizeof *first);
}

void sl_covariance_add(SlMatrices *c, const SlMatrices *g, float energy) {
  g_assert(g->rows == c->rows && g->count == c->count);
  sl_whitening_kernels()->add(c, g, energy);
}

void sl_whitening(const SlMatrices *c, SlMatrices *w) {
  g_assert(c->rows <= SL_MAX_RX && w != c);
  sl_matrices_shape(w, c->rows, c->rows, c->count);
  sl_whitening_kernels()->whiten(c, w);
}

/* Forward substitution. The diagonal of W is real. */
void sl_colouring(const SlMatrices *w, SlMatrices *inverse) {
  sl_covariance_start(inverse, w->rows, w->count, NULL);
  for (uint32_t row = 0; row < w->rows; row++) {
    for (uint32_t col = 0; col <= row; col++) {
      float *restrict re = sl_matrices_re(inverse, row, col);
      float *restrict im = sl_matrices_im(inverse, row, col);
      for (uint32_t k = col; k < row; k++) {
        const float *a = sl_matrices_re(w, row, k);
        const float *b = sl_matrices_re(inverse, k, col);
        for (size_t i = 0; i < w->count; i++) {
          re[i] -= a[i] * b[i] - a[w->stride + i] * b[w->stride + i];
          im[i] -= a[i] * b[w->stride + i] + a[w->stride + i] * b[i];
        }
      }
      const float *pivot = sl_matrices_re(w, row, row);
      for (size_t i = 0; i < w->count; i++) {
        re[i] /= pivot[i];
        im[i] /= pivot[i];
      }
    }
  }
}
