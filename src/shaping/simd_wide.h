/* The 64-bit vectors of the matchers' kernels. Only *_kernel.c files include this. */
#ifndef SL_SHAPING_SIMD_WIDE_H
#define SL_SHAPING_SIMD_WIDE_H

#include "base/simd_int.h"

typedef double Vdouble __attribute__((vector_size(SL_VECTOR_BYTES)));

/* Separate loads beat the gather instructions of most processors. */
SL_INLINE Vlong vlong_gather(const uint8_t *base, Vlong byte_offsets) {
  uint64_t words[SL_VECTOR_BYTES / 8];
#pragma GCC unroll 8
  for (size_t i = 0; i < SL_VECTOR_BYTES / 8; i++)
    memcpy(&words[i], base + byte_offsets[i], sizeof words[i]);
#if SL_VECTOR_BYTES == 64
  return (Vlong){words[0], words[1], words[2], words[3], words[4], words[5], words[6], words[7]};
#elif SL_VECTOR_BYTES == 32
  return (Vlong){words[0], words[1], words[2], words[3]};
#else
  return (Vlong){words[0], words[1]};
#endif
}

SL_INLINE Vdouble vdouble_min(Vdouble a, Vdouble b) {
#ifdef SL_X86
  return SL_X86(min_pd)(a, b);
#else
  return vminq_f64(a, b);
#endif
}

SL_INLINE bool vdouble_any_below(Vdouble value, double limit) {
#if SL_VECTOR_BYTES == 64
  return _mm512_cmp_pd_mask(value, _mm512_set1_pd(limit), _CMP_LT_OQ) != 0;
#elif defined(SL_X86)
  return SL_X86(movemask_pd)((Vdouble)(value < limit)) != 0;
#else
  return vminvq_f64(value) < limit;
#endif
}

/* a < b ? if_less : otherwise */
SL_INLINE Vdouble vdouble_if_less(Vdouble a, Vdouble b, Vdouble if_less, Vdouble otherwise) {
#if SL_VECTOR_BYTES == 64
  return _mm512_mask_mov_pd(otherwise, _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), if_less);
#elif SL_VECTOR_BYTES == 32
  return _mm256_blendv_pd(otherwise, if_less, (Vdouble)(a < b));
#else
  return (Vdouble)(((Vlong)(a < b) & (Vlong)if_less) | (~(Vlong)(a < b) & (Vlong)otherwise));
#endif
}

#endif
