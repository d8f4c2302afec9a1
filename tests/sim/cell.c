#include "sim/run.h"

#define SMALL "carrier.prbs=4; antennas={tx: 2, rx: 2}"

/* Feedback is immediate: a lone user whose NACKs come late collects several for each mistake, and overshoots. */
TEST(round_robin_shares_equal_users_the_throughput_of_one) {
  const char *link = SMALL "; slots=1200; warmup_slots=400; harq.feedback_slots=1; channel={model: awgn, snr_db: 14}";
  g_autoptr(Run) alone = run_new("%s", link);
  g_autoptr(Run) four = run_new("%s; users=4", link);
  CHECK_NEAR(run_throughput(four) / run_throughput(alone), 1, 0.03);
  for (uint32_t user = 0; user < 4; user++)
    CHECK_NEAR(four->users[user].count[SL_COUNT_PRBS] / 4, 300, 2);
}

static Run *run_unequal(const char *policy, const char *access) {
  return run_new(SMALL
                 "; slots=900; channel.doppler_hz=19; scheduler={policy: %s, access: %s, group_prbs: 2}; users=["
                 "{channel: {snr_db: 5}}, {channel: {snr_db: 10}}, {channel: {snr_db: 15}}, {channel: {snr_db: 22}}]",
                 policy, access);
}

static double log_sum(const Run *run) {
  double sum = 0;
  for (uint32_t user = 0; user < run->user_count; user++) {
    CHECK(run_mbps(run, &run->users[user], SL_COUNT_DELIVERED_BITS) > 0.3);
    sum += log(run->users[user].count[SL_COUNT_DELIVERED_BITS]);
  }
  return sum;
}

TEST(each_policy_is_best_at_its_own_goal) {
  for (int fdma = 0; fdma < 2; fdma++) {
    g_autoptr(Run) turns = run_unequal("round-robin", fdma ? "fdma" : "tdma");
    g_autoptr(Run) fair = run_unequal("proportional-fair", fdma ? "fdma" : "tdma");
    g_autoptr(Run) greedy = run_unequal("max-rate", fdma ? "fdma" : "tdma");
    CHECK(run_throughput(greedy) > fmax(run_throughput(fair), run_throughput(turns)));
    CHECK(log_sum(fair) > log_sum(turns));
  }
}

TEST(the_scheduler_leaves_the_channels_as_they_were) {
  const char *cell = SMALL "; slots=200; users=3; mcs={table: nr1, index: 12}; scheduler.policy";
  g_autoptr(Run) turns = run_new("%s=round-robin", cell);
  g_autoptr(Run) greedy = run_new("%s=max-rate; channel.snr_db=25; users=[{count: 2}, {channel: {snr_db: 0}}]", cell);
  guint shared = 0;
  for (guint i = 0; i < 200; i++) {
    if (run_row(turns, i)->user != run_row(greedy, i)->user)
      continue;
    shared++;
    CHECK_EQUAL(run_row(turns, i)->sinr_db[0], run_row(greedy, i)->sinr_db[0]);
  }
  CHECK_BETWEEN(shared, 20, 150);
}

static double slnr_gain(int period) {
  const char *cell = "carrier.prbs=3; slots=320; antennas={tx: 8, rx: 2}; users=2; channel.snr_db=20; srs.period_slots";
  g_autoptr(Run) apart = run_new("%s=%d", cell, period);
  g_autoptr(Run) together = run_new("%s=%d; scheduler.access=slnr", cell, period);
  return run_throughput(together) / run_throughput(apart);
}

TEST(slnr_beats_tdma_until_the_soundings_are_old) {
  const double fresh = slnr_gain(1);
  CHECK_BETWEEN(fresh, 1.4, 2);
  CHECK_BETWEEN(slnr_gain(80), 0.3, fresh - 0.4);
}

static double perceived_mbps(const char *scheduler) {
  g_autoptr(Run) run =
      run_new("carrier.prbs=6; slots=4000; users=4; channel.snr_db=30; link={fidelity: abstract, layers: adaptive}; "
              "traffic={model: ftp, rate_mbps: 0.5, packet_bytes: 25000}; scheduler={%s}",
              scheduler);
  return run->total.count[SL_COUNT_PACKET_MBPS] / run->total.count[SL_COUNT_PACKETS];
}

TEST(a_user_who_is_alone_in_a_slot_fares_under_slnr_as_under_tdma) {
  const double apart = perceived_mbps("access: tdma");
  CHECK_NEAR(perceived_mbps("access: slnr") / apart, 1, 0.05);
  CHECK_NEAR(perceived_mbps("access: slnr, max_users: 4") / apart, 1, 0.05);
  CHECK_NEAR(perceived_mbps("access: slnr, pairing: greedy") / apart, 1, 0.05);
}

TEST(fdma_with_one_place_is_tdma) {
  const char *cell = "carrier.prbs=24; slots=300; users=8; antennas={tx: 1, rx: 1}; link.fidelity=abstract; "
                     "channel={model: tdl-c, delay_spread_ns: 300, snr_db: 10}; scheduler.policy=max-rate";
  g_autoptr(Run) whole = run_new("%s", cell);
  g_autoptr(Run) split = run_new("%s; scheduler.access=fdma; scheduler.max_users=1", cell);
  CHECK_NEAR(run_throughput(split) / run_throughput(whole), 1, 1e-3);
}

/* Were the other user's symbols missing from the air, or from the whitening, the LLRs would misjudge the noise. */
TEST(the_receiver_reckons_with_the_interference_that_arrives) {
  g_autoptr(Run) run =
      run_new("carrier.prbs=6; drops=6; slots=2; antennas={tx: 4, rx: 2}; users=2; scheduler.access=slnr; "
              "srs.delay_slots=30; mcs.index=12");
  CHECK_BETWEEN(run_bler(run, 1), 0.3, 1);
  CHECK_NEAR(run->total.count[SL_COUNT_EMPIRICAL_BITS] / run->total.count[SL_COUNT_GMI_BITS], 1, 0.03);
}

TEST(constant_traffic_below_capacity_is_all_delivered) {
  g_autoptr(Run) run = run_new(SMALL "; slots=600; users=2; traffic={model: cbr, rate_mbps: 2, packet_bytes: 250}");
  for (uint32_t user = 0; user < 2; user++) {
    const SlTally *tally = &run->users[user];
    CHECK_NEAR(run_mbps(run, tally, SL_COUNT_DELIVERED_BITS), 2, 0.03);
    CHECK_EQUAL(tally->count[SL_COUNT_DROPPED_BITS], 0);
    CHECK_BETWEEN(sl_tally_delay_ms(tally, 0.5), 0.5, 1.6);
  }
}

TEST(an_overloaded_queue_is_bounded_and_counts_its_drops) {
  g_autoptr(Run) run =
      run_new(SMALL "; slots=300; traffic={model: ftp, rate_mbps: 100, packet_bytes: 1000, queue_packets: 10}");
  const double *count = run->total.count;
  CHECK_NEAR(run_mbps(run, &run->total, SL_COUNT_OFFERED_BITS), 100, 7);
  CHECK_BETWEEN(count[SL_COUNT_QUEUED_BITS], 8000, 80000);
  CHECK_BETWEEN(count[SL_COUNT_DROPPED_BITS] / count[SL_COUNT_OFFERED_BITS], 0.7, 0.99);
}

TEST(contradictions_name_their_key) {
  const char *const cases[][2] = {
      {"link.mapping=nr", "link.mapping: the cb-sic receiver needs lc"},
      {"link.layers=5", "link.layers: 5 layers need"},
      {"users=2; scheduler.access=slnr", "scheduler.access: slnr needs a transmit antenna"},
      {"link={estimation: ls, precoder_subcarriers: 1}", "link.estimation: each of 4 layers needs a pilot"},
      {"link={mcs_per_layer: true, receiver: linear, mapping: nr}",
       "link.mcs_per_layer: it needs each codeblock on one"},
      {"link={mcs_per_layer: true, receiver: sphere}", "link.mcs_per_layer: the sphere receiver sorts"},
      {"network.sites=1; adaptation.rule=genie", "adaptation.rule: genie cannot know a slot in a network"},
      {"mcs.index=28", "mcs.index: the table has no row 28"},
      {"network={sites: 1, bit_true_cell: 3}", "network.bit_true_cell: the cells are numbered from 0 to 2"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *refusal = run_refusal(cases[i][0]);
    CHECK_CONTAINS(refusal, cases[i][1]);
  }
}
