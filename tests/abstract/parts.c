/* The parts of the abstract link. tests/sim compares the whole with the bit-true link. */
#include "abstract/alphabet.h"
#include "abstract/tone_weights.h"
#include "shaping/rates.h"
#include "support/test.h"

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
    const uint32_t count =
        sl_tone_weights(format, (SlReRun){codeblock.first_re, codeblock.first_re + codeblock.size->res}, g, weights);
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
