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

/* At these SNRs rank 3 is at the top of its table, and never fails. */
TEST(a_rank_at_the_top_of_the_table_is_not_given_up_for_a_worse_one) {
  for (int snr_db = 29; snr_db <= 31; snr_db += 2) {
    const char *link = "carrier.prbs=24; drops=3; slots=300; warmup_slots=200; link.fidelity=abstract; "
                       "channel.rx_correlation=0.3874; channel.snr_db";
    g_autoptr(Run) adaptive = run_new("%s=%d; link.layers=adaptive", link, snr_db);
    g_autoptr(Run) fixed = run_new("%s=%d; link.layers=3", link, snr_db);
    CHECK_BETWEEN(run_throughput(adaptive) / run_throughput(fixed), 0.985, 1.1);
  }
}

/* Above 30 dB the error is nearly all what linear interpolation misses, which no SNR lowers. */
TEST(reports_reckon_with_the_estimator_s_error) {
  double least = 0;
  for (int snr_db = 30; snr_db <= 50; snr_db += 10) {
    g_autoptr(Run) run = run_new("carrier.prbs=4; drops=5; slots=60; warmup_slots=20; link.estimation=ls; "
                                 "channel={rx_correlation: 0.3874, delay_spread_ns: 100, snr_db: %d}",
                                 snr_db);
    CHECK_BETWEEN(run_bler(run, 1), 0.03, 0.17);
    CHECK(run_throughput(run) > least);
    least = run_throughput(run);
  }
}

static double best_fixed_mcs(const char *link, uint32_t near) {
  double best = 0;
  for (uint32_t index = near - MIN(near, 2); index <= near + 2; index++) {
    g_autoptr(Run) run = run_new("%s; mcs.index=%u", link, index);
    best = fmax(best, run_throughput(run));
  }
  return best;
}

/* At the lowest of these SNRs, the best MCS is one that is always sent twice. */
TEST(on_awgn_max_throughput_is_as_good_as_the_best_fixed_mcs) {
  for (int step = 0; step < 12; step++) {
    g_autofree char *link = g_strdup_printf("carrier.prbs=24; antennas={tx: 1, rx: 1}; slots=500; warmup_slots=100; "
                                            "link.fidelity=abstract; channel={model: awgn, snr_db: %g}",
                                            -4.3 + 2.23 * step);
    g_autoptr(Run) run = run_new("%s; adaptation.rule=max-throughput", link);
    CHECK_BETWEEN(run_throughput(run) / best_fixed_mcs(link, run_row(run, 499)->mcs), 0.98, 1.02);
  }
}

TEST(max_throughput_finds_out_that_the_snr_is_above_the_last_report) {
  const char *link =
      "carrier.prbs=8; slots=1500; link.fidelity=abstract; adaptation.rule=max-throughput; channel.model=awgn";
  g_autoptr(Run) told = run_new("%s; channel.snr_db=14", link);
  g_autoptr(Run) untold =
      run_new("%s; channel={snr_db: 10, snr_timetable: [{slot: 0, snr_db: 14}]}; cqi.period_slots=100000", link);
  CHECK_EQUAL(run_row(untold, 0)->mcs + 4, run_row(told, 0)->mcs);
  CHECK_BETWEEN(run_throughput(untold) / run_throughput(told), 0.9, 1);
}

TEST(the_rank_of_a_fixed_mcs_does_not_sink_with_every_failure) {
  const char *link =
      "carrier.prbs=8; drops=2; slots=2000; link.fidelity=abstract; mcs.index=18; channel={snr_db: 12, doppler_hz: 40}";
  g_autoptr(Run) adaptive = run_new("%s; link.layers=adaptive", link);
  g_autoptr(Run) fixed = run_new("%s; link.layers=2", link);
  CHECK_BETWEEN(run_throughput(adaptive) / run_throughput(fixed), 0.985, 1.1);
}

static double throughput_under(const char *rule, int doppler_hz) {
  g_autoptr(Run) run = run_new("carrier.prbs=12; drops=3; slots=300; warmup_slots=100; link.fidelity=abstract; "
                               "channel.doppler_hz=%d; adaptation.rule=%s",
                               doppler_hz, rule);
  return run_throughput(run);
}

TEST(max_throughput_beats_olla_and_the_genie_beats_both) {
  for (int doppler_hz = 11; doppler_hz <= 100; doppler_hz += 89) {
    const double learnt = throughput_under("max-throughput", doppler_hz);
    CHECK_BETWEEN(learnt / throughput_under("olla", doppler_hz), doppler_hz == 11 ? 1.05 : 0.99, 1.2);
    CHECK_BETWEEN(throughput_under("genie", doppler_hz) / learnt, 1, 1.6);
  }
}

TEST(the_genie_waits_for_no_report) {
  const char *link = "carrier={prbs: 3, tdd_pattern: DDDSU}; slots=50; link.fidelity=abstract; adaptation.rule=genie";
  g_autoptr(Run) usual = run_new("%s", link);
  g_autoptr(Run) rare = run_new("%s; cqi={period_slots: 40, delay_slots: 30}", link);
  CHECK_EQUAL(run_throughput(rare), run_throughput(usual));
}

TEST(rows_that_do_not_fit_are_skipped_or_refused) {
  g_autoptr(Run) run = run_new("carrier.prbs=1; slots=20; mcs.table=nr3; channel.snr_db=-10");
  CHECK_BETWEEN(run_row(run, 0)->mcs, 1, 8);
  g_autofree char *refusal = run_refusal("carrier.prbs=1; mcs={table: nr3, index: 0}");
  CHECK_CONTAINS(refusal, "mcs.index: this MCS does not fit on 1 PRB, 12 symbols and 4 layers");
}
