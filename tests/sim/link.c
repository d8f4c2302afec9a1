#include "shaping/rates.h"
#include "sim/run.h"

/* The GMI is a measurement of the signal against the noise, so it holds both to their settings. */
TEST(on_awgn_the_rates_are_those_of_the_snr) {
  for (int i = 0; i < 6; i++) {
    const double snr_db = 4 + 5 * (i % 3);
    const double nu = i < 3 ? 0 : 0.05;
    g_autoptr(Run) run =
        run_new("slots=4; channel={model: awgn, snr_db: %g}; mcs={qam: 64, code_rate: 0.8, nu: %g}", snr_db, nu);
    const double symbols = 4 * 4 * 48 * 144;
    const double snr = sl_from_db(snr_db);
    CHECK_NEAR(run->total.count[SL_COUNT_CAPACITY_BITS] / symbols, log2(1 + snr), 1e-4);
    CHECK_NEAR(run->total.count[SL_COUNT_GMI_BITS] / symbols, sl_bit_metric_rate(6, nu, snr), 0.02);
    CHECK_NEAR(run->total.count[SL_COUNT_EMPIRICAL_BITS] / symbols, sl_bit_metric_rate(6, nu, snr), 0.02);
    CHECK_NEAR(run_row(run, 0)->sinr_db[3], snr_db, 1e-3);
  }
}

TEST(matched_precoders_give_every_layer_the_same_sinr) {
  g_autoptr(Run) run = run_new("slots=3; carrier.prbs=6; link.precoder_subcarriers=1; mcs.table=nr2; "
                               "srs={period_slots: 1, delay_slots: 0}");
  for (guint i = 0; i < 3 * 4; i++)
    CHECK_NEAR(run_row(run, i / 4)->sinr_db[i % 4], run_row(run, i / 4)->sinr_db[0], 0.01);
}

TEST(nothing_is_delivered_at_minus_30_db) {
  const char *const receivers[] = {"cb-sic", "hard-sic", "ordered-sic", "genie-sic", "linear", "sphere"};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(receivers); i++) {
    g_autoptr(Run) run = run_new("slots=8; carrier.prbs=2; antennas={tx: 2, rx: 2}; channel.snr_db=-30; "
                                 "harq.feedback_slots=1; link.receiver=%s; mcs.index=%s",
                                 receivers[i / 2], i % 2 ? "4" : "adaptive");
    CHECK_EQUAL(run_bler(run, 4), 1);
    CHECK_EQUAL(run_throughput(run), 0);
  }
}

static double bler_at(const char *scheme, double snr_db) {
  g_autoptr(Run) run = run_new("drops=120; slots=1; carrier.prbs=10; harq.max_transmissions=1; %s; "
                               "srs={period_slots: 1, delay_slots: 0}; mcs={qam: 64, code_rate: 0.9258, nu: 0.1}; "
                               "channel={rx_correlation: 0.3874, snr_db: %g}",
                               scheme, snr_db);
  return run_bler(run, 1);
}

/* An independent program puts 10% BLER at 23.71 dB for BGMD, 25.31 for UCD, 23.72 for UCD told the actual power, and
 * 27.60 for hard cancellation. Our shorter codeblocks and few drops get 0.8 dB either way. */
TEST(the_schemes_cross_10_percent_bler_where_the_reference_does) {
  const struct {
    const char *scheme;
    double snr_db;
  } references[] = {{"link.precoder=bgmd", 23.71},
                    {"link.precoder=ucd", 25.31},
                    {"link={precoder: ucd, assumed_power: actual}", 23.72},
                    {"link={precoder: ucd, receiver: hard-sic}", 27.6}};
  for (size_t i = 0; i < G_N_ELEMENTS(references); i++) {
    CHECK_BETWEEN(bler_at(references[i].scheme, references[i].snr_db - 0.8), 0.1, 1);
    CHECK_BETWEEN(bler_at(references[i].scheme, references[i].snr_db + 0.8), 0, 0.1);
  }
}

TEST(the_prior_is_worth_what_theory_says) {
  const char *link = "slots=6; channel={model: awgn, snr_db: 9}; mcs={qam: 64, code_rate: 0.8, nu: 0.1}";
  g_autoptr(Run) map = run_new("%s", link);
  g_autoptr(Run) mmse = run_new("%s; link.detector=mmse", link);
  const double symbols = 6 * 4 * 48 * 144;
  CHECK_NEAR(map->total.count[SL_COUNT_GMI_BITS] / symbols, sl_bit_metric_rate(6, 0.1, sl_from_db(9)), 0.015);
  CHECK_BETWEEN((map->total.count[SL_COUNT_GMI_BITS] - mmse->total.count[SL_COUNT_GMI_BITS]) / symbols, 0.1, 1);
}

TEST(better_channel_estimates_give_higher_rates_that_the_llrs_do_not_overstate) {
  const char *const methods[] = {"ideal", "lmmse", "ls"};
  double better = HUGE_VAL;
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(Run) run =
        run_new("drops=8; slots=1; carrier.prbs=12; channel.snr_db=12; mcs.index=8; link.estimation=%s", methods[i]);
    const double gmi = run_mbps(run, &run->total, SL_COUNT_GMI_BITS);
    CHECK_BETWEEN(gmi, 20, better - 0.3);
    CHECK_NEAR(run_mbps(run, &run->total, SL_COUNT_EMPIRICAL_BITS) / gmi, 1, 0.03);
    better = gmi;
  }
}

TEST(a_noisy_sounding_costs_throughput) {
  const char *link = "slots=150; carrier.prbs=4; channel.snr_db=25";
  g_autoptr(Run) clean = run_new("%s", link);
  g_autoptr(Run) noisy = run_new("%s; srs.snr_db=0", link);
  CHECK_BETWEEN(run_throughput(noisy) / run_throughput(clean), 0.3, 0.95);
}

static Run *run_harq(const char *receiver, const char *combining) {
  return run_new("drops=30; slots=3; carrier.prbs=6; channel={rx_correlation: 0.3874, snr_db: 26}; mcs.index=20; "
                 "link={receiver: %s, mapping: lc}; harq={feedback_slots: 1, combining: %s}",
                 receiver, combining);
}

/* The first layer to fail has had all before it cancelled from every copy, so the genie can do no better. */
TEST(with_harq_too_cb_sic_fails_only_where_the_genie_does) {
  for (int incremental = 0; incremental < 2; incremental++) {
    g_autoptr(Run) real = run_harq("cb-sic", incremental ? "incremental" : "chase");
    g_autoptr(Run) genie = run_harq("genie-sic", incremental ? "incremental" : "chase");
    CHECK_BETWEEN(run_bler(real, 1), 0.6, 1);
    CHECK_BETWEEN(run_bler(real, 2), 0, run_bler(real, 1) - 0.2);
    for (guint i = 0; i < real->rows->len; i++)
      CHECK_EQUAL(run_row(real, i)->ack, run_row(genie, i)->ack);
  }
}

/* With the same precoder on a channel that stands still, two copies are exactly one with twice the power. */
TEST(a_chase_repeat_is_worth_3_db_even_where_the_layers_interfere) {
  const char *link = "drops=150; slots=2; carrier.prbs=4; mcs.index=9; channel={rx_correlation: 0.3874, doppler_hz: 0}";
  g_autoptr(Run) repeated = run_new("%s; channel.snr_db=10; harq.feedback_slots=1", link);
  g_autoptr(Run) louder =
      run_new("%s; channel={snr_db: 10, snr_timetable: [{slot: 0, snr_db: 13.01}]}; srs.delay_slots=5; "
              "harq.max_transmissions=1",
              link);
  CHECK_BETWEEN(run_bler(repeated, 1), 0.95, 1);
  CHECK_BETWEEN(run_bler(louder, 1), 0.3, 0.9);
  CHECK_NEAR(run_bler(repeated, 2), run_bler(louder, 1), 0.05);
}
