#include <math.h>

#include "gnb/error_belief.h"
#include "gnb/rule.h"
#include "support/test.h"

static double normal_below(double z) {
  return erfc(-z / G_SQRT2) / 2;
}

TEST(acks_teach_the_mean_and_the_spread_of_the_prediction_s_error) {
  const double truths[][2] = {{0.1, 0.1}, {-0.5, 0.4}, {-3, 1.6}, {1, 0.8}};
  SlRandom random = test_random(1);
  for (size_t i = 0; i < G_N_ELEMENTS(truths); i++) {
    const double mean_db = truths[i][0], spread_db = truths[i][1];
    SlErrorBelief belief = *sl_error_belief_prior();
    double mean_miss = 0;
    for (int block = 0; block < 3000; block++) {
      const double deviations = 3 * sl_random_uniform(&random) - 0.5;
      const double margin_db = deviations * spread_db - mean_db;
      const double miss = sl_error_belief_success(&belief, margin_db, 0) - normal_below(deviations);
      mean_miss += block >= 1000 ? fabs(miss) / 2000 : 0;
      sl_error_belief_learn(&belief, margin_db, 0, deviations + sl_random_normal(&random) > 0);
    }
    CHECK_BETWEEN(mean_miss, 0, 0.06);
    CHECK_NEAR(sl_error_belief_mean_db(&belief), mean_db, 0.6 * spread_db);
  }
}

TEST(expected_bits_count_the_slots_of_harq_and_no_more_than_the_queue) {
  g_autofree void *state = g_malloc0(sl_rule_max_throughput.state_bytes);
  SlHarqSettings harq = {.max_transmissions = 4};
  const SlOuterLoop loop = {.harq = &harq, .state = state};
  SlOption option = {.layers = 1, .payload_bits = 600, .waiting_bits = HUGE_VAL, .harq_gain_db = {0, 30, 60, 90}};
  CHECK_NEAR(sl_rule_max_throughput.expected_bits(&loop, &option), 600 / 1.5, 1e-6);
  option.margin_db = -45;
  CHECK_NEAR(sl_rule_max_throughput.expected_bits(&loop, &option), 600 / 3.0, 0.01);
  option.waiting_bits = 90;
  CHECK_NEAR(sl_rule_max_throughput.expected_bits(&loop, &option), 90 / 3.0, 0.01);
  harq.max_transmissions = 2;
  CHECK_NEAR(sl_rule_max_throughput.expected_bits(&loop, &option), 0, 0.01);
}
