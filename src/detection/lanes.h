/* The few vector operations of the detectors that GCC's vector types do not express well. */
#ifndef SL_DETECTION_LANES_H
#define SL_DETECTION_LANES_H

#include <stdbool.h>

#include "algebra/matrix_simd.h"

/* One byte to each lane. */
SL_INLINE Vi vi_widen_bytes(const uint8_t *from) {
#if SL_VECTOR_BYTES == 64
  return (Vi)_mm512_cvtepu8_epi32(_mm_loadu_si128((const __m128i *)from));
#elif SL_VECTOR_BYTES == 32
  return (Vi)_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)from));
#else
  int32_t word;
  memcpy(&word, from, sizeof word);
#ifdef SL_X86
  const __m128i zero = _mm_setzero_si128();
  return (Vi)_mm_unpacklo_epi16(_mm_unpacklo_epi8(_mm_cvtsi32_si128(word), zero), zero);
#else
  return (Vi)vmovl_u16(vget_low_u16(vmovl_u8(vcreate_u8((uint32_t)word))));
#endif
#endif
}

/* Each lane must fit in 16 bits. */
SL_INLINE void vi_store_narrow(int16_t *to, Vi value) {
#if SL_VECTOR_BYTES == 32
  const __m128i narrow =
      _mm_packs_epi32(_mm256_castsi256_si128((__m256i)value), _mm256_extracti128_si256((__m256i)value, 1));
#elif SL_VECTOR_BYTES == 16 && defined(SL_X86)
  const __m128i narrow = _mm_packs_epi32((__m128i)value, (__m128i)value);
#else
  typedef int16_t Narrow __attribute__((vector_size(SL_VECTOR_BYTES / 2)));
  const Narrow narrow = __builtin_convertvector(value, Narrow);
#endif
  memcpy(to, &narrow, SL_VECTOR_BYTES / 2);
}

SL_INLINE bool vf_any_less(Vf a, Vf b) {
#if SL_VECTOR_BYTES == 64
  return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ) != 0;
#elif defined(SL_X86)
  return SL_X86(movemask_ps)((Vf)(a < b)) != 0;
#else
  return vmaxvq_u32(vcltq_f32(a, b)) != 0;
#endif
}

/* `value`, negated where `sign` is negative. */
SL_INLINE Vf vf_flip_sign(Vf value, Vf sign) {
  return (Vf)((Vi)value ^ ((Vi)sign & INT32_MIN));
}

/* Gray labels fold. Given how far a value lies inside the region where one bit is 0, this gives the same for the next
 * finer bit. The sign bit starts from the value itself, and after the last bit comes the offset from the nearest
 * point. */
SL_INLINE Vf vf_fold(Vf inside, uint32_t bits_left) {
  return (float)(1U << bits_left) - vf_abs(inside);
}

/* The odd integer from -top to top that is nearest to `value`. */
SL_INLINE Vf vf_nearest_odd(Vf value, float top) {
  const Vf inside = vf_min(vf_abs(value), vf_splat(top));
  return vf_flip_sign(vf_from_int(__builtin_convertvector(inside, Vi) | 1), value);
}

#endif
