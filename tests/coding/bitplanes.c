#include "coding/bitplanes.h"

#include <string.h>

#include "support/test.h"

TEST(the_gold_sequence_starts_with_the_known_word) {
  uint8_t bits[32];
  sl_gold_sequence(32769, bits, sizeof bits);
  uint32_t word = 0;
  for (size_t i = 0; i < sizeof bits; i++)
    word = word << 1 | bits[i];
  CHECK_EQUAL(word, 0x138d0d7b);
}

TEST(the_gold_sequence_follows_its_recurrences) {
  enum { SKIPPED = 1600, MOST = 3000 };
  SlRandom random = test_random(1);
  for (size_t count = 1; count < MOST; count += 111) {
    const uint32_t c_init = sl_random_u64(&random) >> 33;
    uint8_t x1[SKIPPED + MOST] = {1};
    uint8_t x2[SKIPPED + MOST];
    for (size_t n = 0; n < 31; n++)
      x2[n] = c_init >> n & 1;
    for (size_t n = 0; n + 31 < SKIPPED + MOST; n++) {
      x1[n + 31] = x1[n + 3] ^ x1[n];
      x2[n + 31] = x2[n + 3] ^ x2[n + 2] ^ x2[n + 1] ^ x2[n];
    }
    g_autofree uint8_t *bits = g_malloc(count);
    sl_gold_sequence(c_init, bits, count);
    sl_bits_scramble(bits, x1 + SKIPPED, count);
    CHECK(memcmp(bits, x2 + SKIPPED, count) == 0);
  }
}

TEST(llrs_are_negated_within_their_range) {
  SlLlr llrs[] = {5, 5, -SL_LLR_MAX, SL_LLR_MAX};
  sl_llrs_descramble(llrs, (const uint8_t[]){0, 1, 1, 1}, 4);
  CHECK(memcmp(llrs, (const SlLlr[]){5, -5, SL_LLR_MAX, -SL_LLR_MAX}, sizeof llrs) == 0);
}

TEST(a_run_is_dealt_to_the_rows_in_turn) {
  uint8_t rows[9] = {0};
  sl_bits_deal((const uint8_t[]){1, 0, 1, 0, 1, 1}, 3, rows, 3, 2);
  CHECK(memcmp(rows, (const uint8_t[]){1, 0, 0, 0, 1, 0, 1, 1, 0}, sizeof rows) == 0);
  SlLlr run[6];
  sl_llrs_gather(run, 3, (const SlLlr[]){1, 4, 0, 2, 5, 0, 3, 6}, 3, 2);
  CHECK(memcmp(run, (const SlLlr[]){1, 2, 3, 4, 5, 6}, sizeof run) == 0);
}
