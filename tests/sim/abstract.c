/* The abstract link against the bit-true one, which meets the same channels. */
#include "sim/run.h"

typedef struct {
  Run *abstract, *bit_true;
} Pair;

static void pair_clear(Pair *pair) {
  run_free(pair->abstract);
  run_free(pair->bit_true);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pair, pair_clear)

static Pair run_pair(const char *common, const char *settings) {
  return (Pair){run_new("%s; %s; link.fidelity=abstract", common, settings), run_new("%s; %s", common, settings)};
}

static double codeblock_error_rate(const Run *run, uint32_t number) {
  double errors = 0;
  double sent = 0;
  for (guint i = 0; i < run->rows->len; i++) {
    errors += run_row(run, i)->transmission == number ? run_row(run, i)->codeblock_errors : 0;
    sent += run_row(run, i)->transmission == number ? run_row(run, i)->codeblocks : 0;
  }
  return errors / sent;
}

TEST(abstract_throughput_follows_bit_true_under_link_adaptation) {
  const char *const cases[] = {"channel.snr_db=8", "channel.snr_db=30; link.precoder=ucd; srs.period_slots=20",
                               "channel.snr_db=12; link={precoder: ucd, detector: mmse, matcher: ess}",
                               "channel.snr_db=20; mcs.table=nr2; link.receiver=linear; harq.combining=incremental",
                               "channel.snr_db=20; link.receiver=genie-sic; channel.doppler_hz=100"};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Pair) pair = run_pair("drops=2; slots=100; carrier.prbs=6; antennas={tx: 2, rx: 2}", cases[i]);
    CHECK_NEAR(run_throughput(pair.abstract) / run_throughput(pair.bit_true), 1, 0.04);
    CHECK_EQUAL(pair.abstract->total.count[SL_COUNT_RATED_TRANSMISSIONS], 0);
  }
}

/* Drop by drop, not just on average. On a wide carrier each codeblock meets only a part of the band. */
TEST(the_same_codeblocks_fail_on_the_same_channels) {
  const char *const cases[] = {"carrier.prbs=8; channel.snr_db=20; link.precoder=identity",
                               "carrier={prbs: 150, data_symbols: 2}; antennas={tx: 1, rx: 1}; channel.snr_db=18"};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Pair) pair = run_pair("drops=100; slots=1; mcs.index=17", cases[i]);
    guint same = 0;
    for (guint row = 0; row < 100; row++)
      same += run_row(pair.abstract, row)->codeblock_errors == run_row(pair.bit_true, row)->codeblock_errors;
    CHECK_BETWEEN(same, 85, 100);
    CHECK_BETWEEN(codeblock_error_rate(pair.bit_true, 1), 0.2, 0.8);
    CHECK_NEAR(codeblock_error_rate(pair.abstract, 1), codeblock_error_rate(pair.bit_true, 1), 0.04);
  }
}

TEST(a_failed_codeblock_harms_the_later_layers) {
  const char *const common = "drops=100; slots=1; carrier.prbs=4; channel.snr_db=15; mcs.index=17";
  g_auto(Pair) real = run_pair(common, "link.precoder=identity");
  g_autoptr(Run) genie =
      run_new("%s; link={precoder: identity, receiver: genie-sic, mapping: lc, fidelity: abstract}", common);
  CHECK(codeblock_error_rate(real.abstract, 1) > codeblock_error_rate(genie, 1) + 0.15);
  CHECK_NEAR(codeblock_error_rate(real.abstract, 1), codeblock_error_rate(real.bit_true, 1), 0.04);
}

TEST(retransmissions_help_as_much_as_in_the_bit_true_link) {
  const char *const cases[] = {"channel.snr_db=16", "channel.snr_db=11; harq.combining=incremental",
                               "channel={snr_db: 10, rx_correlation: 0.7}; mcs.index=9"};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Pair) pair = run_pair("drops=60; slots=4; carrier.prbs=3; antennas={tx: 2, rx: 2}; mcs.index=19; "
                                 "harq={processes: 1, feedback_slots: 1}",
                                 cases[i]);
    CHECK_BETWEEN(run_bler(pair.bit_true, 2), 0.2, 0.8);
    for (uint32_t number = 2; number <= 4; number++)
      CHECK_NEAR(pair.abstract->total.count[SL_COUNT_FAILED + number - 1],
                 pair.bit_true->total.count[SL_COUNT_FAILED + number - 1], 6);
  }
}

TEST(what_the_abstract_link_cannot_model_is_refused_by_name) {
  const char *const refused[][2] = {{"receiver", "hard-sic"}, {"receiver", "ordered-sic"}, {"receiver", "sphere"}};
  for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
    g_autofree char *settings = g_strdup_printf("link={fidelity: abstract, %s: %s}", refused[i][0], refused[i][1]);
    g_autofree char *refusal = run_refusal(settings);
    g_autofree char *expected = g_strconcat("the abstract link cannot model ", refused[i][1], NULL);
    CHECK_CONTAINS(refusal, expected);
  }
}

TEST(the_abstract_link_delivers_everything_at_150_db_and_nothing_at_minus_100) {
  for (int i = 0; i < 8; i++) {
    g_autoptr(Run) run =
        run_new("slots=8; carrier.prbs=2; link={fidelity: abstract, receiver: %s}; mcs.index=%d; "
                "harq={feedback_slots: 1, max_transmissions: 8, combining: %s}; channel.snr_db=%d",
                i & 1 ? "linear" : "cb-sic", i & 4 ? 27 : 4, i & 2 ? "incremental" : "chase", i & 4 ? 150 : -100);
    CHECK_EQUAL(run_bler(run, i & 4 ? 1 : 8), i & 4 ? 0 : 1);
  }
}
