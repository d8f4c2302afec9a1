/* A batch of small complex matrices, laid out so that one vector holds the same entry of many. */
#ifndef SL_BASE_MATRICES_H
#define SL_BASE_MATRICES_H

#include <complex.h>
#include <stdint.h>

#include "base/memory.h"

/* Starts as {0}. Kernels may write anything finite to the lanes from `count` to `stride`. */
typedef struct {
  uint32_t rows, cols, count;
  size_t stride; /* count, rounded up to whole vectors */
  SlBuffer buffer;
} SlMatrices;

/* The values are unspecified afterwards, unless the shape is unchanged. */
void sl_matrices_shape(SlMatrices *matrices, uint32_t rows, uint32_t cols, uint32_t count);
void sl_matrices_clear(SlMatrices *matrices);
void sl_matrices_copy(SlMatrices *to, const SlMatrices *from);

void sl_matrices_scale(SlMatrices *matrices, float factor);

/* `factors` has one for each column. */
void sl_matrices_scale_columns(const SlMatrices *from, const float *factors, SlMatrices *to);

/* Over the batch. */
double sl_matrices_mean_re(const SlMatrices *matrices, uint32_t row, uint32_t col);

/* The mean of |entry|^2, over the batch and the rows. */
double sl_matrices_column_power(const SlMatrices *matrices, uint32_t col);

/* A real and an imaginary one for each entry, `stride` apart. */
static inline size_t sl_matrices_planes(const SlMatrices *matrices) {
  return 2 * (size_t)matrices->rows * matrices->cols;
}

static inline float *sl_matrices_re(const SlMatrices *matrices, uint32_t row, uint32_t col) {
  return (float *)matrices->buffer.data + ((size_t)row * matrices->cols + col) * 2 * matrices->stride;
}

static inline float *sl_matrices_im(const SlMatrices *matrices, uint32_t row, uint32_t col) {
  return sl_matrices_re(matrices, row, col) + matrices->stride;
}

static inline double complex sl_matrices_get(const SlMatrices *matrices, size_t index, uint32_t row, uint32_t col) {
  return (double)sl_matrices_re(matrices, row, col)[index] +
         (double)sl_matrices_im(matrices, row, col)[index] * (double complex)I;
}

static inline void sl_matrices_set(SlMatrices *matrices, size_t index, uint32_t row, uint32_t col,
                                   double complex value) {
  sl_matrices_re(matrices, row, col)[index] = (float)creal(value);
  sl_matrices_im(matrices, row, col)[index] = (float)cimag(value);
}

#endif
