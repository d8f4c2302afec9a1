#include "base/random_kernel.h"

#include "base/simd.h"

/* Several vectors go through the rounds side by side, because each round waits for the one before. */
enum { WAYS = 4, RUN_COUNTERS = WAYS * SL_LANES, RUN_BATCHES = RUN_COUNTERS / SL_BATCH_COUNTERS };

typedef struct {
  _Alignas(SL_VECTOR_BYTES) uint32_t words[RUN_BATCHES][SL_BATCH_WORDS];
} Run;

SL_INLINE void mix(Vu *a, Vu *b, uint32_t rotation) {
  *a += *b;
  *b = ((*b << rotation) | (*b >> (32 - rotation))) ^ *a;
}

SL_INLINE void threefry(const uint32_t key[5], Vu x[WAYS][4]) {
  static const uint32_t rotations[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                           {6, 20},  {17, 11}, {25, 10}, {18, 20}};
#pragma GCC unroll 20
  for (uint32_t round = 0; round < 20; round++) {
#pragma GCC unroll 4
    for (size_t way = 0; way < WAYS; way++) {
      mix(&x[way][0], &x[way][round % 2 ? 3 : 1], rotations[round % 8][0]);
      mix(&x[way][2], &x[way][round % 2 ? 1 : 3], rotations[round % 8][1]);
      if (round % 4 == 3) {
        const uint32_t injection = round / 4 + 1;
#pragma GCC unroll 4
        for (uint32_t word = 0; word < 4; word++)
          x[way][word] += key[(injection + word) % 5] + (word == 3 ? injection : 0);
      }
    }
  }
}

/* Fills a run, and moves the stream past as many of its batches as are wanted. Returns that number. */
static size_t next_run(SlRandom *random, size_t wanted, Run *run) {
  const uint32_t *k = random->key;
  const uint32_t key[5] = {k[0], k[1], k[2], k[3], 0x1BD11BDAU ^ k[0] ^ k[1] ^ k[2] ^ k[3]};
  Vu x[WAYS][4];
#pragma GCC unroll 4
  for (uint32_t way = 0; way < WAYS; way++) {
#pragma GCC unroll 4
    for (size_t word = 0; word < 4; word++)
      x[way][word] = (Vu){0} + (random->counter[word] + key[word]);
    x[way][0] += (Vu)vi_iota() + way * SL_LANES;
  }
  threefry(key, x);
#pragma GCC unroll 4
  for (size_t way = 0; way < WAYS; way++) {
    const size_t counter = way * SL_LANES;
#pragma GCC unroll 4
    for (size_t word = 0; word < 4; word++)
      memcpy(&run->words[counter / SL_BATCH_COUNTERS][word * SL_BATCH_COUNTERS + counter % SL_BATCH_COUNTERS],
             &x[way][word], sizeof(Vu));
  }
  const size_t batches = wanted < RUN_BATCHES ? wanted : RUN_BATCHES;
  random->counter[0] += (uint32_t)(batches * SL_BATCH_COUNTERS);
  return batches;
}

SL_INLINE Vu load_words(const uint32_t *from) {
  Vu value;
  memcpy(&value, from, sizeof value);
  return value;
}

static void fill_bits(SlRandom *random, uint8_t *bits, size_t batches) {
  for (size_t done = 0, count = 0; done < batches; done += count) {
    Run run;
    count = next_run(random, batches - done, &run);
    for (size_t batch = 0; batch < count; batch++) {
      for (uint32_t shift = 0; shift < 8; shift++) {
        for (size_t word = 0; word < SL_BATCH_WORDS; word += SL_LANES, bits += sizeof(Vu)) {
          const Vu spread = (load_words(&run.words[batch][word]) >> shift) & 0x01010101U;
          memcpy(bits, &spread, sizeof spread);
        }
      }
    }
  }
}

/* Box-Muller. Small uniform numbers are exact in a float, so the tail is too. */
static void add_noise(SlRandom *random, float variance, float *re, float *im, size_t batches) {
  for (size_t done = 0, count = 0; done < batches; done += count) {
    Run run;
    count = next_run(random, batches - done, &run);
    for (size_t batch = 0; batch < count; batch++) {
      for (size_t i = 0; i < SL_BATCH_SAMPLES; i += SL_LANES, re += SL_LANES, im += SL_LANES) {
        const Vf uniform = (vf_from_int((Vi)(load_words(&run.words[batch][i]) >> 1)) + 0.5F) * 0x1p-31F;
        const Vf radius = vf_sqrt(vf_log2(uniform) * (-0.69314718F * variance));
        Vc phasor;
        vf_cos_sin(load_words(&run.words[batch][SL_BATCH_SAMPLES + i]), &phasor.re, &phasor.im);
        vc_store(re, im, (Vc){vf_load(re) + radius * phasor.re, vf_load(im) + radius * phasor.im});
      }
    }
  }
}

const SlRandomKernels SL_KERNEL_TABLE(sl_random_kernels) = {.bits = fill_bits, .add_noise = add_noise};
