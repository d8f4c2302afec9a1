#include "shaping/ccdm.h"

#include <gmp.h>
#include <math.h>
#include <string.h>

#include "sequences.h"
#include "support/test.h"

static double exact_bits(const SlComposition *composition) {
  mpz_t product, binomial;
  mpz_init_set_ui(product, 1);
  mpz_init(binomial);
  for (uint32_t level = 0, length = 0; level < composition->amplitudes; level++) {
    length += composition->count[level];
    mpz_bin_uiui(binomial, length, composition->count[level]);
    mpz_mul(product, product, binomial);
  }
  const size_t bits = mpz_sizeinbase(product, 2) - 1;
  mpz_clears(product, binomial, NULL);
  return (double)bits;
}

TEST(ccdm_carries_the_known_bits) {
  static const SlComposition compositions[] = {
      {4, {1, 2, 3, 4}}, {4, {19, 42, 82, 113}}, {4, {76, 173, 336, 463}}, {4, {722, 1654, 3209, 4415}}};
  static const uint32_t bits[] = {13, 437, 1819, 17481};
  for (size_t i = 0; i < G_N_ELEMENTS(bits); i++) {
    CHECK_EQUAL(exact_bits(&compositions[i]), bits[i]);
    CHECK_BETWEEN(sl_ccdm_of(&compositions[i]).code.input_bits, bits[i] - (i == 3), bits[i]);
  }
}

TEST(ccdm_stays_close_to_the_multinomial) {
  SlRandom random = test_random(1);
  for (uint32_t round = 0; round < 400; round++) {
    const uint32_t length = round < 4 ? SL_CCDM_MAX_LENGTH : (uint32_t)pow(32767, sl_random_uniform(&random));
    const SlDistribution target = sl_maxwell(4 + 2 * (round % 4), exp(1 - 9 * sl_random_uniform(&random)));
    const SlComposition composition = sl_composition_closest(&target, length);
    const SlCcdm ccdm = sl_ccdm_of(&composition);
    const double exact = exact_bits(&composition);
    CHECK_EQUAL(ccdm.code.length, length);
    CHECK_BETWEEN(ccdm.code.input_bits, exact - (length <= 22000 ? 1 : 2), exact);
  }
}

TEST(ccdm_is_one_to_one_on_short_blocks) {
  static const SlComposition compositions[] = {
      {4, {4, 2, 1, 1}}, {4, {1, 2, 2, 3}}, {4, {0, 3, 0, 4}},       {4, {0, 0, 0, 3}}, {2, {8, 7}},
      {2, {1, 1}},       {2, {7, 1}},       {8, {1, 1, 1, 0, 1, 1}}, {2, {1, 0}},       {16, {1, [7] = 1, [15] = 2}}};
  for (size_t i = 0; i < G_N_ELEMENTS(compositions); i++) {
    const SlCcdm ccdm = sl_ccdm_of(&compositions[i]);
    check_every_sequence(&sl_matcher_ccdm, &ccdm.code);
  }
}

/* Rounding leaves some sequences of the right composition without an input. */
TEST(ccdm_calls_valid_only_what_it_sends) {
  enum { LENGTH = 600, TAIL = 40 };
  const SlCcdm ccdm = sl_ccdm_of(&(SlComposition){4, {270, 190, 100, 40}});
  uint8_t data[2 * LENGTH], levels[LENGTH], again[LENGTH];
  SlRandom random = test_random(2);
  SlBuffer scratch = {0};
  uint32_t valid = 0;
  for (uint32_t round = 0; round < 1000; round++) {
    SlBlock block = {.code = &ccdm.code, .data = data, .levels = levels};
    sl_random_bits(&random, data, sizeof data);
    sl_matcher_ccdm.match(&scratch, &block, 1);
    /* Moving the highest levels of a tail to its front goes to the far end of an interval, where units overhang. */
    uint8_t *tail = levels + LENGTH - 1 - round % TAIL;
    for (uint8_t *a = tail; a < levels + LENGTH; a++) {
      for (uint8_t *b = a + 1; b < levels + LENGTH; b++) {
        const uint8_t higher = MAX(*a, *b);
        *b = MIN(*a, *b);
        *a = higher;
      }
    }
    sl_matcher_ccdm.dematch(&scratch, &block, 1);
    valid += block.valid;
    block.levels = again;
    sl_matcher_ccdm.match(&scratch, &block, 1);
    CHECK(block.valid == (memcmp(levels, again, LENGTH) == 0));
  }
  CHECK_BETWEEN(valid, 100, 900);
  sl_buffer_clear(&scratch);
}

static double divergence(const SlComposition *composition, const SlDistribution *target) {
  double sum = 0;
  for (uint32_t level = 0; level < target->amplitudes; level++) {
    if (composition->count[level])
      sum += composition->count[level] * log(composition->count[level] / target->probability[level]);
  }
  return sum;
}

/* The divergence is separable and convex, so a composition that no single move improves is the best. */
TEST(no_composition_is_closer) {
  SlRandom random = test_random(3);
  for (uint32_t round = 0; round < 400; round++) {
    const SlDistribution target = sl_maxwell(4 + 2 * (round % 4), exp(3 - 11 * sl_random_uniform(&random)));
    const SlComposition best = sl_composition_closest(&target, (uint32_t)pow(5000, sl_random_uniform(&random)));
    double least = INFINITY;
    for (uint32_t from = 0; from < target.amplitudes; from++) {
      for (uint32_t to = 0; best.count[from] && to < target.amplitudes; to++) {
        SlComposition moved = best;
        moved.count[from]--;
        moved.count[to]++;
        least = fmin(least, divergence(&moved, &target));
      }
    }
    CHECK_NEAR(divergence(&best, &target), least, 1e-9);
  }
}
