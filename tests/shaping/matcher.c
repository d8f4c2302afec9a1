#include "shaping/matcher.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "shaping/ccdm.h"
#include "shaping/ess.h"
#include "support/test.h"

typedef struct {
  uint32_t qm, symbols, block_length;
  double nu;
} Case;

static const Case cases[] = {{6, 1382, 0, 0.05},   {4, 2000, 0, 0.38873}, {8, 1001, 0, 0.02783}, {10, 865, 0, 0.00455},
                             {10, 10000, 0, 0.02}, {6, 1, 0, 0.05},       {10, 1, 0, 0},         {6, 129, 0, 0},
                             {8, 300, 0, 1e6},     {6, 700, 96, 0.1},     {8, 50, 7, 0.01},      {6, 20, 1, 0.01},
                             {6, 40, 1000, 0.05},  {4, 3000, 0, 1},       {2, 100, 0, 0.1}};

/* TS 38.211 5.1: an amplitude is 2^m - (1 - 2 b2)(2^(m - 1) - (1 - 2 b4)(...)), and likewise with b3, b5, ... for Q. */
static void add_amplitudes(const Case *c, const uint8_t *labels, double *histogram) {
  for (uint32_t part = 0; part < 2; part++) {
    for (uint32_t symbol = 0; symbol < c->symbols; symbol++) {
      int32_t amplitude = 1;
      for (int32_t plane = (int32_t)c->qm - 4, step = 2; plane >= 0; plane -= 2, step *= 2)
        amplitude = step - (1 - 2 * labels[(plane + part) * c->symbols + symbol]) * amplitude;
      histogram[amplitude / 2]++;
    }
  }
}

static void check_round_trips(const SlMatcherKind *kind, const Case *c, SlMatcherWork *work) {
  SlMatcher *matcher = sl_matcher_new(&(SlMatcherSettings){kind, c->block_length}, c->qm, c->nu, c->symbols, NULL);
  const size_t bits = sl_matcher_input_bits(matcher);
  g_autofree uint8_t *sent = g_malloc(bits + 1);
  g_autofree uint8_t *received = g_malloc(bits + 1);
  g_autofree uint8_t *labels = g_malloc((c->qm - 2) * c->symbols + 1);
  const uint32_t rounds = MIN(100000 / c->symbols, 2000);
  double histogram[SL_MAX_AMPLITUDES] = {0};
  SlRandom random = test_random(c->symbols);
  uint32_t faults = 0;
  for (uint32_t round = 0; round < 2 + rounds; round++) {
    sl_random_bits(&random, sent, bits);
    if (round < 2)
      memset(sent, (uint8_t)round, bits);
    sl_matcher_match(work, &(SlMatcherJob){.matcher = matcher, .data = sent, .labels = labels}, 1);
    SlMatcherJob job = {.matcher = matcher, .data = received, .labels = labels};
    sl_matcher_dematch(work, &job, 1);
    faults += !job.valid || memcmp(sent, received, bits) != 0;
    if (round >= 2)
      add_amplitudes(c, labels, histogram);
  }
  CHECK_EQUAL(faults, 0);
  const SlDistribution *distribution = sl_matcher_distribution(matcher);
  const double total = 2.0 * rounds * c->symbols;
  for (uint32_t level = 0; level < distribution->amplitudes; level++) {
    const double expected = total * distribution->probability[level];
    CHECK_NEAR(histogram[level], expected, kind == &sl_matcher_ccdm ? 1e-6 : 5 * sqrt(expected));
  }
  CHECK(bits <= 2 * c->symbols * sl_distribution_entropy(distribution) + 1e-6);
  sl_matcher_free(matcher);
}

TEST(matchers_invert_and_send_the_distribution_they_state) {
  SlMatcherWork *work = sl_matcher_work_new();
  for (const SlMatcherKind *const *kind = sl_matcher_kinds; *kind; kind++) {
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
      check_round_trips(*kind, &cases[i], work);
  }
  sl_matcher_work_free(work);
}

/* From one wrong bit up to pure noise. */
static void check_garbage(const SlMatcherKind *kind, const Case *c, SlMatcherWork *work) {
  SlMatcher *matcher = sl_matcher_new(&(SlMatcherSettings){kind, c->block_length}, c->qm, c->nu, c->symbols, NULL);
  const size_t bits = sl_matcher_input_bits(matcher), label_bits = (c->qm - 2) * c->symbols;
  g_autofree uint8_t *data = g_malloc(bits);
  g_autofree uint8_t *labels = g_malloc(label_bits);
  SlMatcherJob job = {.matcher = matcher, .data = data, .labels = labels};
  SlRandom random = test_random(c->symbols);
  for (uint32_t round = 0; round < 40; round++) {
    if (bits)
      sl_random_bits(&random, data, bits);
    sl_matcher_match(work, &job, 1);
    for (uint32_t flips = 1U << round / 3; flips > 0; flips--)
      labels[sl_random_u64(&random) % label_bits] ^= 1;
    g_autofree uint8_t *garbage = memcpy(g_malloc(label_bits), labels, label_bits);
    sl_matcher_dematch(work, &job, 1);
    sl_matcher_match(work, &job, 1);
    CHECK(job.valid == (memcmp(garbage, labels, label_bits) == 0));
  }
  sl_matcher_free(matcher);
}

TEST(garbage_is_valid_only_if_some_data_gives_it) {
  SlMatcherWork *work = sl_matcher_work_new();
  for (const SlMatcherKind *const *kind = sl_matcher_kinds; *kind; kind++) {
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
      if (cases[i].qm > 2)
        check_garbage(*kind, &cases[i], work);
    }
  }
  sl_matcher_work_free(work);
}

static double input_bits(const SlMatcherKind *kind, uint32_t block_length, double nu, uint32_t symbols) {
  SlMatcher *matcher = sl_matcher_new(&(SlMatcherSettings){kind, block_length}, 6, nu, symbols, NULL);
  const size_t bits = sl_matcher_input_bits(matcher);
  sl_matcher_free(matcher);
  return (double)bits;
}

TEST(a_codeblock_is_whole_blocks_and_a_rest) {
  for (const SlMatcherKind *const *kind = sl_matcher_kinds; *kind; kind++) {
    CHECK_EQUAL(input_bits(*kind, 100, 0.05, 170), 3 * input_bits(*kind, 0, 0.05, 50) + input_bits(*kind, 0, 0.05, 20));
    CHECK_EQUAL(input_bits(*kind, 0, 1e300, 500), 0);
  }
  CHECK_EQUAL(input_bits(&sl_matcher_ess, 0, 0, 100), 400);
}

/* Against the Maxwell-Boltzmann entropy at the energy really sent, in bits per amplitude. */
static double rate_loss(const SlMatcherKind *kind, uint32_t length) {
  SlBlockCode *code = kind->code_new(6, 0.05, length, NULL);
  SlDistribution ideal = sl_maxwell(6, 0.1);
  for (double nu = 0.1; sl_distribution_energy(&ideal) < sl_distribution_energy(&code->distribution); nu -= 1e-5)
    ideal = sl_maxwell(6, nu);
  const double loss = sl_distribution_entropy(&ideal) - (double)code->input_bits / length;
  kind->code_free(code);
  return loss;
}

/* In n amplitudes, a sphere loses about log2(n) / 2 bits, and a composition of four levels three times that. */
TEST(sphere_shaping_loses_less_rate) {
  for (uint32_t length = 32; length <= 512; length *= 4) {
    CHECK_BETWEEN(rate_loss(&sl_matcher_ess, length) * length, 0, log2(length) / 2 + 1);
    CHECK_BETWEEN(rate_loss(&sl_matcher_ccdm, length) * length, log2(length) / 2 + 1, 1.5 * log2(length) + 2);
  }
}

static void check_refused(SlMatcherSettings settings, uint32_t symbols, const char *cause) {
  g_autoptr(GError) error = NULL;
  CHECK(!sl_matcher_new(&settings, 10, 0.00455, symbols, &error));
  if (CHECK(g_error_matches(error, SL_ERROR, SL_ERROR_INPUT)))
    CHECK_CONTAINS(error->message, cause);
}

TEST(impossible_matchers_are_refused) {
  check_refused((SlMatcherSettings){&sl_matcher_ccdm, 0}, 0, "at least one symbol");
  check_refused((SlMatcherSettings){&sl_matcher_ccdm, 0}, 16384, "at most 32767");
  check_refused((SlMatcherSettings){&sl_matcher_ess, 2000}, 1000, "2000 amplitudes of 1024-QAM");
  check_refused((SlMatcherSettings){&sl_matcher_ess, UINT32_MAX}, UINT32_MAX / 2, "shorter block length");
}
