#include <string.h>

#include "base/model.h"
#include "coding/trial.h"
#include "support/test.h"

static uint32_t first_parity_bit(const SlLdpcCode *code) {
  return (code->graph == SL_BASE_GRAPH_1 ? 22 : 10) * code->zc;
}

/* With its withheld bits, and with its fillers as zeros. */
static uint8_t *whole_codeword(const Trial *trial) {
  SlLdpcCode code = trial->code;
  code.withheld_bits = 0;
  const size_t parity_bits = sl_ldpc_soft_size(&code) - first_parity_bit(&code);
  uint8_t *word = g_malloc(sl_ldpc_soft_size(&code));
  sl_ldpc_encode(&code, trial->sent, 0, word, code.systematic_bits + parity_bits);
  memmove(word + first_parity_bit(&code), word + code.systematic_bits, parity_bits);
  memset(word + code.systematic_bits, 0, first_parity_bit(&code) - code.systematic_bits);
  return word;
}

static size_t failed_checks(const SlModel *matrix, const char *set, size_t zc, const uint8_t *word) {
  uint8_t *syndrome = g_malloc0(46 * zc);
  for (size_t edge = 0; edge < sl_model_rows(matrix); edge++) {
    const size_t row = (size_t)sl_model_number(matrix, edge, "row");
    const size_t column = (size_t)sl_model_number(matrix, edge, "col");
    const size_t shift = (size_t)sl_model_number(matrix, edge, set);
    for (size_t i = 0; i < zc; i++)
      syndrome[row * zc + i] ^= word[column * zc + (i + shift) % zc];
  }
  size_t failed = 0;
  for (size_t i = 0; i < 46 * zc; i++)
    failed += syndrome[i];
  g_free(syndrome);
  return failed;
}

TEST(codewords_meet_every_check_at_every_lifting_size) {
  SlRandom random = test_random(1);
  SlModel *lifting = sl_model_open("ldpc/lifting.csv");
  for (SlBaseGraph graph = SL_BASE_GRAPH_1; graph <= SL_BASE_GRAPH_2; graph++) {
    SlModel *matrix = sl_model_open(graph == SL_BASE_GRAPH_1 ? "ldpc/bg1.csv" : "ldpc/bg2.csv");
    for (size_t i = 0; i < sl_model_rows(lifting); i++) {
      g_autofree char *set = g_strconcat("set", sl_model_text(lifting, i, "set"), NULL);
      SlLdpcCode code = {.graph = graph, .zc = (uint32_t)sl_model_number(lifting, i, "zc")};
      code.systematic_bits = first_parity_bit(&code) - random_between(&random, 0, 2 * code.zc);
      Trial *trial = trial_new(code, &random);
      g_autofree uint8_t *word = whole_codeword(trial);
      CHECK(memcmp(word, trial->sent, code.systematic_bits) == 0);
      CHECK_EQUAL(failed_checks(matrix, set, code.zc, word), 0);
      trial_free(trial);
    }
    sl_model_free(matrix);
  }
  sl_model_free(lifting);
}

/* Bit by bit, as in TS 38.212 5.4.2.1. */
static uint32_t *sent_positions(const SlLdpcCode *code, uint32_t rv, size_t count) {
  static const uint32_t first_column[2][4] = {{0, 19, 35, 58}, {0, 15, 27, 45}};
  uint32_t *positions = g_new(uint32_t, count);
  uint32_t position = first_column[code->graph - 1][rv] * code->zc;
  for (size_t taken = 0; taken < count; position = (position + 1) % sl_ldpc_soft_size(code))
    if (position >= code->withheld_bits && (position < code->systematic_bits || position >= first_parity_bit(code)))
      positions[taken++] = position;
  return positions;
}

/* Sends random LLRs, and adds them to `sums` as combining should. Returns the number of coded bits that are wrong. */
static size_t transmit(Trial *trial, const uint8_t *word, int32_t *sums, SlRandom *random) {
  const uint32_t rv = random_between(random, 0, 3);
  const size_t count = random_between(random, 1, trial->code.zc << random_between(random, 0, 8));
  uint32_t *positions = sent_positions(&trial->code, rv, count);
  uint8_t *coded = g_malloc(count);
  SlLlr *llrs = g_new(SlLlr, count);
  sl_ldpc_encode(&trial->code, trial->sent, rv, coded, count);
  size_t wrong = 0;
  for (size_t i = 0; i < count; i++) {
    wrong += coded[i] != word[positions[i]];
    llrs[i] = (SlLlr)(random_between(random, 0, 40000) - 20000);
    sums[positions[i]] = CLAMP(sums[positions[i]] + llrs[i], -SL_LLR_MAX, SL_LLR_MAX);
  }
  sl_ldpc_combine(&trial->code, &trial->soft, rv, llrs, count);
  g_free(positions);
  g_free(coded);
  g_free(llrs);
  return wrong;
}

TEST(rate_matching_and_combining_follow_the_circular_buffer) {
  SlRandom random = test_random(2);
  for (int round = 0; round < 200; round++) {
    Trial *trial = trial_new(random_code(&random, round % 2 ? 40 : 1500), &random);
    const size_t size = sl_ldpc_soft_size(&trial->code);
    g_autofree uint8_t *word = whole_codeword(trial);
    g_autofree int32_t *sums = g_new0(int32_t, size);
    for (int transmission = 0; transmission < 3; transmission++) {
      size_t wrong = transmit(trial, word, sums, &random);
      for (size_t i = 0; i < size; i++)
        wrong += sums[i] != (i < trial->soft.extent ? trial->soft.llrs[i] : 0);
      CHECK_EQUAL(wrong, 0);
    }
    trial_free(trial);
  }
}
