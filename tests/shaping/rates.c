#include "shaping/rates.h"

#include "base/units.h"
#include "shaping/maxwell.h"
#include "support/rates.h"
#include "support/test.h"

/* Böcherer, Steiner and Schulte 2015: the SNR at which PAM carries one bit less than its labels hold. Both
 * shaped columns use the nu that is best for the symbol metric. */
TEST(rates_match_the_published_table) {
  static const struct {
    uint32_t qm;
    double uniform_db, shaped_db, bit_metric_db, nu;
  } rows[] = {{4, 5.1181, 4.8180, 4.8313, 0.176},
              {6, 12.6187, 11.8425, 11.8481, 0.0504},
              {8, 19.1681, 18.0910, 18.0951, 0.0132},
              {10, 25.4140, 24.1706, 24.1742, 0.00339}};
  for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
    const uint32_t qm = rows[i].qm;
    double best_rate = 0;
    double best_nu = 0;
    for (int32_t step = -100; step <= 100; step++) {
      const double nu = rows[i].nu * pow(1.001, step);
      const double rate = sl_symbol_metric_rate(qm, nu, sl_from_db(rows[i].shaped_db));
      best_nu = rate > best_rate ? nu : best_nu;
      best_rate = fmax(best_rate, rate);
    }
    CHECK_NEAR(sl_symbol_metric_rate(qm, 0, sl_from_db(rows[i].uniform_db)), qm - 2, 1e-4);
    CHECK_NEAR(best_rate, qm - 2, 1e-4);
    CHECK_NEAR(test_bit_metric_snr_db(qm, best_nu, qm - 2), rows[i].bit_metric_db, 3e-4);
  }
}

/* Binary signalling at rate 1/2 needs Eb/N0 = 0.187 dB. */
TEST(qpsk_has_the_binary_input_capacity) {
  CHECK_NEAR(test_bit_metric_snr_db(2, 0, 1), 0.187, 5e-4);
  CHECK_NEAR(sl_bit_metric_rate(2, 0, 2), sl_symbol_metric_rate(2, 0, 2), 1e-12);
  CHECK_NEAR(test_bit_metric_snr_db(10, 1000, 1), 0.187, 5e-4);
}

static const double nus[] = {0, 1e-3, 0.01, 0.05, 0.4, 2, 50, 1e6};

static double symbol_entropy(uint32_t qm, double nu) {
  const SlDistribution distribution = sl_maxwell(qm, nu);
  return 2 * (sl_distribution_entropy(&distribution) + 1);
}

TEST(rates_are_ordered_and_reach_their_limits) {
  for (uint32_t qm = 2; qm <= 10; qm += 2) {
    for (size_t i = 0; i < G_N_ELEMENTS(nus); i++) {
      for (int32_t snr_db = -30; snr_db <= 50; snr_db += 5) {
        const double snr = sl_from_db(snr_db);
        const double rate = sl_symbol_metric_rate(qm, nus[i], snr);
        CHECK_BETWEEN(rate, sl_bit_metric_rate(qm, nus[i], snr) - 1e-7, log2(1 + snr) + 1e-7);
      }
      CHECK_NEAR(sl_symbol_metric_rate(qm, nus[i], 0), 0, 1e-12);
      CHECK_NEAR(sl_symbol_metric_rate(qm, nus[i], 1e-3), log2(1.001), 1e-8);
      CHECK_NEAR(sl_bit_metric_rate(qm, nus[i], INFINITY), symbol_entropy(qm, nus[i]), 1e-12);
    }
  }
}
