#include "shaping/ess.h"

#include <gmp.h>
#include <math.h>
#include <string.h>

#include "sequences.h"
#include "support/test.h"

TEST(ess_has_the_known_sizes) {
  const uint32_t short_budget = (28 - 4) / 8, long_budget = (1120 - 96) / 8;
  SlTrellis *trellis = sl_trellis_acquire(4, 96, long_budget, NULL);
  CHECK_EQUAL(sl_trellis_count(trellis, 4, short_budget).mantissa, 19);
  CHECK_EQUAL(sl_ess_of(trellis, 4, short_budget).code.input_bits, 4);
  CHECK_EQUAL(sl_ess_of(trellis, 96, long_budget).code.input_bits, 168);
  sl_trellis_release(trellis);
}

/* The counts are the partial sums of the coefficients of (sum of x^weight)^length, here with x = 2^DIGIT_BITS. */
TEST(trellis_counts_are_just_below_the_exact_ones) {
  enum { LENGTH = 64, BUDGET = 900, DIGIT_BITS = 4 * LENGTH };
  SlTrellis *trellis = sl_trellis_acquire(16, LENGTH, BUDGET, NULL);
  mpz_t power, digit;
  mpz_inits(power, digit, NULL);
  for (uint32_t amplitude = 1; amplitude < 32; amplitude += 2)
    mpz_setbit(power, (amplitude * amplitude - 1) / 8 * DIGIT_BITS);
  mpz_pow_ui(power, power, LENGTH);
  double exact = 0;
  for (uint32_t budget = 0; budget <= BUDGET; budget++) {
    mpz_tdiv_r_2exp(digit, power, DIGIT_BITS);
    mpz_tdiv_q_2exp(power, power, DIGIT_BITS);
    exact += mpz_get_d(digit);
    const SlCount count = sl_trellis_count(trellis, LENGTH, budget);
    CHECK_BETWEEN(ldexp(count.mantissa, count.exponent) / exact, 1 - 1e-6, 1 + 1e-12);
  }
  mpz_clears(power, digit, NULL);
  sl_trellis_release(trellis);
}

static uint32_t sequences_in_sphere(const SlEss *ess, uint32_t last_place) {
  uint8_t levels[32];
  uint32_t inside = 0;
  for (uint32_t place = 0; place <= last_place && sequence_at(&ess->code, place, levels); place++) {
    uint32_t energy = 0;
    for (uint32_t i = 0; i < ess->code.length; i++)
      energy += (2 * levels[i] + 1) * (2 * levels[i] + 1);
    inside += energy <= ess->code.length + 8 * ess->budget;
  }
  return inside;
}

TEST(ess_sends_the_first_sequences_of_the_sphere) {
  static const uint32_t shapes[][2] = {{2, 1}, {2, 11}, {4, 1}, {4, 4}, {4, 6}, {8, 4}, {16, 3}};
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
    const uint32_t length = shapes[i][1], whole_cube = length * sl_level_weight(shapes[i][0] - 1);
    SlTrellis *trellis = sl_trellis_acquire(shapes[i][0], length, whole_cube, NULL);
    for (uint32_t budget = 0; budget <= whole_cube; budget += 1 + budget / 12) {
      const SlEss ess = sl_ess_of(trellis, length, budget);
      const uint32_t inputs = 1U << ess.code.input_bits;
      CHECK_EQUAL(sequences_in_sphere(&ess, check_every_sequence(&sl_matcher_ess, &ess.code)), inputs);
      CHECK_BETWEEN(sequences_in_sphere(&ess, UINT32_MAX), inputs, 2 * inputs - 1);
    }
    sl_trellis_release(trellis);
  }
}

static double energy_gap(const SlBlockCode *code, const SlDistribution *target) {
  return fabs(sl_distribution_energy(&code->distribution) - sl_distribution_energy(target));
}

TEST(no_budget_gives_a_closer_energy) {
  SlRandom random = test_random(1);
  for (uint32_t round = 0; round < 120; round++) {
    const uint32_t qm = 4 + 2 * (round % 4);
    const uint32_t length = round < 4 ? 128 : (uint32_t)pow(qm < 10 ? 128 : 24, sl_random_uniform(&random));
    const double nu = exp(2.5 - 3.5 * sl_random_uniform(&random)) / (1 << qm) * (round % 5 ? 1 : 4);
    const SlDistribution target = sl_maxwell(qm, nu);
    const uint32_t whole_cube = length * sl_level_weight(target.amplitudes - 1);
    SlTrellis *trellis = sl_trellis_acquire(target.amplitudes, length, whole_cube, NULL);
    double least = INFINITY;
    for (uint32_t budget = 0; budget <= whole_cube; budget++) {
      const SlEss ess = sl_ess_of(trellis, length, budget);
      least = fmin(least, energy_gap(&ess.code, &target));
    }
    SlBlockCode *code = sl_matcher_ess.code_new(qm, nu, length, NULL);
    CHECK_EQUAL(energy_gap(code, &target), least);
    sl_matcher_ess.code_free(code);
    sl_trellis_release(trellis);
  }
}

/* Spending the whole budget at once leaves a branch that is too thin to survive the rounding. */
TEST(ess_rejects_a_sequence_lost_in_rounding) {
  SlTrellis *trellis = sl_trellis_acquire(16, 128, 121, NULL);
  const SlEss ess = sl_ess_of(trellis, 128, 121);
  uint8_t data[512], levels[128] = {0, 0, 0, 15};
  SlBlock block = {.code = &ess.code, .data = data, .levels = levels, .valid = true};
  SlBuffer scratch = {0};
  sl_matcher_ess.dematch(&scratch, &block, 1);
  CHECK(!block.valid);
  sl_buffer_clear(&scratch);
  sl_trellis_release(trellis);
}

static void *count_bits(void *length) {
  SlBlockCode *code = sl_matcher_ess.code_new(6, 0.05, GPOINTER_TO_UINT(length), NULL);
  const uint32_t bits = code->input_bits;
  sl_matcher_ess.code_free(code);
  return GUINT_TO_POINTER(bits);
}

TEST(threads_share_a_growing_trellis) {
  GThread *threads[8];
  void *bits[8];
  for (uint32_t i = 0; i < 8; i++)
    threads[i] = g_thread_new(NULL, count_bits, GUINT_TO_POINTER(200 + 50 * i));
  for (uint32_t i = 0; i < 8; i++)
    bits[i] = g_thread_join(threads[i]);
  for (uint32_t i = 0; i < 8; i++)
    CHECK(bits[i] == count_bits(GUINT_TO_POINTER(200 + 50 * i)));
}
