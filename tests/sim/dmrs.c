/* NR's DM-RS and the MMSE-IRC receiver, over whole slots. */
#include "link/slot_symbols.h"
#include "sim/run.h"

static double gmi_mbps(const Run *run) {
  return run_mbps(run, &run->total, SL_COUNT_GMI_BITS);
}

/* The reference channels of TS 38.101-4 A.3.2.1. */
TEST(type1_gives_the_block_sizes_of_the_reference_channels) {
  static const struct {
    int prbs, symbols, dmrs_symbols, groups, table, mcs, layers;
    uint32_t tbs;
  } channels[] = {{52, 12, 3, 1, 1, 4, 1, 3904},   {6, 12, 2, 1, 1, 4, 1, 480},     {52, 7, 2, 1, 1, 4, 1, 2280},
                  {52, 12, 2, 1, 3, 14, 1, 8064},  {52, 12, 2, 1, 1, 13, 1, 13064}, {52, 12, 2, 1, 1, 13, 2, 26120},
                  {52, 12, 2, 1, 1, 19, 2, 42016}, {52, 12, 2, 1, 2, 24, 1, 45096}, {51, 12, 2, 1, 1, 19, 2, 40976},
                  {52, 12, 2, 2, 1, 13, 3, 35856}, {52, 12, 2, 2, 1, 13, 4, 48168}};
  for (size_t i = 0; i < G_N_ELEMENTS(channels); i++) {
    g_autoptr(Run) run = run_new(
        "slots=1; carrier={dmrs: type1, prbs: %d, data_symbols: %d, dmrs_symbols: %d, dmrs_cdm_groups: %d}; "
        "mcs={table: nr%d, index: %d}; link={layers: %d, receiver: linear, estimation: lmmse}; channel.snr_db=50",
        channels[i].prbs, channels[i].symbols, channels[i].dmrs_symbols, channels[i].groups, channels[i].table,
        channels[i].mcs, channels[i].layers);
    CHECK_EQUAL(run_row(run, 0)->tb_bits, channels[i].tbs);
    CHECK_EQUAL(run_row(run, 0)->delivered_bits, channels[i].tbs);
  }
}

TEST(type1_pilots_and_data_are_sent_at_the_times_of_their_symbols) {
  SlCarrier carrier = {
      .data_symbols = 12, .dmrs = SL_DMRS_TYPE1, .dmrs_symbols = 3, .dmrs_cdm_groups = 2, .dmrs_length = 1};
  const int pilots[] = {2, 7, 11};
  const int data[] = {3, 4, 5, 6, 8, 9, 10, 12, 13};
  for (uint32_t i = 0; i < 3; i++)
    CHECK_NEAR(14 * sl_dmrs_fraction(&carrier, i), pilots[i] + 0.5, 1e-9);
  for (uint32_t i = 0; i < 9; i++)
    CHECK_NEAR(14 * sl_segment_fraction(&carrier, i, 9), data[i] + 0.5, 1e-9);
  carrier.dmrs_cdm_groups = 1;
  CHECK_EQUAL(sl_data_layout(&carrier, 1).halved, 1 << 0 | 1 << 5 | 1 << 9);
  CHECK_NEAR(14 * sl_segment_fraction(&carrier, 0, 1), 8, 1e-9);
}

/* On a channel that stands still, 12 symbols with two half symbols of pilots are as good as 11 whole ones. Several
 * codeblocks on each layer make cancellation start and end within a symbol. */
TEST(every_receiver_gets_as_much_from_data_beside_the_pilots) {
  const char *const receivers[] = {"cb-sic", "hard-sic", "ordered-sic", "genie-sic", "linear", "sphere"};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(receivers); i++) {
    g_autofree char *link = g_strdup_printf(
        "slots=2; carrier.prbs=40; antennas={tx: 2, rx: 2}; channel={model: tdlc300, doppler_hz: 0, snr_db: %d}; "
        "mcs={table: nr1, index: 15}; link={receiver: %s, precoder: identity}; harq.feedback_slots=1",
        i % 2 ? 35 : 10, receivers[i / 2]);
    g_autoptr(Run) whole = run_new("%s; carrier.data_symbols=11", link);
    g_autoptr(Run) beside = run_new("%s; carrier={dmrs: type1, dmrs_cdm_groups: 1}", link);
    CHECK_EQUAL(run_row(beside, 0)->tb_bits, run_row(whole, 0)->tb_bits);
    CHECK_NEAR(beside->total.count[SL_COUNT_EMPIRICAL_BITS] / whole->total.count[SL_COUNT_EMPIRICAL_BITS], 1, 0.02);
    CHECK_EQUAL(run_row(beside, 0)->ack, i % 2);
  }
}

TEST(eight_layers_get_through_on_double_symbols) {
  for (int i = 0; i < 2; i++) {
    g_autoptr(Run) run = run_new("slots=4; carrier={prbs: 4, dmrs: type1, dmrs_length: 2}; antennas={tx: 16, rx: 8}; "
                                 "link={layers: 8, estimation: %s}; mcs.index=12; channel.snr_db=35",
                                 i ? "ls" : "lmmse");
    CHECK_EQUAL(run_row(run, 0)->layers, 8);
    CHECK_EQUAL(run_bler(run, 1), 0);
  }
}

/* With soundings that are all noise, each of two users hears the other as loudly as their own layer. Only a receiver
 * that nulls the other can carry 64-QAM. */
TEST(irc_learns_a_co_scheduled_user_from_the_pilots) {
  const char *const pilots[] = {"dmrs: combs", "dmrs: type1", "dmrs: type1, dmrs_cdm_groups: 1"};
  for (size_t i = 0; i < G_N_ELEMENTS(pilots); i++) {
    g_autofree char *cell = g_strdup_printf(
        "drops=10; slots=1; users=2; scheduler.access=slnr; srs.snr_db=-40; carrier={prbs: 8, %s}; antennas={tx: 2}; "
        "channel={model: rayleigh, snr_db: 18}; mcs={table: nr1, index: 20}; "
        "link={layers: 1, estimation: lmmse, precoder_subcarriers: 24}",
        pilots[i]);
    g_autoptr(Run) told = run_new("%s", cell);
    g_autoptr(Run) learned = run_new("%s; link.interference_covariance=estimated", cell);
    CHECK_BETWEEN(gmi_mbps(learned) / gmi_mbps(told), 0.9, 0.999);
    CHECK_BETWEEN(run_bler(learned, 1), 0, 0.1);
    CHECK_EQUAL(run_row(learned, 0)->sinr_db[0], run_row(told, 0)->sinr_db[0]);
  }
}

TEST(irc_learns_the_other_cells_from_the_pilots) {
  const char *network =
      "slots=2; users=6; network.sites=1; carrier={prbs: 4, dmrs: type1}; mcs={table: nr1, index: 20}; "
      "link={layers: 1, estimation: lmmse, precoder_subcarriers: 24}; drops=5";
  g_autoptr(Run) told = run_new("%s", network);
  g_autoptr(Run) learned = run_new("%s; link.interference_covariance=estimated", network);
  CHECK_BETWEEN(gmi_mbps(learned) / gmi_mbps(told), 0.9, 1);
  for (guint i = 0; i < told->rows->len; i++)
    CHECK_NEAR(run_row(learned, i)->sinr_db[0], run_row(told, i)->sinr_db[0], 1e-3);
}

/* The rate that the LLRs claim is the one that they have, though the noise now follows the channel. */
TEST(pilots_under_distortion_give_honest_llrs) {
  const char *link = "drops=30; slots=1; carrier={prbs: 8, evm_pct: 10}; antennas={tx: 2, rx: 2}; "
                     "channel={model: tdlc300, snr_db: 35}; mcs={table: nr2, index: 27}; link.precoder=identity";
  g_autoptr(Run) known = run_new("%s", link);
  g_autoptr(Run) estimated = run_new("%s; link.estimation=lmmse", link);
  CHECK_BETWEEN(gmi_mbps(estimated) / gmi_mbps(known), 0.85, 0.99);
  CHECK_NEAR(run_mbps(estimated, &estimated->total, SL_COUNT_EMPIRICAL_BITS) / gmi_mbps(estimated), 1, 0.02);
}

TEST(the_abstract_link_loses_as_much_to_estimation_as_real_bits) {
  const char *const cases[] = {
      "link.estimation=ls; channel.snr_db=5",
      "link.estimation=lmmse; channel={snr_db: 25, model: tdlc300}; carrier.dmrs=type1",
      "link={estimation: ls, layers: 2}; channel.snr_db=15; carrier={dmrs: type1, dmrs_cdm_groups: 1}",
      "link={estimation: lmmse, interference_covariance: estimated}; carrier={dmrs: type1, evm_pct: 10}"};
  const char *common = "drops=6; slots=150; carrier.prbs=6";
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Run) real = run_new("%s; %s", common, cases[i]);
    g_autoptr(Run) abstract = run_new("%s; %s; link.fidelity=abstract", common, cases[i]);
    CHECK_NEAR(run_throughput(abstract) / run_throughput(real), 1, 0.03);
  }
}

TEST(what_type1_and_irc_cannot_do_is_refused_by_name) {
  const char *const cases[][2] = {
      {"carrier={dmrs: type1, dmrs_cdm_groups: 1}", "carrier.dmrs: 4 layers need as many ports"},
      {"carrier.dmrs=type1; antennas={tx: 8, rx: 8}; link.layers=5", "carrier.dmrs: 5 layers need as many ports"},
      {"carrier={dmrs: type1, dmrs_cdm_groups: 1, dmrs_length: 2}", "carrier.dmrs_length: double-symbol"},
      {"carrier={dmrs: type1, data_symbols: 9, dmrs_symbols: 4}", "type1 has no pattern of 4 in a PDSCH of 9"},
      {"carrier={dmrs: type1, dmrs_symbols: 0}", "type1 has no pattern of 0"},
      {"carrier.dmrs=type1; link={estimation: ls, precoder_subcarriers: 6}", "must be whole PRBs"},
      {"carrier.dmrs=type1; antennas.tx=8; users=2; scheduler.access=slnr", "slnr needs a DM-RS port for each layer"},
      {"link={interference_covariance: estimated, estimation: ls}", "set link.estimation to lmmse"},
      {"link={interference_covariance: estimated, estimation: lmmse, precoder_subcarriers: 4}",
       "link.interference_covariance: it needs 12 pilot REs"}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *refusal = run_refusal(cases[i][0]);
    CHECK_CONTAINS(refusal, cases[i][1]);
  }
}

/* Whitening the other cells before estimating would bend the channel away from the estimator's prior. */
TEST(in_a_network_the_llrs_of_an_estimated_channel_are_not_overconfident) {
  const char *network = "network.sites=1; users=3; carrier.prbs=4; drops=8; slots=20; channel.model=tdlc300; "
                        "link={estimation: lmmse, layers: 2}";
  g_autoptr(Run) real = run_new("%s", network);
  g_autoptr(Run) abstract = run_new("%s; link.fidelity=abstract", network);
  CHECK_NEAR(real->total.count[SL_COUNT_EMPIRICAL_BITS] / real->total.count[SL_COUNT_GMI_BITS], 1, 0.02);
  CHECK_NEAR(run_throughput(abstract) / run_throughput(real), 1, 0.03);
}
