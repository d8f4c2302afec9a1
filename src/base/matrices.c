#include "base/matrices.h"

#include <string.h>

#include "base/limits.h"

static size_t size_in_bytes(const SlMatrices *matrices) {
  return (size_t)matrices->rows * matrices->cols * 2 * matrices->stride * sizeof(float);
}

void sl_matrices_shape(SlMatrices *matrices, uint32_t rows, uint32_t cols, uint32_t count) {
  matrices->rows = rows;
  matrices->cols = cols;
  matrices->count = count;
  matrices->stride = sl_round_up(count, SL_MAX_LANES);
  sl_buffer_reserve(&matrices->buffer, size_in_bytes(matrices));
}

void sl_matrices_clear(SlMatrices *matrices) {
  sl_buffer_clear(&matrices->buffer);
  *matrices = (SlMatrices){0};
}

void sl_matrices_copy(SlMatrices *to, const SlMatrices *from) {
  sl_matrices_shape(to, from->rows, from->cols, from->count);
  memcpy(to->buffer.data, from->buffer.data, size_in_bytes(from));
}

void sl_matrices_scale(SlMatrices *matrices, float factor) {
  float *values = matrices->buffer.data;
  for (size_t i = 0, count = size_in_bytes(matrices) / sizeof *values; i < count; i += SL_MAX_LANES)
    for (size_t lane = 0; lane < SL_MAX_LANES; lane++)
      values[i + lane] *= factor;
}

static void scale_run(const float *restrict from, float factor, float *restrict to) {
  for (size_t i = 0; i < SL_MAX_LANES; i++)
    to[i] = factor * from[i];
}

void sl_matrices_scale_columns(const SlMatrices *from, const float *factors, SlMatrices *to) {
  sl_matrices_shape(to, from->rows, from->cols, from->count);
  for (uint32_t row = 0; row < from->rows; row++)
    for (uint32_t col = 0; col < from->cols; col++)
      for (size_t i = 0; i < 2 * from->stride; i += SL_MAX_LANES)
        scale_run(sl_matrices_re(from, row, col) + i, factors[col], sl_matrices_re(to, row, col) + i);
}

double sl_matrices_mean_re(const SlMatrices *matrices, uint32_t row, uint32_t col) {
  /* Separate sums do not wait for each other. */
  enum { WAYS = 8 };
  const float *values = sl_matrices_re(matrices, row, col);
  float sums[WAYS] = {0};
  size_t i = 0;
  for (; i + WAYS <= matrices->count; i += WAYS)
    for (size_t way = 0; way < WAYS; way++)
      sums[way] += values[i + way];
  double sum = 0;
  for (size_t way = 0; way < WAYS; way++)
    sum += (double)sums[way] + (i + way < matrices->count ? (double)values[i + way] : 0);
  return sum / matrices->count;
}

double sl_matrices_column_power(const SlMatrices *matrices, uint32_t col) {
  double sum = 0;
  for (uint32_t row = 0; row < matrices->rows; row++) {
    const float *re = sl_matrices_re(matrices, row, col);
    const float *im = sl_matrices_im(matrices, row, col);
    for (size_t i = 0; i < matrices->count; i++)
      sum += (double)(re[i] * re[i] + im[i] * im[i]);
  }
  return sum / ((double)matrices->rows * matrices->count);
}
