/* Counter-based random numbers (Threefry-4x32-20).
 *
 * A stream is named by what it is for, never by scheme, SNR or thread. Schemes therefore meet the same channels and
 * noise, and no result depends on how the work was divided. */
#ifndef SL_BASE_RANDOM_H
#define SL_BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* The numbers are part of every result: append, never reorder. */
typedef enum {
  SL_RANDOM_FADING,
  SL_RANDOM_PAYLOAD,
  SL_RANDOM_NOISE,
  SL_RANDOM_SRS_NOISE,
  SL_RANDOM_PILOT_NOISE,
  SL_RANDOM_TRAFFIC,
  SL_RANDOM_PLACEMENT,
  SL_RANDOM_INTERFERENCE,
  SL_RANDOM_BLOCK_ERRORS,
  SL_RANDOM_CSI_NOISE,
  SL_RANDOM_PRECODER,
} SlRandomPurpose;

typedef struct {
  uint64_t seed;
  uint32_t drop, user;
} SlRandomKey;

/* A position in a stream. Each call below moves it on. */
typedef struct {
  uint32_t key[4], counter[4];
} SlRandom;

/* `index` tells apart the streams of one purpose: the slot, or the cell that a channel leads to. */
SlRandom sl_random_stream(SlRandomKey key, SlRandomPurpose purpose, int64_t index);

uint64_t sl_random_u64(SlRandom *random);

/* Strictly between 0 and 1. */
double sl_random_uniform(SlRandom *random);
double sl_random_normal(SlRandom *random);

/* The bulk calls give the same values on every instruction set, but for the rounding of floats. */

/* One bit per byte. */
void sl_random_bits(SlRandom *random, uint8_t *bits, size_t count);

/* Adds circular Gaussian noise of the given total variance. Its power reaches 22.2 times the mean, at odds of 2e-10. */
void sl_random_add_noise(SlRandom *random, float variance, float *re, float *im, size_t count);

#endif
