/* sl_beams_find and sl_slnr_basis, and their plain reference: eigenvectors of Gram matrices in double precision. */
#include <float.h>
#include <glib.h>
#include <math.h>
#include <string.h>

#include "algebra/dense.h"
#include "base/limits.h"
#include "precoding/beams.h"
#include "precoding/subspace_kernel.h"

static double complex *zero_squares(SlBuffer *scratch, uint32_t size, size_t count) {
  const size_t bytes = count * size * size * sizeof(double complex);
  return memset(sl_buffer_reserve(scratch, bytes), 0, bytes);
}

/* gram += (H W^H)^H (H W^H), where NULL stands for W = I. */
static void add_gram(const SlMatrices *h, size_t index, const double complex *w, double complex *gram) {
  const uint32_t tx = h->cols;
  for (uint32_t row = 0; row < h->rows; row++) {
    double complex entries[SL_MAX_TX];
    for (uint32_t col = 0; col < tx; col++) {
      entries[col] = w ? 0 : sl_matrices_get(h, index, row, col);
      for (uint32_t k = 0; w && k < tx; k++)
        entries[col] += sl_matrices_get(h, index, row, k) * conj(w[col * tx + k]);
    }
    for (uint32_t i = 0; i < tx; i++)
      for (uint32_t j = 0; j < tx; j++)
        gram[i * tx + j] += conj(entries[i]) * entries[j];
  }
}

static void plain_singular(const SlMatrices *h, SlBuffer *scratch, SlMatrices *v, SlMatrices *values) {
  const uint32_t tx = h->cols;
  for (size_t i = 0; i < h->count; i++) {
    double complex *gram = zero_squares(scratch, tx, 2);
    double complex *vectors = gram + tx * tx;
    add_gram(h, i, NULL, gram);
    sl_dense_diagonalise(gram, tx, vectors);
    double power = HUGE_VAL;
    for (uint32_t mode = 0; mode < v->cols; mode++) {
      power = CLAMP(creal(gram[mode * tx + mode]), 0, power);
      sl_matrices_set(values, i, 0, mode, sqrt(power));
      for (uint32_t row = 0; row < tx; row++)
        sl_matrices_set(v, i, row, mode, vectors[row * tx + mode]);
    }
  }
}

/* Gram and Schmidt's method, on vectors that lie end to end. */
static void orthonormalise(double complex *vectors, uint32_t count, uint32_t length) {
  for (double complex *x = vectors; x < vectors + count * length; x += length) {
    for (double complex *earlier = vectors; earlier <= x; earlier += length) {
      double complex overlap = 0;
      for (uint32_t k = 0; k < length; k++)
        overlap += conj(earlier[k]) * x[k];
      for (uint32_t k = 0; k < length; k++)
        x[k] = earlier < x ? x[k] - overlap * earlier[k] : x[k] / sqrt(creal(overlap));
    }
  }
}

/* With W B W^H = I, the eigenvectors u of W A W^H give those of (A, B) as W^H u. */
static void plain_leakage(const SlSlnrProblem *leakage, SlBuffer *scratch, SlMatrices *basis) {
  const uint32_t tx = basis->rows;
  for (size_t i = 0; i < basis->count; i++) {
    double complex *w = zero_squares(scratch, tx, 4);
    double complex *gram = w + tx * tx;
    double complex *vectors = gram + tx * tx;
    double complex *directions = vectors + tx * tx;
    for (uint32_t k = 0; k < tx; k++)
      w[k * tx + k] = leakage->noise;
    for (uint32_t other = 0; other < leakage->other_count; other++)
      add_gram(leakage->others[other], i, NULL, w);
    sl_dense_whiten(w, tx, DBL_EPSILON);
    add_gram(leakage->h, i, w, gram);
    sl_dense_diagonalise(gram, tx, vectors);
    for (uint32_t layer = 0; layer < basis->cols; layer++)
      for (uint32_t row = 0; row < tx; row++)
        for (uint32_t k = row; k < tx; k++)
          directions[layer * tx + row] += conj(w[k * tx + row]) * vectors[k * tx + layer];
    orthonormalise(directions, basis->cols, tx);
    for (uint32_t layer = 0; layer < basis->cols; layer++)
      for (uint32_t row = 0; row < tx; row++)
        sl_matrices_set(basis, i, row, layer, directions[layer * tx + row]);
  }
}

static void plain_align(SlMatrices *v) {
  for (uint32_t col = 0; col < v->cols; col++) {
    for (size_t i = 0; i < v->count; i++) {
      double complex overlap = 0;
      for (uint32_t row = 0; row < v->rows; row++)
        overlap += conj(sl_matrices_get(v, i, row, col)) * (i ? sl_matrices_get(v, i - 1, row, col) : row == 0);
      const double size = cabs(overlap);
      for (uint32_t row = 0; size * size > (double)SL_LEAST_OVERLAP && row < v->rows; row++)
        sl_matrices_set(v, i, row, col, sl_matrices_get(v, i, row, col) * overlap / size);
    }
  }
}

const SlSubspaceKernels sl_subspace_kernels_plain = {
    .singular = plain_singular, .leakage = plain_leakage, .align = plain_align};

void sl_beams_find(const SlMatrices *h, uint32_t modes, SlBuffer *scratch, SlBeams *beams) {
  g_assert(modes >= 1 && modes <= h->cols && h->cols <= SL_MAX_TX);
  sl_matrices_shape(&beams->v, h->cols, modes, h->count);
  sl_matrices_shape(&beams->values, 1, modes, h->count);
  sl_subspace_kernels()->singular(h, scratch, &beams->v, &beams->values);
  sl_subspace_kernels()->align(&beams->v);
}

void sl_beams_clear(SlBeams *beams) {
  sl_matrices_clear(&beams->v);
  sl_matrices_clear(&beams->values);
}

void sl_slnr_basis(const SlSlnrProblem *leakage, SlBuffer *scratch, SlMatrices *basis) {
  const SlMatrices *h = leakage->h;
  g_assert(leakage->layers >= 1 && leakage->layers <= h->cols && h->cols <= SL_MAX_TX && leakage->noise > 0);
  for (uint32_t i = 0; i < leakage->other_count; i++)
    g_assert(leakage->others[i]->cols == h->cols && leakage->others[i]->count == h->count);
  sl_matrices_shape(basis, h->cols, leakage->layers, h->count);
  sl_subspace_kernels()->leakage(leakage, scratch, basis);
  sl_subspace_kernels()->align(basis);
}
