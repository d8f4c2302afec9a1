#include <string.h>

#include "coding/bitplanes_kernel.h"
#include "coding/crc.h"
#include "coding/sum_product.h"
#include "coding/trial.h"
#include "support/test.h"

static SlLlr random_llr(SlRandom *random) {
  const int32_t llr = (int32_t)random_between(random, 0, 80000) - 40000;
  return (SlLlr)CLAMP(llr, -SL_LLR_MAX, SL_LLR_MAX);
}

enum { MOST_WAYS = 10, STRIDE = 203, PLANE_SIZE = MOST_WAYS * STRIDE };

typedef struct {
  uint8_t bits[PLANE_SIZE], dealt[PLANE_SIZE];
  SlLlr llrs[PLANE_SIZE], gathered[PLANE_SIZE];
} Planes;

static void work_on(SlIsa isa, Planes *planes, uint32_t ways, size_t count) {
  sl_isa_use(isa);
  sl_bits_scramble(planes->bits, planes->dealt + 1, count);
  sl_llrs_descramble(planes->llrs, planes->bits + 3, count);
  sl_bitplane_kernels()->accumulate(planes->llrs + 2 * STRIDE, planes->gathered, count);
  sl_bits_deal(planes->bits, ways, planes->dealt, STRIDE, count);
  sl_llrs_gather(planes->gathered, ways, planes->llrs, STRIDE, count);
}

KERNEL_TEST(bitplanes_match_and_write_nothing_else) {
  SlRandom random = test_random(1);
  for (size_t count = 0; count <= STRIDE; count += 1 + count / 24) {
    Planes start;
    sl_random_bits(&random, start.bits, PLANE_SIZE);
    sl_random_bits(&random, start.dealt, PLANE_SIZE);
    for (size_t i = 0; i < PLANE_SIZE; i++) {
      start.llrs[i] = random_llr(&random);
      start.gathered[i] = random_llr(&random);
    }
    for (uint32_t ways = 1; ways <= MOST_WAYS; ways++) {
      Planes plain = start;
      Planes vector = start;
      work_on(SL_ISA_PLAIN, &plain, ways, count);
      work_on(isa, &vector, ways, count);
      CHECK(memcmp(&plain, &vector, sizeof plain) == 0);
    }
  }
}

KERNEL_TEST(crcs_match) {
  SlRandom random = test_random(2);
  for (size_t count = 0; count < 9000; count += 1 + count / 130 * 37) {
    for (SlCrc crc = SL_CRC_16; crc <= SL_CRC_24B; crc++) {
      g_autofree uint8_t *bits = g_malloc(count + sl_crc_bits(crc));
      sl_random_bits(&random, bits, count);
      sl_isa_use(isa);
      sl_crc_attach(crc, bits, count);
      CHECK(sl_crc_holds(crc, bits, count));
      sl_isa_use(SL_ISA_PLAIN);
      CHECK(sl_crc_holds(crc, bits, count));
    }
  }
}

KERNEL_TEST(ldpc_encoders_match) {
  SlRandom random = test_random(3);
  for (int round = 0; round < 150; round++) {
    Trial *trial = trial_new(random_code(&random, 8448 >> round % 6), &random);
    const size_t count = sl_ldpc_soft_size(&trial->code);
    g_autofree uint8_t *plain = g_malloc(count);
    g_autofree uint8_t *vector = g_malloc(count);
    sl_isa_use(SL_ISA_PLAIN);
    sl_ldpc_encode(&trial->code, trial->sent, round % 4, plain, count);
    sl_isa_use(isa);
    sl_ldpc_encode(&trial->code, trial->sent, round % 4, vector, count);
    CHECK(memcmp(plain, vector, count) == 0);
    trial_free(trial);
  }
}

/* At any rate, within a few decibels of decoding; some have a retransmission, and some have wild LLRs. */
static Trial *awkward_trial(SlRandom *random, uint32_t most_bits) {
  Trial *trial = trial_new(random_code(random, most_bits), random);
  const uint32_t bits = trial->code.systematic_bits;
  const uint32_t count = bits + random_between(random, 0, 4 * bits >> random_between(random, 0, 5));
  const double limit_db = sl_to_db(pow(4, (double)bits / count) - 1);
  trial_receive(trial, 0, count, limit_db + 6 * sl_random_uniform(random), random);
  if (random_between(random, 0, 3) == 0)
    trial_receive(trial, random_between(random, 1, 3), count, 40 * sl_random_uniform(random) - 20, random);
  for (uint32_t wild = random_between(random, 0, 3) ? 0 : 1 + count / 100; wild > 0; wild--)
    trial->soft.llrs[random_between(random, 0, trial->soft.extent - 1)] = random_llr(random);
  return trial;
}

KERNEL_TEST(int8_decoders_match_exactly) {
  SlRandom random = test_random(4);
  SlDecoder *decoder = sl_decoder_new();
  uint32_t stopped_early = 0;
  for (int round = 0; round < 240; round++) {
    Trial *trial = awkward_trial(&random, 8448 >> round % 6);
    const SlDecoderSettings settings = {SL_DECODER_INT8, random_between(&random, 1, 12)};
    SlDecoderJob jobs[] = {trial->job, trial->job};
    jobs[0].systematic = trial->sent;
    sl_isa_use(SL_ISA_PLAIN);
    sl_decoder_run(decoder, &settings, &jobs[0]);
    sl_isa_use(isa);
    sl_decoder_run(decoder, &settings, &jobs[1]);
    CHECK(memcmp(jobs[0].systematic, jobs[1].systematic, trial->code.systematic_bits) == 0);
    CHECK_EQUAL(jobs[1].iterations, jobs[0].iterations);
    CHECK_EQUAL(jobs[1].erased, jobs[0].erased);
    stopped_early += jobs[0].iterations < settings.max_iterations;
    trial_free(trial);
  }
  CHECK_BETWEEN(stopped_early, 40, 200);
  sl_decoder_free(decoder);
}

KERNEL_TEST(sum_product_checks_match_the_tanh_rule) {
  enum { WIDTH = 16, SIZE = SL_LDPC_MAX_DEGREE * WIDTH };
  SlRandom random = test_random(5);
  for (size_t degree = 2; degree <= SL_LDPC_MAX_DEGREE; degree++) {
    float inputs[SIZE] = {0};
    for (size_t i = 1; i < SIZE; i++)
      inputs[i] =
          (float)((sl_random_normal(&random) + 2) * (sl_random_normal(&random) < 0 ? -1 : 1) * (double)(i % WIDTH) / 4);
    for (size_t pass = 0; pass < 2; pass++) {
      float beliefs[SIZE];
      float messages[SIZE] = {0};
      memcpy(beliefs, inputs, sizeof beliefs);
      sl_isa_use(pass ? isa : SL_ISA_PLAIN);
      sl_sum_product_kernels()->update(beliefs, messages, degree, WIDTH);
      for (size_t i = 0; i < degree * WIDTH; i++) {
        double product = 1;
        for (size_t other = i % WIDTH; other < degree * WIDTH; other += WIDTH)
          product *= other == i ? 1 : tanh(inputs[other] / 2.0);
        CHECK_NEAR(messages[i], 2 * atanh(product), 3e-5);
        CHECK_NEAR(beliefs[i], inputs[i] + messages[i], 1e-5);
      }
    }
  }
}
