/* The byte, 16-bit and 64-bit vectors of the matchers' kernels, and the few operations that need intrinsics. */
#ifndef SL_SHAPING_VECTORS_H
#define SL_SHAPING_VECTORS_H

#include <stdbool.h>

#include "base/simd.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "vectors are viewed at several widths");

typedef uint8_t Vbyte __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef uint16_t Vhalf __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef int16_t Vsigned __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef uint64_t Vlong __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef double Vdouble __attribute__((vector_size(SL_VECTOR_BYTES)));

SL_INLINE Vbyte vbyte_load(const uint8_t *from) {
  Vbyte value;
  memcpy(&value, from, sizeof value);
  return value;
}

SL_INLINE void vbyte_store(uint8_t *to, Vbyte value) {
  memcpy(to, &value, sizeof value);
}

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

/* All ones where the top bit is set. */
SL_INLINE Vhalf vhalf_negative(Vhalf value) {
  return (Vhalf)((Vsigned)value >> 15);
}

/* The 16-bit minimum and maximum are signed. vbyte_low_bits has bit 0 of byte i as its bit i. */
#ifdef SL_X86
typedef long long Vx86 __attribute__((vector_size(SL_VECTOR_BYTES)));

SL_INLINE Vhalf vhalf_min(Vhalf a, Vhalf b) {
  return (Vhalf)SL_X86(min_epi16)((Vx86)a, (Vx86)b);
}
SL_INLINE Vhalf vhalf_max(Vhalf a, Vhalf b) {
  return (Vhalf)SL_X86(max_epi16)((Vx86)a, (Vx86)b);
}
SL_INLINE Vdouble vdouble_min(Vdouble a, Vdouble b) {
  return SL_X86(min_pd)(a, b);
}
#if SL_VECTOR_BYTES == 64
SL_INLINE uint64_t vbyte_low_bits(Vbyte value) {
  return _mm512_movepi8_mask((Vx86)((Vhalf)value << 7));
}
SL_INLINE bool vdouble_any_below(Vdouble value, double limit) {
  return _mm512_cmp_pd_mask(value, _mm512_set1_pd(limit), _CMP_LT_OQ) != 0;
}
#else
SL_INLINE uint64_t vbyte_low_bits(Vbyte value) {
  return (uint32_t)SL_X86(movemask_epi8)((Vx86)((Vhalf)value << 7));
}
SL_INLINE bool vdouble_any_below(Vdouble value, double limit) {
  return SL_X86(movemask_pd)((Vdouble)(value < limit)) != 0;
}
#endif
#else
SL_INLINE Vhalf vhalf_min(Vhalf a, Vhalf b) {
  return (Vhalf)vminq_s16((int16x8_t)a, (int16x8_t)b);
}
SL_INLINE Vhalf vhalf_max(Vhalf a, Vhalf b) {
  return (Vhalf)vmaxq_s16((int16x8_t)a, (int16x8_t)b);
}
SL_INLINE Vdouble vdouble_min(Vdouble a, Vdouble b) {
  return vminq_f64(a, b);
}
SL_INLINE uint64_t vbyte_low_bits(Vbyte value) {
  const Vlong gathered = ((Vlong)(value & 1) * 0x0102040810204080U) >> 56;
  return gathered[0] | gathered[1] << 8;
}
SL_INLINE bool vdouble_any_below(Vdouble value, double limit) {
  return vminvq_f64(value) < limit;
}
#endif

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

/* Byte i is bit i. */
SL_INLINE Vbyte vbyte_from_bits(uint64_t bits) {
#if SL_VECTOR_BYTES == 64
  return (Vbyte)_mm512_maskz_mov_epi8(bits, _mm512_set1_epi8(1));
#else
#if SL_VECTOR_BYTES == 32
  const Vlong source = {0, 0x0101010101010101U, 0x0202020202020202U, 0x0303030303030303U};
  const Vlong copies = (Vlong)_mm256_shuffle_epi8((Vx86)((Vu){0} + (uint32_t)bits), (Vx86)source);
#else
  const Vlong copies = {(bits & 0xFF) * 0x0101010101010101U, (bits >> 8 & 0xFF) * 0x0101010101010101U};
#endif
  return (Vbyte)((Vbyte)(copies & 0x8040201008040201U) != 0) & 1;
#endif
}

#endif
