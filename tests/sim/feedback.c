/* NR's own feedback and codebooks, and the transmitter's distortion. */
#include "sim/run.h"

#define LINK                                                                                                           \
  "carrier.prbs=12; drops=3; slots=300; warmup_slots=100; mcs.table=nr2; link={fidelity: abstract, receiver: linear}"

static double throughput(const char *precoder, const char *more) {
  g_autoptr(Run) run = run_new(LINK "; link.precoder=%s; %s", precoder, more);
  return run_throughput(run);
}

TEST(svd_beats_the_reported_precoder_which_beats_a_random_one_until_it_is_old) {
  const char *link = "antennas={tx: 8, rx: 2}; link.layers=adaptive; channel.snr_db=8; cqi.table=2";
  g_autofree char *late = g_strdup_printf("%s; cqi.delay_slots=70", link);
  const double reported = throughput("type1", link);
  CHECK_BETWEEN(throughput("svd", link) / reported, 1.05, 2);
  CHECK_BETWEEN(reported / throughput("random", link), 1.25, 2);
  CHECK_BETWEEN(throughput("type1", late) / throughput("random", late), 0.8, 1.1);
}

TEST(the_codebook_precoders_need_no_sounding) {
  for (int random = 0; random < 2; random++) {
    const char *precoder = random ? "random" : "type1";
    CHECK_EQUAL(throughput(precoder, "slots=20; srs={period_slots: 500, snr_db: -20}"),
                throughput(precoder, "slots=20"));
  }
}

/* Two ports with one gain: the four precoders of rank 1 give 2, 1, 0 and 1 times the SNR. */
TEST(the_reported_precoder_adds_the_ports_in_phase_and_random_ones_average_out) {
  const char *link = "antennas={tx: 2, rx: 1}; carrier.prbs=1; slots=2000; link.fidelity=abstract; mcs.index=0; "
                     "channel={model: rayleigh, doppler_hz: 0, tx_correlation: 1, snr_db: 30}; link.precoder";
  g_autoptr(Run) reported = run_new("%s=type1; slots=1", link);
  g_autoptr(Run) drawn = run_new("%s=random", link);
  const double best = sl_from_db(run_row(reported, 0)->sinr_db[0]);
  double shares[3] = {0};
  for (guint i = 0; i < drawn->rows->len; i++) {
    const double gain = 2 * sl_from_db(run_row(drawn, i)->sinr_db[0]) / best;
    if (CHECK_NEAR(gain, CLAMP(round(gain), 0, 2), 1e-3))
      shares[lround(gain)] += 1.0 / drawn->rows->len;
  }
  CHECK_NEAR(shares[0], 0.25, 0.03);
  CHECK_NEAR(shares[1], 0.5, 0.03);
}

/* Each row of CQI table 2 from the second on is a row of MCS table 2. */
TEST(the_cqi_is_the_highest_at_which_one_real_block_in_ten_fails) {
  static const int mcs_of_cqi[] = {-1, -1, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27};
  const char *link = "antennas={tx: 1, rx: 1}; carrier.prbs=4; link.receiver=linear; mcs.table=nr2; "
                     "harq.max_transmissions=1; cqi.table=2; channel.model=awgn";
  for (int step = 0; step < 8; step++) {
    g_autoptr(Run) probe = run_new("%s; slots=1; channel.snr_db=%g", link, 3.3 * step - 1);
    const uint32_t cqi = run_row(probe, 0)->cqi;
    if (!CHECK_BETWEEN(cqi, 2, 14))
      continue;
    g_autoptr(Run) met =
        run_new("%s; slots=100; channel.snr_db=%g; mcs.index=%d", link, 3.3 * step - 1, mcs_of_cqi[cqi]);
    g_autoptr(Run) next =
        run_new("%s; slots=100; channel.snr_db=%g; mcs.index=%d", link, 3.3 * step - 1, mcs_of_cqi[cqi + 1]);
    CHECK_BETWEEN(run_bler(met, 1), 0, 0.17);
    CHECK_BETWEEN(run_bler(next, 1), 0.05, 1);
  }
}

TEST(every_cqi_table_runs_from_out_of_range_to_its_top) {
  for (int i = 0; i < 8; i++) {
    g_autoptr(Run) run = run_new("carrier.prbs=2; slots=1; link={fidelity: abstract, layers: adaptive}; cqi.table=%d; "
                                 "channel={model: awgn, snr_db: %d}",
                                 1 + i / 2, i % 2 ? 50 : -30);
    CHECK_EQUAL(run_row(run, 0)->cqi, i % 2 ? 15 : 0);
    CHECK_EQUAL(run_row(run, 0)->ri, i % 2 ? 4 : 1);
    CHECK_EQUAL(run_row(run, 0)->layers, run_row(run, 0)->ri);
  }
}

TEST(quantised_reports_settle_at_the_target_and_cost_a_few_percent) {
  const char *const links[] = {"link.precoder=type1", "link={precoder: bgmd, receiver: cb-sic}; mcs.table=ps"};
  for (size_t i = 0; i < G_N_ELEMENTS(links); i++) {
    g_autoptr(Run) ideal = run_new(LINK "; link.layers=adaptive; channel.snr_db=15; %s", links[i]);
    g_autoptr(Run) quantised = run_new(LINK "; link.layers=adaptive; channel.snr_db=15; %s; cqi.table=2", links[i]);
    CHECK_NEAR(run_bler(quantised, 1), 0.1, 0.02);
    CHECK_BETWEEN(run_throughput(quantised) / run_throughput(ideal), 0.95, 1.01);
    CHECK_EQUAL(run_row(ideal, 0)->ri, 0);
  }
}

TEST(no_rank_is_reported_at_which_no_mcs_fits) {
  g_autoptr(Run) run =
      run_new("slots=5; carrier={prbs: 1, dmrs: type1, data_symbols: 3, dmrs_symbols: 1}; antennas.rx=2; "
              "link={layers: adaptive, fidelity: abstract}; cqi.table=2");
  CHECK_EQUAL(run->rows->len, 5);
}

TEST(subband_reports_let_fdma_follow_the_channel) {
  const char *cell =
      "carrier.prbs=24; users=4; antennas={tx: 1, rx: 1}; channel={model: tdl-c, delay_spread_ns: 300, snr_db: 10}; "
      "scheduler={policy: max-rate, access: fdma}; cqi.table=2";
  g_autofree char *subbands = g_strdup_printf("%s; cqi.subband_prbs=4", cell);
  CHECK_BETWEEN(throughput("svd", subbands) / throughput("svd", cell), 1.08, 1.5);
}

TEST(a_user_who_estimates_reports_from_a_noisy_measurement) {
  for (int estimates = 0; estimates < 2; estimates++) {
    g_autoptr(Run) run = run_new("carrier.prbs=1; antennas={tx: 1, rx: 1}; slots=60; cqi.table=1; channel={model: "
                                 "awgn, snr_db: 0}; link.estimation=%s",
                                 estimates ? "lmmse" : "ideal");
    guint changes = 0;
    for (guint i = 1; i < run->rows->len; i++)
      changes += run_row(run, i)->cqi != run_row(run, i - 1)->cqi;
    CHECK_BETWEEN(changes, estimates ? 5 : 0, estimates ? 30 : 0);
  }
}

/* Each layer has an antenna to itself, even where there are more antennas. */
TEST(distortion_caps_the_sinr_at_the_closed_form) {
  for (int i = 0; i < 6; i++) {
    const int layers = i % 2 ? 4 : 2;
    const double snr_db = 15 + 10 * (i - i % 2);
    g_autoptr(Run) run = run_new("carrier={prbs: 1, evm_pct: 5}; slots=1; link={layers: %d, precoder: identity}; "
                                 "channel={model: awgn, snr_db: %g}",
                                 layers, snr_db);
    CHECK_NEAR(run_row(run, 0)->sinr_db[1], -sl_to_db(0.05 * 0.05 + layers / 4.0 / sl_from_db(snr_db)), 0.01);
  }
}

TEST(distortion_fades_with_the_signal_and_reports_see_it) {
  for (int quantised = 0; quantised < 2; quantised++) {
    g_autoptr(Run) run = run_new(
        "carrier={prbs: 4, evm_pct: 10}; antennas={tx: 2, rx: 2}; drops=10; slots=4; channel.snr_db=70; cqi.table=%s",
        quantised ? "2" : "ideal");
    for (guint i = 0; i < run->rows->len; i++)
      CHECK_NEAR(run_row(run, i)->sinr_db[0], 20, 0.1);
    CHECK_BETWEEN(run_bler(run, 1), 0, 0.3);
    CHECK_BETWEEN(run->total.count[SL_COUNT_MCS] / run->total.count[SL_COUNT_SENT], 20, 23);
  }
}

TEST(what_nr_s_feedback_cannot_serve_is_refused_by_name) {
  const char *const cases[][2] = {
      {"link.precoder=type1; antennas.tx=6", "link.precoder: type1 needs 2, 4, 8, 12, 16, 24 or 32 transmit antennas"},
      {"link.precoder=random; antennas.tx=1", "link.precoder: random needs 2, 4"},
      {"link.precoder=type1; antennas={tx: 8, codebook: {n1: 2}}",
       "antennas.codebook.n1: with n1 = 2 and n2 = 1 the codebook has 4 ports"},
      {"link.precoder=type1; antennas={tx: 16, codebook: {n1: 2, n2: 4}}",
       "antennas.codebook.n2: the Type I codebook has no panel"},
      {"link.precoder=type1; scheduler.access=slnr", "link.precoder: type1 takes its beams from the codebook"},
      {"cqi.table=1; scheduler.access=slnr", "cqi.table: a CQI is of one user alone"},
      {"cqi.table=1; link.mcs_per_layer=true", "cqi.table: a CQI is of all the layers"},
      {"cqi.table=1; link.layers=adaptive; mcs.index=20", "cqi.table: the reported rank is chosen for a free MCS"},
      {"link.precoder=type1; antennas={tx: 16, codebook: {n2: 3}}",
       "antennas.codebook.n2: it must divide the 8 positions"},
      {"cqi.table=1; adaptation.rule=genie", "cqi.table: the genie"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *refusal = run_refusal(cases[i][0]);
    CHECK_CONTAINS(refusal, cases[i][1]);
  }
}
