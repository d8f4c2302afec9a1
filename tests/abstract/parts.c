/* The parts of the abstract link. tests/sim compares the whole with the bit-true link. */
#include "abstract/alphabet.h"
#include "abstract/tone_weights.h"
#include "shaping/rates.h"
#include "support/test.h"

/* Of a value that differs from tone to tone. */
static void check_mean(const SlFormat *format, SlReRun run, const SlSlotMatrices *g, const double *res_by_tone) {
  const uint32_t tones = g->segment[0].count;
  g_autofree float *sums = g_new0(float, (tones + 1) * g->segments);
  double mean = 0;
  for (uint32_t i = 0; i < tones * g->segments; i++) {
    const float value = (float)(i * i % 11);
    sums[i + i / tones + 1] = sums[i + i / tones] + value;
    mean += value * res_by_tone[i] / (run.end - run.first);
  }
  SlToneRuns runs;
  sl_tone_runs(format, run, g, &runs);
  CHECK_NEAR(sl_tone_runs_mean(&runs, sums, tones), mean, 1e-3);
}

static void check_weights(const SlFormat *format, const SlSlotMatrices *g) {
  const uint32_t subcarriers = format->key.prbs * SL_PRB_SUBCARRIERS;
  const uint32_t tones = g->segment[0].count;
  g_autofree SlToneWeight *weights = g_new(SlToneWeight, tones * g->segments);
  for (uint32_t span = 0; span < format->groups[0]->spans; span++) {
    const SlCodeblock codeblock = sl_format_codeblock(format, span);
    g_autofree double *res = g_new0(double, tones * g->segments);
    for (uint32_t re = codeblock.first_re, segment = 0; re < codeblock.first_re + codeblock.size->res; re++) {
      while (sl_segment_start(segment + 1, g->segments, format->key.symbols) <= re / subcarriers)
        segment++;
      res[segment * tones + re % subcarriers * tones / subcarriers]++;
    }
    const SlReRun run = {codeblock.first_re, codeblock.first_re + codeblock.size->res};
    check_mean(format, run, g, res);
    const uint32_t count = sl_tone_weights(format, run, g, weights);
    for (uint32_t i = 0; i < count; i++)
      res[weights[i].segment * tones + weights[i].tone] -= (double)weights[i].share * codeblock.size->res;
    double worst = 0;
    for (uint32_t i = 0; i < tones * g->segments; i++)
      worst = fmax(worst, fabs(res[i]));
    CHECK_NEAR(worst, 0, 1e-3);
  }
}

TEST(tone_weights_agree_with_counting_every_re) {
  SlRandom random = test_random(1);
  for (int i = 0; i < 100; i++) {
    const SlFormatKey key = {.mcs = {.qm = 8, .code_rate = 0.8},
                             .mapping = i % 2 ? SL_MAPPING_LC : SL_MAPPING_NR,
                             .prbs = 1 + sl_random_u64(&random) % (i < 50 ? 10 : 273),
                             .symbols = 1 + sl_random_u64(&random) % 14,
                             .layers = 1 + sl_random_u64(&random) % 4};
    SlFormat *format = sl_format_new(&key, NULL);
    if (format)
      check_weights(format, &(SlSlotMatrices){.segments = 1 + sl_random_u64(&random) % key.symbols,
                                              .segment = {{.count = key.prbs * (1 + i % 4)}}});
    sl_format_free(format);
  }
}

TEST(an_alphabet_follows_the_bit_metric_rate) {
  for (int i = 0; i < 8; i++) {
    const double snr = 0.5 * pow(3, i);
    CHECK_NEAR(sl_alphabet_bits(sl_alphabet(8, 0.02), (float)snr), sl_bit_metric_rate(8, 0.02, snr), 0.01);
  }
}

/* The sign of 4-PAM, whose points are sent with weights exp(-nu x^2) and demapped as if they were equally likely. */
TEST(an_alphabet_without_the_prior_has_the_doubt_of_a_uniform_demapper) {
  const double nu = 0.2;
  const double inner = 1 / (1 + exp(-8 * nu));
  for (int i = 0; i < 4; i++) {
    const double sinr = pow(3, i);
    const double sigma = sqrt(5 / sinr);
    double doubt = 0;
    for (int step = -600; step <= 600; step++) {
      for (int sent = 1; sent <= 3; sent += 2) {
        const double y = sent + sigma * step / 100;
        double sums[2] = {0};
        for (int x = -3; x <= 3; x += 2)
          sums[x < 0] += exp(-(y - x) * (y - x) / (2 * sigma * sigma));
        doubt +=
            (sent == 1 ? inner : 1 - inner) * log2(1 + sums[1] / sums[0]) * exp(-step * step / 2e4) / sqrt(2e4 * G_PI);
      }
    }
    CHECK_NEAR(sl_alphabet_doubts(sl_alphabet_without_prior(4, nu), (float)sinr).bits[0], doubt, 0.003);
  }
}

/* Each part of a QPSK soft symbol is tanh(s + sqrt(s) z), whose mean is 1 less its mean square error. */
TEST(a_soft_qpsk_symbol_has_the_error_that_theory_gives) {
  for (int i = 0; i < 6; i++) {
    const double sinr = ldexp(0.1, i);
    double mean = 0;
    for (int step = -600; step <= 600; step++)
      mean += tanh(sinr + sqrt(sinr) * step / 100) * exp(-step * step / 2e4) / sqrt(2e4 * G_PI);
    CHECK_NEAR(sl_alphabet_soft_variance(sl_alphabet(2, 0), (float)sinr), 2 * (1 - mean), 0.05);
  }
}
