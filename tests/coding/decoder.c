#include <string.h>

#include "coding/trial.h"
#include "support/test.h"

static const SlDecoderKind kinds[] = {SL_DECODER_INT8, SL_DECODER_SUM_PRODUCT};

TEST(a_noiseless_block_decodes_exactly_when_it_is_recoverable) {
  SlRandom random = test_random(1);
  SlDecoder *decoder = sl_decoder_new();
  uint32_t recovered = 0;
  for (int round = 0; round < 600; round++) {
    Trial *trial = trial_new(random_code(&random, round % 8 ? 600 : 8448), &random);
    const size_t count = trial->code.systematic_bits + random_between(&random, 0, 3 * trial->code.zc / 2);
    trial_receive(trial, 0, count, 100, &random);
    const bool recoverable = sl_ldpc_recoverable(&trial->code, count);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
      CHECK_EQUAL(trial_decodes(trial, decoder, kinds[i]), recoverable);
      CHECK_EQUAL(trial->job.erased, !recoverable);
    }
    CHECK(!sl_ldpc_recoverable(&trial->code, trial->code.systematic_bits - 1));
    recovered += recoverable;
    trial_free(trial);
  }
  CHECK_BETWEEN(recovered, 100, 500);
  sl_decoder_free(decoder);
}

TEST(noise_alone_never_gives_the_zero_word_that_a_crc_would_pass) {
  SlRandom random = test_random(2);
  SlDecoder *decoder = sl_decoder_new();
  for (int round = 0; round < 100; round++) {
    const uint32_t bits = random_between(&random, 40, 300);
    Trial *trial = trial_new(sl_ldpc_code(SL_BASE_GRAPH_2, bits, bits), &random);
    if (round > 0)
      trial_receive(trial, round % 4, random_between(&random, bits, 5 * bits), -30.0 - round % 5 * 10, &random);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
      CHECK(!trial_decodes(trial, decoder, kinds[i]));
      CHECK(trial->job.erased || memchr(trial->decoded, 1, bits));
    }
    trial_free(trial);
  }
  sl_decoder_free(decoder);
}

TEST(any_second_redundancy_version_rescues_a_block) {
  SlRandom random = test_random(3);
  SlDecoder *decoder = sl_decoder_new();
  for (uint32_t rv = 0; rv < 4; rv++) {
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
      Trial *trial = trial_new(sl_ldpc_code(SL_BASE_GRAPH_1, 3001, 3001), &random);
      trial_receive(trial, 0, 4000, 3, &random);
      CHECK(!trial_decodes(trial, decoder, kinds[i]));
      CHECK_EQUAL(trial->job.iterations, SL_DECODER_DEFAULT_ITERATIONS);
      trial_receive(trial, rv, 4000, 3, &random);
      CHECK(trial_decodes(trial, decoder, kinds[i]));
      CHECK_BETWEEN(trial->job.iterations, 2, 10);
      trial_free(trial);
    }
  }
  sl_decoder_free(decoder);
}
