/* Batches of matrices to test with, and the plain algebra to judge them by. */
#ifndef SL_TESTS_SUPPORT_BATCH_H
#define SL_TESTS_SUPPORT_BATCH_H

#include "base/limits.h"
#include "base/matrices.h"
#include "precoding/beams.h"
#include "support/test.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlMatrices, sl_matrices_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlBuffer, sl_buffer_clear)

/* Gaussian entries of the given power. The lanes past `count` hold huge leftovers, which must not matter. */
SlMatrices batch_gaussian(SlRandom *random, uint32_t rows, uint32_t cols, uint32_t count, float power);

/* Matrices of every kind in turn: Gaussian, zero, identity, all ones, rank one, and ill-conditioned. */
SlMatrices batch_awkward(SlRandom *random, uint32_t rows, uint32_t cols, uint32_t count);

static inline SlBeams batch_beams(const SlMatrices *h, uint32_t modes) {
  g_auto(SlBuffer) scratch = {0};
  SlBeams beams = {0};
  sl_beams_find(h, modes, &scratch, &beams);
  return beams;
}

/* An entry of A B, and of A^H B. */
double complex batch_product(const SlMatrices *a, const SlMatrices *b, size_t index, uint32_t row, uint32_t col);
double complex batch_inner(const SlMatrices *a, const SlMatrices *b, size_t index, uint32_t row, uint32_t col);

/* The largest entry of A - B, and of V^H V - I; infinite if any is NaN. */
double batch_distance(const SlMatrices *a, const SlMatrices *b);
double batch_orthonormal_error(const SlMatrices *v);

#endif
