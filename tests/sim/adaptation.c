#include "sim/run.h"

#define SMALL "carrier.prbs=3; antennas={tx: 2, rx: 2}"

TEST(the_outer_loop_settles_at_its_target) {
  for (int snr_db = 10; snr_db <= 22; snr_db += 12) {
    g_autoptr(Run) run = run_new(SMALL "; slots=2000; warmup_slots=100; channel.snr_db=%d", snr_db);
    CHECK_NEAR(run_bler(run, 1), 0.1, 0.015);
    CHECK_BETWEEN(run_bler(run, 2), 0, 0.03);
    CHECK(run->total.count[SL_COUNT_DELIVERED_BITS] < run->total.count[SL_COUNT_CAPACITY_BITS]);
  }
  g_autoptr(Run) strict = run_new(SMALL "; slots=4000; warmup_slots=100; channel.snr_db=15; olla.target_bler=0.01");
  CHECK_NEAR(run_bler(strict, 1), 0.01, 0.005);
}

static double aged_throughput(int doppler_hz, int period) {
  g_autoptr(Run) run =
      run_new("carrier.prbs=3; drops=2; slots=240; channel.doppler_hz=%d; srs.period_slots=%d", doppler_hz, period);
  return run_throughput(run);
}

TEST(throughput_falls_with_the_srs_period_unless_nothing_moves) {
  const double middle = aged_throughput(11, 20);
  CHECK_BETWEEN(middle / aged_throughput(11, 2), 0.6, 0.98);
  CHECK_BETWEEN(aged_throughput(11, 80) / middle, 0.6, 0.98);
  CHECK_EQUAL(aged_throughput(0, 80), aged_throughput(0, 2));
}

TEST(the_mcs_follows_a_fall_of_15_db) {
  g_autoptr(Run) run =
      run_new(SMALL "; slots=1400; channel={model: awgn, snr_db: 22, snr_timetable: [{slot: 200, snr_db: 7}]}");
  CHECK_BETWEEN(run_row(run, 199)->mcs, 22, 27);
  double first = 0;
  double failed = 0;
  for (guint i = 220; i < run->rows->len; i++) {
    const SlTransmission *row = run_row(run, i);
    CHECK_BETWEEN(row->mcs, 5, 11);
    first += row->transmission == 1;
    failed += row->transmission == 1 && !row->ack;
  }
  CHECK_NEAR(failed / first, 0.1, 0.015);
}

TEST(the_offset_does_not_wind_up_beyond_the_table) {
  for (int snr_db = -25; snr_db <= 60; snr_db += 85) {
    g_autoptr(Run) run = run_new(SMALL "; slots=100; channel.snr_db=%d", snr_db);
    CHECK_EQUAL(run_row(run, 99)->olla_offset_db, 0);
    CHECK_EQUAL(run_row(run, 99)->mcs, snr_db < 0 ? 0 : 27);
  }
}

TEST(the_rank_rises_with_the_snr_and_is_about_as_good_as_the_best_fixed_one) {
  for (int snr_db = -5; snr_db <= 40; snr_db += 45) {
    const char *link = "carrier.prbs=3; slots=200; channel.snr_db";
    g_autoptr(Run) adaptive = run_new("%s=%d; link.layers=adaptive", link, snr_db);
    CHECK_NEAR(adaptive->total.count[SL_COUNT_LAYERS] / adaptive->total.count[SL_COUNT_SENT], snr_db < 0 ? 1.2 : 3.8,
               0.6);
    for (int layers = 1; layers <= 4; layers += 3) {
      g_autoptr(Run) fixed = run_new("%s=%d; link.layers=%d", link, snr_db, layers);
      CHECK_BETWEEN(run_throughput(fixed) / run_throughput(adaptive), 0, 1.05);
    }
  }
}

TEST(rows_that_do_not_fit_are_skipped_or_refused) {
  g_autoptr(Run) run = run_new("carrier.prbs=1; slots=20; mcs.table=nr3; channel.snr_db=-10");
  CHECK_BETWEEN(run_row(run, 0)->mcs, 1, 8);
  g_autofree char *refusal = run_refusal("carrier.prbs=1; mcs={table: nr3, index: 0}");
  CHECK_CONTAINS(refusal, "mcs.index: this MCS does not fit on 1 PRB, 12 symbols and 4 layers");
}
