#include <math.h>

#include "support/results.h"
#include "support/test.h"

/* `tallies` holds those of every user, drop by drop. A `user` of -1 is all of them. */
static SlSummary summary_of(const char *yaml, const SlTally *tallies, uint32_t drops, int user) {
  SlScenario *scenario = fixture_scenario(yaml);
  SlPoint *point = sl_point_new(scenario, 0);
  SlAccumulator *accumulator = sl_accumulator_new(&point->settings);
  for (uint32_t drop = 0; drop < drops; drop++)
    sl_accumulator_add_drop(accumulator, &tallies[drop * point->settings.user_count]);
  const SlSummary summary =
      user < 0 ? sl_accumulator_summary(accumulator) : sl_accumulator_user_summary(accumulator, user);

  const double *value = summary.value;
  if (user < 0 && value[SL_COLUMN_BLOCK_ERRORS] > 0)
    CHECK_NEAR(sl_accumulator_relative_error(accumulator),
               (value[SL_COLUMN_BLER_HIGH] - value[SL_COLUMN_BLER_LOW]) / 2 / value[SL_COLUMN_BLER], 1e-12);
  else if (user < 0)
    CHECK(isinf(sl_accumulator_relative_error(accumulator)));
  for (SlColumn column = 0; column < SL_COLUMNS; column++)
    CHECK(!isinf(value[column]));
  sl_accumulator_free(accumulator);
  sl_point_free(point);
  sl_scenario_free(scenario);
  return summary;
}

static const SlTally busy = {{
    [SL_COUNT_SENT] = 80,
    [SL_COUNT_FAILED] = 20,
    [SL_COUNT_SENT + 1] = 20,
    [SL_COUNT_FAILED + 1] = 4,
    [SL_COUNT_FINISHED_BLOCKS] = 80,
    [SL_COUNT_LOST_BLOCKS] = 4,
    [SL_COUNT_DELIVERED_BITS] = 3e6,
    [SL_COUNT_MCS] = 800,
    [SL_COUNT_LAYERS] = 240,
    [SL_COUNT_RATED_TRANSMISSIONS] = 100,
    [SL_COUNT_EMPIRICAL_BITS] = 5e6,
    [SL_COUNT_GMI_BITS] = 4e6,
    [SL_COUNT_CAPACITY_BITS] = 6e6,
    [SL_COUNT_SEARCHES] = 1000,
    [SL_COUNT_BOUNDED_SEARCHES] = 30,
}};

/* 100 slots last 50 ms. */
TEST(a_summary_sums_over_users) {
  SlTally tallies[] = {busy, busy};
  tallies[1].count[SL_COUNT_DELIVERED_BITS] = 1e6;
  const SlSummary all = summary_of("{slots: 100, users: 2}", tallies, 1, -1);
  static const struct {
    SlColumn column;
    double value;
  } expected[] = {
      {SL_COLUMN_SLOTS, 100},          {SL_COLUMN_TRANSPORT_BLOCKS, 160}, {SL_COLUMN_BLER, 0.25},
      {SL_COLUMN_BLER_2, 0.2},         {SL_COLUMN_RESIDUAL_BLER, 0.05},   {SL_COLUMN_THROUGHPUT_MBPS, 80},
      {SL_COLUMN_EMPIRICAL_MBPS, 200}, {SL_COLUMN_GMI_MBPS, 160},         {SL_COLUMN_CAPACITY_MBPS, 240},
      {SL_COLUMN_MEAN_MCS, 10},        {SL_COLUMN_MEAN_LAYERS, 3},        {SL_COLUMN_SPHERE_BOUND_FRACTION, 0.03},
      {SL_COLUMN_FAIRNESS, 0.8},       {SL_COLUMN_DELIVERED_BITS, 4e6},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
    CHECK_NEAR(all.value[expected[i].column], expected[i].value, 1e-9);
  CHECK(isnan(all.value[SL_COLUMN_OFFERED_BITS]) && isnan(all.value[SL_COLUMN_CELL_SE_MEAN]));
  CHECK_NEAR(summary_of("{slots: 100, users: 2}", tallies, 1, 1).value[SL_COLUMN_THROUGHPUT_MBPS], 20, 1e-9);
}

TEST(one_drop_gives_a_wide_bler_interval_and_none_for_throughput) {
  const SlSummary summary = summary_of("slots: 100", &busy, 1, -1);
  CHECK(summary.value[SL_COLUMN_BLER_LOW] < 0.03 && summary.value[SL_COLUMN_BLER_HIGH] > 0.8);
  CHECK(isnan(summary.value[SL_COLUMN_THROUGHPUT_MBPS_LOW]) && isnan(summary.value[SL_COLUMN_THROUGHPUT_MBPS_HIGH]));
}

TEST(drops_without_scatter_still_leave_doubt) {
  static const char yaml[] = "{slots: 100, channel: {model: awgn}, link: {layers: 1}, mcs: {qam: 4, code_rate: 0.5}}";
  const SlTally clean = {{[SL_COUNT_SENT] = 100, [SL_COUNT_DELIVERED_BITS] = 5e5}};
  const SlSummary all = summary_of(yaml, (SlTally[]){clean, clean}, 2, -1);
  CHECK_NEAR(all.value[SL_COLUMN_THROUGHPUT_MBPS_LOW], 10 * 200 / 203.8415, 1e-4);
  CHECK_NEAR(all.value[SL_COLUMN_THROUGHPUT_MBPS_HIGH], 10, 1e-6);

  /* A block could have carried 48 x 12 x 12 bits in half a millisecond. */
  const SlTally lost = {{[SL_COUNT_SENT] = 100, [SL_COUNT_FAILED] = 100, [SL_COUNT_PRBS] = 4800}};
  const SlSummary none = summary_of(yaml, (SlTally[]){lost, lost}, 2, -1);
  CHECK_EQUAL(none.value[SL_COLUMN_THROUGHPUT_MBPS_LOW], 0);
  CHECK_NEAR(none.value[SL_COLUMN_THROUGHPUT_MBPS_HIGH], 13.824 * 3.8415 / 203.8415, 1e-4);
}

TEST(a_noisy_sounding_is_one_look_for_as_long_as_it_is_used) {
  const SlTally clean = {{[SL_COUNT_SENT] = 100}};
  const SlSummary summary =
      summary_of("{slots: 100, channel: {model: awgn}, srs: {period_slots: 20, snr_db: 0}}", &clean, 1, -1);
  CHECK_NEAR(summary.value[SL_COLUMN_BLER_HIGH], 3.8415 / 8.8415, 1e-5);
}

TEST(what_was_not_measured_is_left_empty) {
  const SlSummary idle = summary_of("slots: 100", (SlTally[2]){0}, 2, -1);
  CHECK_EQUAL(idle.value[SL_COLUMN_THROUGHPUT_MBPS], 0);
  static const SlColumn empty[] = {SL_COLUMN_BLER,        SL_COLUMN_BLER_HIGH, SL_COLUMN_THROUGHPUT_MBPS_HIGH,
                                   SL_COLUMN_GMI_MBPS,    SL_COLUMN_MEAN_MCS,  SL_COLUMN_FAIRNESS,
                                   SL_COLUMN_DELAY_P50_MS};
  for (size_t i = 0; i < G_N_ELEMENTS(empty); i++)
    CHECK(isnan(idle.value[empty[i]]));
  CHECK(isnan(summary_of("slots: 100", NULL, 0, -1).value[SL_COLUMN_THROUGHPUT_MBPS]));

  SlTally partly_abstract = busy;
  partly_abstract.count[SL_COUNT_RATED_TRANSMISSIONS] = 99;
  const SlSummary summary = summary_of("slots: 100", &partly_abstract, 1, -1);
  CHECK(isnan(summary.value[SL_COLUMN_GMI_MBPS]) && isnan(summary.value[SL_COLUMN_EMPIRICAL_MBPS]));
}

TEST(traffic_has_delays_and_perceived_throughput) {
  SlTally tally = {{[SL_COUNT_OFFERED_BITS] = 900,
                    [SL_COUNT_DROPPED_BITS] = 200,
                    [SL_COUNT_QUEUED_BITS] = 100,
                    [SL_COUNT_PACKETS] = 1000,
                    [SL_COUNT_PACKET_MBPS] = 7000}};
  for (int packet = 1; packet <= 1000; packet++)
    sl_tally_add_delay(&tally, packet / 10.0);
  const SlSummary summary = summary_of("traffic: {model: cbr, rate_mbps: 1}", &tally, 1, -1);
  CHECK_EQUAL(summary.value[SL_COLUMN_OFFERED_BITS], 900);
  CHECK_EQUAL(summary.value[SL_COLUMN_DROPPED_BITS], 200);
  CHECK_EQUAL(summary.value[SL_COLUMN_QUEUED_BITS], 100);
  CHECK_EQUAL(summary.value[SL_COLUMN_PERCEIVED_MBPS], 7);
  CHECK_NEAR(summary.value[SL_COLUMN_DELAY_P50_MS], 50, 1.5);
  CHECK_NEAR(summary.value[SL_COLUMN_DELAY_P95_MS], 95, 2.5);
  CHECK_NEAR(summary.value[SL_COLUMN_DELAY_P99_MS], 99, 2.5);
}

/* 50 ms of 17.28 MHz: 864,000 bits are 1 bit/s/Hz. Users get 1, 2, 3 and 4; cells 3, 0, 0 and then 0, 3, 4. */
TEST(a_network_is_sampled_by_drop_and_user_and_by_drop_and_cell) {
  SlTally tallies[4] = {0};
  for (int i = 0; i < 4; i++) {
    tallies[i].count[SL_COUNT_DELIVERED_BITS] = 864000 * (i + 1);
    tallies[i].count[SL_COUNT_CELL] = MAX(i - 1, 0);
  }
  const SlSummary summary = summary_of("{slots: 100, users: 2, network: {sites: 1}}", tallies, 2, -1);
  static const double expected[] = {10.0 / 6, 0, 1.5, 3.75, 2.5, 1.15, 2.5, 3.85};
  for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
    CHECK_NEAR(summary.value[SL_COLUMN_CELL_SE_MEAN + i], expected[i], 1e-9);
  CHECK_NEAR(summary.value[SL_COLUMN_FAIRNESS], 100.0 / (4 * 30), 1e-9);
}
