#include <string.h>

#include "coding/trial.h"
#include "support/test.h"

static const SlDecoderKind kinds[] = {SL_DECODER_INT8, SL_DECODER_SUM_PRODUCT};

TEST(a_noiseless_block_decodes_exactly_when_it_is_recoverable) {
  SlRandom random = test_random(1);
  SlDecoder *decoder = sl_decoder_new();
  uint32_t recovered = 0;
  for (int round = 0; round < 1000; round++) {
    Trial *trial = trial_new(random_code(&random, 8448 >> round % 13), &random);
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
  CHECK_BETWEEN(recovered, 200, 900);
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

static uint32_t block_errors(SlLdpcCode code, size_t count, double es_n0_db, SlDecoderKind kind, uint32_t blocks) {
  SlRandom random = test_random(4);
  SlDecoder *decoder = sl_decoder_new();
  uint32_t errors = 0;
  for (uint32_t block = 0; block < blocks; block++) {
    Trial *trial = trial_new(code, &random);
    trial_receive(trial, 0, count, es_n0_db, &random);
    errors += !trial_decodes(trial, decoder, kind);
    trial_free(trial);
  }
  sl_decoder_free(decoder);
  return errors;
}

/* The thresholds are those of an independent sum-product decoder, at a block error rate of 10%. */
TEST(error_rates_cross_ten_percent_where_they_should) {
  static const struct {
    SlBaseGraph graph;
    uint32_t systematic_bits, coded_bits;
    double threshold_db;
  } cases[] = {
      {SL_BASE_GRAPH_1, 8448, 9126, 6.87}, {SL_BASE_GRAPH_1, 8448, 12672, 2.84}, {SL_BASE_GRAPH_2, 1280, 3840, -1.49}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const SlLdpcCode code = sl_ldpc_code(cases[i].graph, cases[i].systematic_bits, cases[i].systematic_bits);
    const uint32_t count = cases[i].coded_bits;
    const double threshold_db = cases[i].threshold_db;
    CHECK_BETWEEN(block_errors(code, count, threshold_db + 0.15, SL_DECODER_INT8, 300), 0, 30);
    CHECK_BETWEEN(block_errors(code, count, threshold_db - 0.1, SL_DECODER_INT8, 100), 11, 100);
    CHECK_BETWEEN(block_errors(code, count, threshold_db, SL_DECODER_SUM_PRODUCT, 80), 2, 18);
  }
}

/* As after a wrong decision in cancellation. */
TEST(the_int8_decoder_overturns_a_few_sure_but_wrong_llrs) {
  SlRandom random = test_random(5);
  SlDecoder *decoder = sl_decoder_new();
  for (int round = 0; round < 40; round++) {
    Trial *trial = trial_new(sl_ldpc_code(SL_BASE_GRAPH_1, 7679, 7679), &random);
    trial_receive(trial, 0, 8292, 100, &random);
    for (int wrong = 0; wrong < 10; wrong++)
      trial->soft.llrs[random_between(&random, trial->code.withheld_bits, 7678)] *= -1;
    CHECK(trial_decodes(trial, decoder, SL_DECODER_INT8));
    trial_free(trial);
  }
  sl_decoder_free(decoder);
}

TEST(a_job_is_decoded_alike_after_any_others) {
  enum { JOBS = 30 };
  SlRandom random = test_random(6);
  SlDecoder *shared = sl_decoder_new();
  for (size_t kind = 0; kind < G_N_ELEMENTS(kinds); kind++) {
    Trial *trials[JOBS];
    SlDecoderJob jobs[JOBS];
    for (size_t i = 0; i < JOBS; i++) {
      trials[i] = trial_new(random_code(&random, 1000), &random);
      trial_receive(trials[i], 0, 2 * trials[i]->code.systematic_bits, 1.5, &random);
      jobs[i] = trials[i]->job;
      jobs[i].systematic = trials[i]->sent;
      sl_decoder_run(shared, &(SlDecoderSettings){kinds[kind], SL_DECODER_DEFAULT_ITERATIONS}, &jobs[i]);
    }
    for (size_t i = 0; i < JOBS; i++) {
      SlDecoder *alone = sl_decoder_new();
      CHECK_EQUAL(trial_decodes(trials[i], alone, kinds[kind]), !jobs[i].erased);
      CHECK(memcmp(trials[i]->decoded, jobs[i].systematic, trials[i]->code.systematic_bits) == 0);
      CHECK_EQUAL(trials[i]->job.iterations, jobs[i].iterations);
      sl_decoder_free(alone);
      trial_free(trials[i]);
    }
  }
  sl_decoder_free(shared);
}
