#include "algebra/products.h"

#include <glib.h>

#include "algebra/products_kernel.h"

static void plain_gather(const SlMatrices *from, const uint32_t *index, SlMatrices *out) {
  for (uint32_t row = 0; row < out->rows; row++)
    for (uint32_t col = 0; col < out->cols; col++)
      for (uint32_t i = 0; i < out->count; i++)
        sl_matrices_set(out, i, row, col, sl_matrices_get(from, index[i], row, col));
}

static void plain_multiply(const SlMatrices *a, const SlMatrices *b, float gain, SlMatrices *out) {
  for (uint32_t row = 0; row < out->rows; row++) {
    for (uint32_t col = 0; col < out->cols; col++) {
      for (uint32_t i = 0; i < out->count; i++) {
        double complex sum = 0;
        for (uint32_t k = 0; k < a->cols; k++)
          sum += sl_matrices_get(a, i, row, k) * sl_matrices_get(b, i, k, col);
        sl_matrices_set(out, i, row, col, (double)gain * sum);
      }
    }
  }
}

static void plain_combine(const SlMatrices *from, uint32_t first, const float complex *weights, uint32_t terms,
                          SlMatrices *out, uint32_t col) {
  for (uint32_t row = 0; row < out->rows; row++) {
    for (uint32_t i = 0; i < out->count; i++) {
      double complex sum = 0;
      for (uint32_t k = 0; k < terms; k++)
        sum += (double complex)weights[k] * sl_matrices_get(from, i, row, first + k);
      sl_matrices_set(out, i, row, col, sum);
    }
  }
}

static double complex sample(const SlGrid *grid, uint32_t stream, size_t element) {
  return (double complex)(sl_grid_re(grid, stream)[element] + sl_grid_im(grid, stream)[element] * I);
}

static void plain_transform(const SlTransform *transform) {
  const SlMatrices *g = transform->g;
  const size_t subcarriers = transform->in->subcarriers;
  for (uint32_t row = 0; row < g->rows; row++) {
    for (size_t i = transform->first_symbol * subcarriers; i < transform->end_symbol * subcarriers; i++) {
      double complex sum = transform->accumulate ? sample(transform->out, row, i) : 0;
      for (uint32_t col = 0; col < g->cols; col++)
        sum += sl_matrices_get(g, i % subcarriers, row, col) * sample(transform->in, col, i);
      sl_grid_re(transform->out, row)[i] = (float)creal(sum);
      sl_grid_im(transform->out, row)[i] = (float)cimag(sum);
    }
  }
}

const SlAlgebraKernels sl_algebra_kernels_plain = {
    .gather = plain_gather, .multiply = plain_multiply, .combine = plain_combine, .transform = plain_transform};

void sl_matrices_gather(const SlMatrices *from, const uint32_t *index, uint32_t count, SlMatrices *out) {
  g_assert(out != from);
  sl_matrices_shape(out, from->rows, from->cols, count);
  sl_algebra_kernels()->gather(from, index, out);
}

void sl_matrices_multiply(const SlMatrices *a, const SlMatrices *b, float gain, SlMatrices *out) {
  g_assert(a->cols == b->rows && a->count == b->count && out != a && out != b);
  sl_matrices_shape(out, a->rows, b->cols, a->count);
  sl_algebra_kernels()->multiply(a, b, gain, out);
}

void sl_matrices_combine(const SlMatrices *from, uint32_t first, const float complex *weights, uint32_t terms,
                         SlMatrices *out, uint32_t col) {
  g_assert(from->rows == out->rows && from->count == out->count && first + terms <= from->cols && col < out->cols);
  sl_algebra_kernels()->combine(from, first, weights, terms, out, col);
}

static void transform_segments(const SlSlotMatrices *g, const SlGrid *in, SlGrid *out, bool accumulate) {
  g_assert(out != in && out->subcarriers == in->subcarriers && out->symbols == in->symbols);
  for (uint32_t i = 0; i < g->segments; i++) {
    const SlMatrices *segment = &g->segment[i];
    g_assert(segment->rows == out->streams && segment->cols == in->streams && segment->count == in->subcarriers);
    sl_algebra_kernels()->transform(&(SlTransform){.g = segment,
                                                   .in = in,
                                                   .out = out,
                                                   .first_symbol = sl_segment_start(i, g->segments, in->symbols),
                                                   .end_symbol = sl_segment_start(i + 1, g->segments, in->symbols),
                                                   .accumulate = accumulate});
  }
}

void sl_grid_transform(const SlSlotMatrices *g, const SlGrid *in, SlGrid *out) {
  sl_grid_shape(out, g->segment[0].rows, in->subcarriers, in->symbols);
  transform_segments(g, in, out, false);
}

void sl_grid_accumulate(const SlSlotMatrices *g, const SlGrid *in, SlGrid *out) {
  transform_segments(g, in, out, true);
}
