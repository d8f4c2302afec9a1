#include "algebra/products_kernel.h"

#include "algebra/matrix_simd.h"

/* Sums kept side by side: they share one factor, and hide each other's latency. */
enum { WAYS = 4 };

static void gather_vector(const SlMatrices *from, const uint32_t *index, size_t count, float *to, size_t stride) {
  const size_t planes = (size_t)2 * from->rows * from->cols;
  const size_t from_stride = from->stride;
  const float *plane = sl_matrices_re(from, 0, 0);
  Vu offsets = (Vu){0} + index[0];
  memcpy(&offsets, index, count * sizeof *index);
  offsets -= index[0];
  /* Spreading a precoder over its subcarriers takes every lane from one vector. */
  if (!vi_any(offsets >= SL_LANES)) {
    plane += index[0];
    for (size_t i = 0; i < planes; i++, plane += from_stride, to += stride)
      vf_store(to, vf_pick(plane, (Vi)offsets));
    return;
  }
  for (size_t i = 0; i < planes; i++, plane += from_stride, to += stride)
    for (size_t lane = 0; lane < count; lane++)
      to[lane] = plane[index[lane]];
}

static void gather(const SlMatrices *from, const uint32_t *index, SlMatrices *out) {
  for (size_t i = 0; i < out->count; i += SL_LANES)
    gather_vector(from, index + i, out->count - i < SL_LANES ? out->count - i : SL_LANES, sl_matrices_re(out, 0, 0) + i,
                  out->stride);
}

/* Complex vectors at equal steps in memory, each with its imaginary parts `imaginary` floats further on. */
typedef struct {
  const float *start;
  size_t imaginary, term_step, way_step;
} Operand;

/* sums[way] += the sum over the terms of shared[term] own[way][term] */
SL_INLINE void add_products(Operand shared, Operand own, uint32_t terms, size_t ways, Vc sums[WAYS]) {
  for (uint32_t term = 0; term < terms; term++, shared.start += shared.term_step, own.start += own.term_step) {
    const Vc factor = vc_load(shared.start, shared.start + shared.imaginary);
#pragma GCC unroll 4
    for (size_t way = 0; way < ways; way++) {
      const float *from = own.start + way * own.way_step;
      sums[way] = vc_mul_add(sums[way], factor, vc_load(from, from + own.imaginary));
    }
  }
}

SL_INLINE Operand row_of(const SlMatrices *matrices, size_t first, uint32_t row) {
  return (Operand){sl_matrices_re(matrices, row, 0) + first, matrices->stride, 2 * matrices->stride, 0};
}

SL_INLINE void multiply_columns(const SlMatrices *a, const SlMatrices *b, float gain, SlMatrices *out, uint32_t row,
                                uint32_t col, size_t ways) {
  const size_t stride = out->stride;
  const size_t count = out->count;
  const uint32_t terms = a->cols;
  Operand left = row_of(a, 0, row);
  Operand right = {sl_matrices_re(b, 0, col), stride, 2 * stride * b->cols, 2 * stride};
  float *to = sl_matrices_re(out, row, col);
  for (size_t i = 0; i < count; i += SL_LANES, left.start += SL_LANES, right.start += SL_LANES, to += SL_LANES) {
    Vc sums[WAYS] = {0};
    add_products(left, right, terms, ways, sums);
    /* Leftovers past the end would grow from one product to the next. */
    const Vi inside = vi_first(count - i);
#pragma GCC unroll 4
    for (size_t way = 0; way < ways; way++)
      vc_store(to + 2 * way * stride, to + (2 * way + 1) * stride,
               vc_select(inside, vc_scale(sums[way], vf_splat(gain)), (Vc){0}));
  }
}

static void multiply(const SlMatrices *a, const SlMatrices *b, float gain, SlMatrices *out) {
  for (uint32_t row = 0; row < out->rows; row++) {
    uint32_t col = 0;
    for (; col + WAYS <= out->cols; col += WAYS)
      multiply_columns(a, b, gain, out, row, col, WAYS);
    for (; col < out->cols; col++)
      multiply_columns(a, b, gain, out, row, col, 1);
  }
}

static void combine(const SlMatrices *from, uint32_t first, const float complex *weights, uint32_t terms,
                    SlMatrices *out, uint32_t col) {
  const size_t stride = out->stride;
  const size_t count = out->count;
  for (uint32_t row = 0; row < out->rows; row++) {
    const float *in = sl_matrices_re(from, row, first);
    float *to = sl_matrices_re(out, row, col);
    for (size_t i = 0; i < count; i += SL_LANES) {
      Vc sum = {0};
      for (size_t k = 0; k < terms; k++) {
        const Vc weight = {vf_splat(crealf(weights[k])), vf_splat(cimagf(weights[k]))};
        sum = vc_mul_add(sum, weight, vc_load(in + 2 * k * stride + i, in + (2 * k + 1) * stride + i));
      }
      vc_store(to + i, to + stride + i, vc_select(vi_first(count - i), sum, (Vc){0}));
    }
  }
}

/* Every row is done before the next vector of subcarriers, while its input is still in the nearest cache. */
SL_INLINE void transform_symbols(const SlTransform *transform, uint32_t symbol, size_t ways) {
  const SlMatrices g = *transform->g;
  const size_t width = transform->in->subcarriers;
  const size_t stride = transform->in->stride;
  const bool accumulate = transform->accumulate;
  Operand in = {sl_grid_re(transform->in, 0) + symbol * width, stride, 2 * stride, width};
  float *out = sl_grid_re(transform->out, 0) + symbol * width;
  for (size_t i = 0; i < width; i += SL_LANES, in.start += SL_LANES) {
    for (uint32_t row = 0; row < g.rows; row++) {
      Vc sums[WAYS] = {0};
      add_products(row_of(&g, i, row), in, g.cols, ways, sums);
#pragma GCC unroll 4
      for (size_t way = 0; way < ways; way++) {
        float *to = out + 2 * stride * row + way * width + i;
        if (accumulate)
          sums[way] = (Vc){sums[way].re + vf_load(to), sums[way].im + vf_load(to + stride)};
        /* The last vector of a symbol reaches into the next. */
        if (width - i < SL_LANES)
          sums[way] = vc_select(vi_first(width - i), sums[way], vc_load(to, to + stride));
        vc_store(to, to + stride, sums[way]);
      }
    }
  }
}

static void transform_grid(const SlTransform *transform) {
  uint32_t symbol = transform->first_symbol;
  for (; symbol + WAYS <= transform->end_symbol; symbol += WAYS)
    transform_symbols(transform, symbol, WAYS);
  for (; symbol < transform->end_symbol; symbol++)
    transform_symbols(transform, symbol, 1);
}

const SlAlgebraKernels SL_KERNEL_TABLE(sl_algebra_kernels) = {
    .gather = gather, .multiply = multiply, .combine = combine, .transform = transform_grid};
