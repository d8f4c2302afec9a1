#include "support/batch.h"

#include <math.h>

SlMatrices batch_gaussian(SlRandom *random, uint32_t rows, uint32_t cols, uint32_t count, float power) {
  SlMatrices batch = {0};
  sl_matrices_shape(&batch, rows, cols, count);
  for (uint32_t row = 0; row < rows; row++) {
    for (uint32_t col = 0; col < cols; col++) {
      sl_random_add_noise(random, power, sl_matrices_re(&batch, row, col), sl_matrices_im(&batch, row, col), count);
      for (size_t i = count; i < batch.stride; i++)
        sl_matrices_set(&batch, i, row, col, 1e30);
    }
  }
  return batch;
}

SlMatrices batch_awkward(SlRandom *random, uint32_t rows, uint32_t cols, uint32_t count) {
  SlMatrices batch = batch_gaussian(random, rows, cols, count, 1);
  g_auto(SlMatrices) left = batch_gaussian(random, rows, 1, count, 1);
  g_auto(SlMatrices) right = batch_gaussian(random, 1, cols, count, 1);
  for (uint32_t i = 0; i < count; i++) {
    for (uint32_t row = 0; row < rows; row++) {
      for (uint32_t col = 0; col < cols; col++) {
        const double complex gaussian = sl_matrices_get(&batch, i, row, col);
        const double complex rank_one = batch_product(&left, &right, i, row, col);
        const double complex kinds[] = {gaussian, 0, row == col, 1, rank_one, rank_one + 1e-3 * gaussian};
        sl_matrices_set(&batch, i, row, col, kinds[i % G_N_ELEMENTS(kinds)]);
      }
    }
  }
  return batch;
}

double complex batch_product(const SlMatrices *a, const SlMatrices *b, size_t index, uint32_t row, uint32_t col) {
  double complex sum = 0;
  for (uint32_t k = 0; k < a->cols; k++)
    sum += sl_matrices_get(a, index, row, k) * sl_matrices_get(b, index, k, col);
  return sum;
}

double complex batch_inner(const SlMatrices *a, const SlMatrices *b, size_t index, uint32_t row, uint32_t col) {
  double complex sum = 0;
  for (uint32_t k = 0; k < a->rows; k++)
    sum += conj(sl_matrices_get(a, index, k, row)) * sl_matrices_get(b, index, k, col);
  return sum;
}

static double worse(double worst, double complex error) {
  return isnan(cabs(error)) ? HUGE_VAL : fmax(worst, cabs(error));
}

double batch_distance(const SlMatrices *a, const SlMatrices *b) {
  if (a->rows != b->rows || a->cols != b->cols || a->count != b->count)
    return HUGE_VAL;
  double worst = 0;
  for (uint32_t row = 0; row < a->rows; row++)
    for (uint32_t col = 0; col < a->cols; col++)
      for (size_t i = 0; i < a->count; i++)
        worst = worse(worst, sl_matrices_get(a, i, row, col) - sl_matrices_get(b, i, row, col));
  return worst;
}

double batch_orthonormal_error(const SlMatrices *v) {
  double worst = 0;
  for (size_t i = 0; i < v->count; i++)
    for (uint32_t row = 0; row < v->cols; row++)
      for (uint32_t col = 0; col < v->cols; col++)
        worst = worse(worst, batch_inner(v, v, i, row, col) - (row == col));
  return worst;
}
