/* Vectors of 8-bit and 16-bit integers: what GCC's vector operators cannot say. Only *_kernel.c files include this. */
#ifndef SL_BASE_SIMD_INT_H
#define SL_BASE_SIMD_INT_H

#include <stdbool.h>

#include "base/simd.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "vectors are viewed at several widths");

enum { SL_BYTE_LANES = SL_VECTOR_BYTES, SL_SHORT_LANES = SL_VECTOR_BYTES / 2 };

typedef int8_t Vb __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef uint8_t Vub __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef int16_t Vs __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef uint16_t Vus __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef uint64_t Vlong __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef long long Vx __attribute__((vector_size(SL_VECTOR_BYTES))); /* as x86 intrinsics take them */

SL_INLINE Vb vb_splat(int8_t value) {
  return value + (Vb){0};
}
SL_INLINE Vs vs_splat(int16_t value) {
  return value + (Vs){0};
}

SL_INLINE Vb vb_load(const void *from) {
  Vb value;
  memcpy(&value, from, sizeof value);
  return value;
}

SL_INLINE void vb_store(void *to, Vb value) {
  memcpy(to, &value, sizeof value);
}

SL_INLINE Vs vs_load(const int16_t *from) {
  return (Vs)vb_load(from);
}
SL_INLINE void vs_store(int16_t *to, Vs value) {
  vb_store(to, (Vb)value);
}

#ifdef SL_X86
#define SL_LANEWISE(Type, name, x86, neon, Neon)                                                                       \
  SL_INLINE Type name(Type a, Type b) {                                                                                \
    return (Type)SL_X86(x86)((Vx)a, (Vx)b);                                                                            \
  }
#else
#define SL_LANEWISE(Type, name, x86, neon, Neon)                                                                       \
  SL_INLINE Type name(Type a, Type b) {                                                                                \
    return (Type)neon((Neon)a, (Neon)b);                                                                               \
  }
#endif

/* Sums and differences saturate. */
SL_LANEWISE(Vb, vb_add, adds_epi8, vqaddq_s8, int8x16_t)
SL_LANEWISE(Vb, vb_sub, subs_epi8, vqsubq_s8, int8x16_t)
SL_LANEWISE(Vb, vb_add_unsigned, adds_epu8, vqaddq_u8, uint8x16_t)
SL_LANEWISE(Vb, vb_sub_unsigned, subs_epu8, vqsubq_u8, uint8x16_t)
SL_LANEWISE(Vb, vb_min_unsigned, min_epu8, vminq_u8, uint8x16_t)
SL_LANEWISE(Vb, vb_max_unsigned, max_epu8, vmaxq_u8, uint8x16_t)
SL_LANEWISE(Vs, vs_add, adds_epi16, vqaddq_s16, int16x8_t)
SL_LANEWISE(Vs, vs_min, min_epi16, vminq_s16, int16x8_t)
SL_LANEWISE(Vs, vs_max, max_epi16, vmaxq_s16, int16x8_t)
SL_LANEWISE(Vus, vus_min_signed, min_epi16, vminq_s16, int16x8_t)
SL_LANEWISE(Vus, vus_max_signed, max_epi16, vmaxq_s16, int16x8_t)

/* All ones where the top bit is set. */
SL_INLINE Vus vus_top_mask(Vus value) {
  return (Vus)((Vs)value >> 15);
}

/* As unsigned bytes, so that -128 gives 128. */
SL_INLINE Vb vb_abs(Vb value) {
#if SL_VECTOR_BYTES > 16
  return (Vb)SL_X86(abs_epi8)((Vx)value);
#elif defined(SL_X86)
  return vb_min_unsigned(value, (Vb) - (Vub)value);
#else
  return (Vb)vabsq_s8((int8x16_t)value);
#endif
}

/* `size`, negated where `sign` is negative. */
SL_INLINE Vb vb_with_sign(Vb size, Vb sign) {
#if SL_VECTOR_BYTES == 64
  return (Vb)_mm512_mask_sub_epi8((Vx)size, _mm512_movepi8_mask((Vx)sign), (Vx){0}, (Vx)size);
#elif SL_VECTOR_BYTES == 32
  return (Vb)_mm256_sign_epi8((Vx)size, (Vx)(sign | 1));
#else
  return (size ^ (sign < 0)) - (sign < 0);
#endif
}

/* table[min(index, 15)], with unsigned indices. SSE2 has no shuffle of bytes, and makes one comparison for each
 * change of value in the table, which must therefore be a constant. */
SL_INLINE Vb vb_look_up(const int8_t table[16], Vb index) {
  index = vb_min_unsigned(index, vb_splat(15));
#if SL_VECTOR_BYTES == 64
  return (Vb)_mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table)), (Vx)index);
#elif SL_VECTOR_BYTES == 32
  return (Vb)_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)), (Vx)index);
#elif defined(SL_X86)
  Vb value = vb_splat(table[0]);
#pragma GCC unroll 15
  for (int8_t i = 0; i < 15; i++)
    value += (index > i) * (int8_t)(table[i] - table[i + 1]);
  return value;
#else
  return (Vb)vqtbl1q_s8(vld1q_s8(table), (uint8x16_t)index);
#endif
}

/* value * factor / 2^15, rounded half up, for a factor below 2^13. */
SL_INLINE Vs vs_scale(Vs value, int16_t factor) {
#if SL_VECTOR_BYTES > 16
  return (Vs)SL_X86(mulhrs_epi16)((Vx)value, (Vx)vs_splat(factor));
#elif defined(SL_X86)
  return ((Vs)_mm_mulhi_epi16((Vx)value, (Vx)(vs_splat(factor) * 4)) + 1) >> 1;
#else
  return (Vs)vqrdmulhq_n_s16((int16x8_t)value, factor);
#endif
}

/* Half a vector of unsigned bytes, widened. */
SL_INLINE Vs vs_load_bytes(const uint8_t *from) {
#if SL_VECTOR_BYTES == 64
  return (Vs)_mm512_cvtepu8_epi16(_mm256_loadu_si256((const void *)from));
#elif SL_VECTOR_BYTES == 32
  return (Vs)_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)from));
#elif defined(SL_X86)
  return (Vs)_mm_unpacklo_epi8(_mm_loadl_epi64((const void *)from), (Vx){0});
#else
  return (Vs)vmovl_u8(vld1_u8(from));
#endif
}

/* The lanes of `first` and then of `second`, saturated to bytes. */
SL_INLINE Vb vb_narrow(Vs first, Vs second) {
#if SL_VECTOR_BYTES == 64
  const Vx order = {0, 2, 4, 6, 1, 3, 5, 7};
  return (Vb)_mm512_permutexvar_epi64(order, _mm512_packs_epi16((Vx)first, (Vx)second));
#elif SL_VECTOR_BYTES == 32
  return (Vb)_mm256_permute4x64_epi64(_mm256_packs_epi16((Vx)first, (Vx)second), 0xd8);
#elif defined(SL_X86)
  return (Vb)_mm_packs_epi16((Vx)first, (Vx)second);
#else
  return (Vb)vcombine_s8(vqmovn_s16((int16x8_t)first), vqmovn_s16((int16x8_t)second));
#endif
}

/* The lanes of `a` and `b` in turn. */
SL_INLINE void vs_zip(Vs a, Vs b, Vs *first, Vs *second) {
#if SL_VECTOR_BYTES == 64
  const Vx order = {0, 4, 1, 5, 2, 6, 3, 7};
  a = (Vs)_mm512_permutexvar_epi64(order, (Vx)a);
  b = (Vs)_mm512_permutexvar_epi64(order, (Vx)b);
#elif SL_VECTOR_BYTES == 32
  a = (Vs)_mm256_permute4x64_epi64((Vx)a, 0xd8);
  b = (Vs)_mm256_permute4x64_epi64((Vx)b, 0xd8);
#endif
#ifdef SL_X86
  *first = (Vs)SL_X86(unpacklo_epi16)((Vx)a, (Vx)b);
  *second = (Vs)SL_X86(unpackhi_epi16)((Vx)a, (Vx)b);
#else
  *first = (Vs)vzip1q_s16((int16x8_t)a, (int16x8_t)b);
  *second = (Vs)vzip2q_s16((int16x8_t)a, (int16x8_t)b);
#endif
}

/* The even and the odd lanes of `first` followed by `second`. */
SL_INLINE void vb_unzip(Vb first, Vb second, Vb *even, Vb *odd) {
  *even = vb_narrow((Vs)((Vu)first << 8) >> 8, (Vs)((Vu)second << 8) >> 8);
  *odd = vb_narrow((Vs)first >> 8, (Vs)second >> 8);
}

/* Bit i is the sign of lane i. */
SL_INLINE uint64_t vb_signs(Vb value) {
#if SL_VECTOR_BYTES == 64
  return _mm512_movepi8_mask((Vx)value);
#elif defined(SL_X86)
  return (uint32_t)SL_X86(movemask_epi8)((Vx)value);
#else
  const uint8x16_t weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  const uint8x16_t bits = (uint8x16_t)(value < 0) & weights;
  return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
#endif
}

/* Bit i is bit 0 of byte i. */
SL_INLINE uint64_t vb_low_bits(Vb value) {
  return vb_signs((Vb)((Vus)value << 7));
}

/* Byte i is bit i. */
SL_INLINE Vb vb_from_bits(uint64_t bits) {
#if SL_VECTOR_BYTES == 64
  return (Vb)_mm512_maskz_mov_epi8(bits, _mm512_set1_epi8(1));
#else
#if SL_VECTOR_BYTES == 32
  const Vlong source = {0, 0x0101010101010101U, 0x0202020202020202U, 0x0303030303030303U};
  const Vlong copies = (Vlong)_mm256_shuffle_epi8((Vx)((Vu){0} + (uint32_t)bits), (Vx)source);
#else
  const Vlong copies = {(bits & 0xFF) * 0x0101010101010101U, (bits >> 8 & 0xFF) * 0x0101010101010101U};
#endif
  return (Vb)((Vb)(copies & 0x8040201008040201U) != 0) & 1;
#endif
}

#endif
