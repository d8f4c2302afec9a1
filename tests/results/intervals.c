#include <math.h>

#include "results/histogram.h"
#include "results/threshold.h"
#include "support/test.h"

TEST(student_quantiles_match_the_tables) {
  static const double table[][2] = {{1, 12.706}, {4, 2.776},  {5, 2.571}, {6, 2.447},
                                    {9, 2.262},  {29, 2.045}, {1e9, 1.96}};
  for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
    CHECK_NEAR(sl_student_quantile(table[i][0]), table[i][1], 6e-4);
}

static SlRatio alike_drops(int drops, double part, double whole) {
  SlRatio ratio = {0};
  for (int drop = 0; drop < drops; drop++)
    sl_ratio_add(&ratio, part, whole);
  return ratio;
}

/* Newcombe's example of Wilson's interval: 81 of 263. */
TEST(one_block_per_drop_gives_wilsons_interval) {
  SlRatio ratio = alike_drops(81, 1, 1);
  for (int drop = 81; drop < 263; drop++)
    sl_ratio_add(&ratio, 0, 1);
  const SlEstimate share = sl_ratio_proportion(&ratio, 1);
  CHECK_NEAR(share.low, 0.2553, 1e-4);
  CHECK_NEAR(share.high, 0.3662, 1e-4);
}

TEST(no_errors_and_all_errors_count_only_the_independent_looks) {
  const SlRatio none = alike_drops(10, 0, 1000), all = alike_drops(10, 1000, 1000);
  CHECK_EQUAL(sl_ratio_proportion(&none, 1).low, 0);
  CHECK_NEAR(sl_ratio_proportion(&none, 1).high, 3.8415 / 13.8415, 1e-5);
  CHECK_NEAR(sl_ratio_proportion(&none, 1e6).high, 3.8415 / 10003.8415, 1e-8);
  CHECK_NEAR(sl_ratio_proportion(&all, 1).low, 10 / 13.8415, 1e-5);
  CHECK_EQUAL(sl_ratio_proportion(&all, 1).high, 1);
}

TEST(drops_that_agree_exactly_are_no_better_than_independent_blocks) {
  const SlRatio ratio = alike_drops(1000, 10, 100);
  const SlEstimate share = sl_ratio_proportion(&ratio, 1);
  CHECK_NEAR(share.high - share.low, 2 * 1.96 * sqrt(0.09 / 1e5), 2e-5);
}

TEST(proportions_are_ordered_and_finite_for_any_counts) {
  SlRandom random = test_random(4);
  for (int trial = 0; trial < 5000; trial++) {
    SlRatio ratio = alike_drops(1, trial % 2, 1);
    for (int drop = 0; drop < trial % 7; drop++) {
      const double whole = floor(pow(1e6, sl_random_uniform(&random))) - 1;
      sl_ratio_add(&ratio, round(whole * pow(sl_random_uniform(&random), trial % 30)), whole);
    }
    const SlEstimate share = sl_ratio_proportion(&ratio, 1 + trial % 11);
    CHECK(0 <= share.low && share.low <= share.value && share.value <= share.high && share.high <= 1);
    CHECK(share.low < share.high);
  }
}

static SlBlerPoint exact(double snr_db, double bler) {
  return (SlBlerPoint){snr_db, 1e9, {bler, bler * 0.9999, fmin(bler * 1.0001 + 1e-9, 1)}};
}

TEST(thresholds_are_interpolated_on_a_log_axis) {
  const SlBlerPoint points[] = {exact(0, 1), exact(4, pow(10, -0.8)), exact(8, pow(10, -1.6))};
  const SlEstimate snr_db = sl_threshold_find(points, 3, 0.1);
  CHECK_NEAR(snr_db.value, 5, 1e-9);
  CHECK_BETWEEN(snr_db.low, 4.99, 5);
  CHECK_BETWEEN(snr_db.high, 5, 5.01);
  CHECK(isnan(sl_threshold_find(points, 3, 0.01).value));
  CHECK(isnan(sl_threshold_find(points + 1, 2, 0.5).value));
  CHECK(isnan(sl_threshold_find(points, 1, 0.1).value));
  CHECK(isnan(sl_threshold_find(NULL, 0, 0.1).value));
}

/* The waterfall Q(snr_db) reaches 10% at 1.28155 dB. With endless blocks, the grid is the only doubt left. */
TEST(a_threshold_interval_holds_a_waterfall_on_any_grid) {
  for (int tenths = 3; tenths < 80; tenths++) {
    SlBlerPoint points[20];
    for (int i = 0; i < 20; i++) {
      const double snr_db = 0.1 * tenths * (i - 7.37);
      points[i] = exact(snr_db, round(0.5e9 * erfc(snr_db / sqrt(2))) / 1e9);
    }
    const SlEstimate snr_db = sl_threshold_find(points, 20, 0.1);
    CHECK_BETWEEN(1.28155, snr_db.low, snr_db.high);
    CHECK_BETWEEN(snr_db.value, snr_db.low, snr_db.high);
    CHECK_BETWEEN(snr_db.high - snr_db.low, 0, 0.1001 * tenths);
  }
}

TEST(too_few_blocks_without_an_error_give_no_threshold) {
  const SlBlerPoint points[] = {{0, 20, {0.5, 0.3, 0.7}}, {5, 20, {0, 0, 0.16}}};
  CHECK(isnan(sl_threshold_find(points, 2, 0.01).value));
  const SlEstimate snr_db = sl_threshold_find(points, 2, 0.1);
  CHECK_BETWEEN(snr_db.value, 1, 4);
  CHECK_EQUAL(snr_db.low, 0);
  CHECK(isnan(snr_db.high));
}

TEST(histogram_quantiles_are_within_half_a_percent) {
  g_autofree SlHistogram *histogram = g_new0(SlHistogram, 1);
  for (int sample = 0; sample <= 100000; sample++)
    sl_histogram_add(histogram, sample / 1e4);
  CHECK_EQUAL(sl_histogram_quantile(histogram, 0), 0);
  for (int percent = 5; percent <= 100; percent += 5)
    CHECK_NEAR(sl_histogram_quantile(histogram, percent / 100.0), percent / 10.0, 0.005 * percent / 10);
}
