#include "base/random.h"

#include <Random123/threefry.h>
#include <math.h>
#include <string.h>

#include "base/random_kernel.h"

SlRandom sl_random_stream(SlRandomKey key, SlRandomPurpose purpose, int64_t index) {
  return (SlRandom){.key = {(uint32_t)key.seed, (uint32_t)(key.seed >> 32), key.drop, key.user},
                    .counter = {0, purpose, (uint32_t)index, (uint32_t)((uint64_t)index >> 32)}};
}

static threefry4x32_ctr_t next_block(SlRandom *random) {
  threefry4x32_ctr_t counter;
  threefry4x32_key_t key;
  memcpy(counter.v, random->counter, sizeof counter.v);
  memcpy(key.v, random->key, sizeof key.v);
  random->counter[0]++;
  return threefry4x32(counter, key);
}

uint64_t sl_random_u64(SlRandom *random) {
  const threefry4x32_ctr_t block = next_block(random);
  return (uint64_t)block.v[1] << 32 | block.v[0];
}

double sl_random_uniform(SlRandom *random) {
  return ((double)(sl_random_u64(random) >> 12) + 0.5) * 0x1p-52;
}

double sl_random_normal(SlRandom *random) {
  const double radius = sqrt(-2 * log(sl_random_uniform(random)));
  return radius * cos(2 * M_PI * sl_random_uniform(random));
}

static void plain_words(SlRandom *random, uint32_t *words, size_t batches) {
  for (size_t batch = 0; batch < batches; batch++, words += SL_BATCH_WORDS) {
    for (size_t counter = 0; counter < SL_BATCH_COUNTERS; counter++) {
      const threefry4x32_ctr_t block = next_block(random);
      for (size_t word = 0; word < 4; word++)
        words[word * SL_BATCH_COUNTERS + counter] = block.v[word];
    }
  }
}

static void plain_bits(SlRandom *random, uint8_t *bits, size_t batches) {
  for (size_t batch = 0; batch < batches; batch++) {
    uint32_t words[SL_BATCH_WORDS];
    plain_words(random, words, 1);
    for (uint32_t shift = 0; shift < 8; shift++)
      for (uint32_t byte = 0; byte < sizeof words; byte++)
        *bits++ = (words[byte / 4] >> (8 * (byte % 4) + shift)) & 1U;
  }
}

static void plain_add_noise(SlRandom *random, float variance, float *re, float *im, size_t batches) {
  for (size_t batch = 0; batch < batches; batch++) {
    uint32_t words[SL_BATCH_WORDS];
    plain_words(random, words, 1);
    for (size_t i = 0; i < SL_BATCH_SAMPLES; i++) {
      const double radius = sqrt(-(double)variance * log(((double)(words[i] >> 1) + 0.5) * 0x1p-31));
      const double phase = 2 * M_PI * words[SL_BATCH_SAMPLES + i] * 0x1p-32;
      *re++ += (float)(radius * cos(phase));
      *im++ += (float)(radius * sin(phase));
    }
  }
}

const SlRandomKernels sl_random_kernels_plain = {.bits = plain_bits, .add_noise = plain_add_noise};

void sl_random_bits(SlRandom *random, uint8_t *bits, size_t count) {
  const size_t rest = count % SL_BATCH_BITS;
  sl_random_kernels()->bits(random, bits, count / SL_BATCH_BITS);
  if (rest) {
    uint8_t last[SL_BATCH_BITS];
    sl_random_kernels()->bits(random, last, 1);
    memcpy(bits + count - rest, last, rest);
  }
}

void sl_random_add_noise(SlRandom *random, float variance, float *re, float *im, size_t count) {
  const size_t rest = count % SL_BATCH_SAMPLES;
  sl_random_kernels()->add_noise(random, variance, re, im, count / SL_BATCH_SAMPLES);
  if (rest) {
    float last_re[SL_BATCH_SAMPLES] = {0};
    float last_im[SL_BATCH_SAMPLES] = {0};
    sl_random_kernels()->add_noise(random, variance, last_re, last_im, 1);
    for (size_t i = 0; i < rest; i++) {
      re[count - rest + i] += last_re[i];
      im[count - rest + i] += last_im[i];
    }
  }
}
