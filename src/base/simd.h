/* Float vectors as wide as the instruction set allows. Only *_kernel.c files include this. */
#ifndef SL_BASE_SIMD_H
#define SL_BASE_SIMD_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__)
#include <immintrin.h>
#define SL_VECTOR_BYTES 64
#define SL_X86(name) _mm512_##name
#elif defined(__AVX2__)
#include <immintrin.h>
#define SL_VECTOR_BYTES 32
#define SL_X86(name) _mm256_##name
#elif defined(__SSE2__)
#include <emmintrin.h>
#define SL_VECTOR_BYTES 16
#define SL_X86(name) _mm_##name
#else
#include <arm_neon.h>
#define SL_VECTOR_BYTES 16
#endif

#define SL_INLINE static inline __attribute__((always_inline, unused))

enum { SL_LANES = SL_VECTOR_BYTES / 4 };

typedef float Vf __attribute__((vector_size(SL_VECTOR_BYTES)));
typedef int32_t Vi __attribute__((vector_size(SL_VECTOR_BYTES))); /* also the result of a comparison */
typedef uint32_t Vu __attribute__((vector_size(SL_VECTOR_BYTES)));

SL_INLINE Vf vf_splat(float value) {
  return value - (Vf){0};
}
SL_INLINE Vf vf_from_int(Vi value) {
  return __builtin_convertvector(value, Vf);
}
SL_INLINE Vf vf_abs(Vf value) {
  return (Vf)((Vi)value & INT32_MAX);
}

SL_INLINE Vf vf_load(const float *from) {
  Vf value;
  memcpy(&value, from, sizeof value);
  return value;
}

SL_INLINE void vf_store(float *to, Vf value) {
  memcpy(to, &value, sizeof value);
}

SL_INLINE Vf vf_select(Vi mask, Vf if_set, Vf if_clear) {
  return (Vf)((mask & (Vi)if_set) | (~mask & (Vi)if_clear));
}

/* 0, 1, 2, ... */
SL_INLINE Vi vi_iota(void) {
  static const int32_t iota[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  Vi value;
  memcpy(&value, iota, sizeof value);
  return value;
}

/* Set in the first `count` lanes, for the tail of a loop. */
SL_INLINE Vi vi_first(size_t count) {
  return vi_iota() < (int32_t)(count < SL_LANES ? count : SL_LANES);
}

#ifdef SL_X86
SL_INLINE Vf vf_min(Vf a, Vf b) {
  return SL_X86(min_ps)(a, b);
}
SL_INLINE Vf vf_max(Vf a, Vf b) {
  return SL_X86(max_ps)(a, b);
}
SL_INLINE Vf vf_sqrt(Vf value) {
  return SL_X86(sqrt_ps)(value);
}
SL_INLINE Vi vi_round(Vf value) {
  return (Vi)SL_X86(cvtps_epi32)(value);
}
#else
SL_INLINE Vf vf_min(Vf a, Vf b) {
  return vminq_f32(a, b);
}
SL_INLINE Vf vf_max(Vf a, Vf b) {
  return vmaxq_f32(a, b);
}
SL_INLINE Vf vf_sqrt(Vf value) {
  return vsqrtq_f32(value);
}
SL_INLINE Vi vi_round(Vf value) {
  return vcvtnq_s32_f32(value);
}
#endif

SL_INLINE float vf_sum(Vf value) {
  float sum = 0;
  for (size_t lane = 0; lane < SL_LANES; lane++)
    sum += value[lane];
  return sum;
}

/* For a positive normal number; absolute error about 1e-7 besides rounding, and relative near 1. */
SL_INLINE Vf vf_log2(Vf value) {
  const int32_t sqrt_half = 0x3f3504f3;
  const Vi exponent = ((Vi)value - sqrt_half) >> 23;
  const Vf mantissa = (Vf)((Vu)value - ((Vu)exponent << 23));
  /* The series of 2 atanh(t) / ln 2. */
  const Vf t = (mantissa - 1.0F) / (mantissa + 1.0F);
  const Vf t2 = t * t;
  return vf_from_int(exponent) + t * (2.88539008F + t2 * (0.96179669F + t2 * (0.57707802F + t2 * 0.41219858F)));
}

/* Cosine and sine of 2 pi phase / 2^32; absolute error below 5e-7. Integer phases wrap without losing precision. */
SL_INLINE void vf_cos_sin(Vu phase, Vf *cosine, Vf *sine) {
  const Vu quadrant = (phase + 0x20000000U) >> 30;
  const Vf x = vf_from_int((Vi)(phase - (quadrant << 30))) * 1.46291808e-9F;
  const Vf x2 = x * x;
  const Vf s = x + x * x2 * (-1.0F / 6 + x2 * (1.0F / 120 + x2 * (-1.0F / 5040)));
  const Vf c = 1.0F + x2 * (-0.5F + x2 * (1.0F / 24 + x2 * (-1.0F / 720 + x2 * (1.0F / 40320))));
  const Vi swap = (quadrant & 1U) != 0;
  *cosine = (Vf)((Vu)vf_select(swap, s, c) ^ (((quadrant + 1U) & 2U) << 30));
  *sine = (Vf)((Vu)vf_select(swap, c, s) ^ ((quadrant & 2U) << 30));
}

/* A vector of complex numbers. */
typedef struct {
  Vf re, im;
} Vc;

SL_INLINE Vc vc_load(const float *re, const float *im) {
  return (Vc){vf_load(re), vf_load(im)};
}

SL_INLINE void vc_store(float *re, float *im, Vc value) {
  vf_store(re, value.re);
  vf_store(im, value.im);
}

SL_INLINE Vc vc_conj(Vc a) {
  return (Vc){a.re, -a.im};
}
SL_INLINE Vc vc_scale(Vc a, Vf factor) {
  return (Vc){a.re * factor, a.im * factor};
}
SL_INLINE Vf vc_norm2(Vc a) {
  return a.re * a.re + a.im * a.im;
}
SL_INLINE Vc vc_mul(Vc a, Vc b) {
  return (Vc){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* sum + a b */
SL_INLINE Vc vc_mul_add(Vc sum, Vc a, Vc b) {
  return (Vc){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

/* sum - a b */
SL_INLINE Vc vc_mul_sub(Vc sum, Vc a, Vc b) {
  return (Vc){sum.re - a.re * b.re + a.im * b.im, sum.im - a.re * b.im - a.im * b.re};
}

#endif
