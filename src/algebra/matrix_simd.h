/* Vector access to batches of matrices, a matrix per lane. Only *_kernel.c files include this. */
#ifndef SL_ALGEBRA_MATRIX_SIMD_H
#define SL_ALGEBRA_MATRIX_SIMD_H

#include <stdbool.h>

#include "base/matrices.h"
#include "base/simd.h"

/* An entry of the matrices from number `first` on. */
SL_INLINE Vc vc_entry(const SlMatrices *matrices, size_t first, uint32_t row, uint32_t col) {
  return vc_load(sl_matrices_re(matrices, row, col) + first, sl_matrices_im(matrices, row, col) + first);
}

SL_INLINE void vc_set_entry(SlMatrices *matrices, size_t first, uint32_t row, uint32_t col, Vc value) {
  vc_store(sl_matrices_re(matrices, row, col) + first, sl_matrices_im(matrices, row, col) + first, value);
}

SL_INLINE Vc vc_select(Vi mask, Vc if_set, Vc if_clear) {
  return (Vc){vf_select(mask, if_set.re, if_clear.re), vf_select(mask, if_set.im, if_clear.im)};
}

/* Zero past the end of the batch, where leftovers could otherwise overflow or hold up an iteration. */
SL_INLINE Vc vc_entry_or_zero(const SlMatrices *matrices, size_t first, uint32_t row, uint32_t col) {
  return vc_select(vi_first(matrices->count - first), vc_entry(matrices, first, row, col), (Vc){0});
}

SL_INLINE bool vi_any(Vi mask) {
#if SL_VECTOR_BYTES == 64
  return _mm512_test_epi32_mask((__m512i)mask, (__m512i)mask) != 0;
#elif defined(SL_X86)
  return SL_X86(movemask_ps)((Vf)mask) != 0;
#else
  return vmaxvq_u32((uint32x4_t)mask) != 0;
#endif
}

/* Lane i is from[index[i]], for indices below SL_LANES. */
SL_INLINE Vf vf_pick(const float *from, Vi index) {
#if SL_VECTOR_BYTES == 64
  return _mm512_permutexvar_ps((__m512i)index, vf_load(from));
#elif SL_VECTOR_BYTES == 32
  return _mm256_permutevar8x32_ps(vf_load(from), (__m256i)index);
#else
  return (Vf){from[index[0]], from[index[1]], from[index[2]], from[index[3]]};
#endif
}

#endif
