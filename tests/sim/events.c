#include "sim/events.h"

#include "sim/run.h"

TEST(events_leave_by_time_then_kind_then_arrival) {
  SlRandom random = test_random(1);
  SlEvents events = {0};
  sl_events_start(&events, 1);
  for (uint32_t i = 0; i < 999; i++)
    sl_events_add(&events, (SlEvent){.time_ns = (int64_t)(sl_random_u64(&random) % 20) - 10,
                                     .kind = sl_random_u64(&random) % 4,
                                     .user = i});
  int64_t last = INT64_MIN;
  for (uint32_t i = 0; i < 999; i++) {
    const SlEvent event = sl_events_next(&events);
    const int64_t rank = (event.time_ns * 4 + event.kind) * 1000 + event.user;
    CHECK(rank > last);
    last = rank;
  }
  sl_events_clear(&events);
}

TEST(delay_percentiles_are_within_a_bin_of_the_truth) {
  SlTally tally = {0};
  CHECK(isnan(sl_tally_delay_ms(&tally, 0.5)));
  for (int ms = 1; ms <= 1000; ms++)
    sl_tally_add_delay(&tally, ms);
  CHECK_NEAR(sl_tally_delay_ms(&tally, 0.5), 500, 11);
  CHECK_NEAR(sl_tally_delay_ms(&tally, 0.99), 990, 22);
}

TEST(soundings_age_from_their_delay_through_their_period) {
  g_autoptr(Run) run = run_new("carrier.prbs=2; slots=30; srs={period_slots: 7, delay_slots: 3}");
  CHECK_EQUAL(run->rows->len, 30);
  for (guint i = 0; i < run->rows->len; i++)
    CHECK_EQUAL(run_row(run, i)->csi_age_slots, 3 + i % 7);
}

TEST(one_slot_drops_meet_soundings_of_every_age) {
  g_autoptr(Run) run = run_new("carrier.prbs=2; slots=1; drops=100; srs.period_slots=20");
  double age = 0;
  for (guint i = 0; i < run->rows->len; i++)
    age += run_row(run, i)->csi_age_slots / 100.0;
  CHECK_NEAR(age, 10.5, 0.3);
}

TEST(under_tdd_data_goes_down_and_all_else_waits_for_the_uplink) {
  g_autoptr(Run) run = run_new("carrier={prbs: 2, tdd_pattern: DDDSU}; slots=50; srs.period_slots=1");
  CHECK_EQUAL(run->rows->len, 30);
  for (guint i = 0; i < run->rows->len; i++) {
    CHECK(run_row(run, i)->slot == i / 3 * 5 + i % 3);
    CHECK_EQUAL(run_row(run, i)->csi_age_slots, 1 + i % 3);
  }
  g_autoptr(Run) waiting =
      run_new("carrier={prbs: 2, tdd_pattern: DDDSU}; slots=50; harq={processes: 1, feedback_slots: 1}");
  CHECK_EQUAL(waiting->rows->len, 10);
}

TEST(one_harq_process_gives_the_stop_and_wait_rate) {
  const char *link = "carrier.prbs=4; slots=160; channel={model: awgn, snr_db: 40}; mcs.index=10";
  g_autoptr(Run) steady = run_new("%s", link);
  g_autoptr(Run) waiting = run_new("%s; harq={processes: 1, feedback_slots: 16}", link);
  CHECK(run_throughput(steady) > 0);
  CHECK_NEAR(run_throughput(waiting), run_throughput(steady) / 16, 1e-9);
}

TEST(a_report_from_long_ago_leaves_the_soundings_as_they_were) {
  const char *link = "carrier.prbs=2; drops=20; slots=9; srs.period_slots=7";
  g_autoptr(Run) often = run_new("%s", link);
  g_autoptr(Run) rarely = run_new("%s; cqi.period_slots=1000000000", link);
  for (guint i = 0; i < often->rows->len; i++)
    CHECK_EQUAL(run_row(rarely, i)->csi_age_slots, run_row(often, i)->csi_age_slots);
}
