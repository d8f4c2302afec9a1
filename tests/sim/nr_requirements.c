/* The PDSCH tests of TS 38.101-4 5.2, as in scenarios/pdsch-requirement.yaml but shorter. */
#include "sim/run.h"

static const char common[] =
    "warmup_slots=8; carrier={prbs: 52, subcarrier_spacing_khz: 15, dmrs: type1, dmrs_cdm_groups: 1, evm_pct: 6}; "
    "antennas={tx: 2, rx: 2}; channel={model: tdla30, doppler_hz: 10}; mcs={table: nr1, index: 4}; "
    "link={layers: 1, precoder: random, precoder_subcarriers: 24, receiver: linear, estimation: lmmse}; "
    "harq={processes: 4, combining: incremental}";

/* The peak is a block in every slot. */
static double share_of_peak(const Run *run) {
  return run_throughput(run) / (1e-3 * run_row(run, 0)->tb_bits);
}

TEST(the_pdsch_requirements_are_met) {
  const char *const tests[] = {
      "carrier.dmrs_symbols=3; channel={model: tdlb100, doppler_hz: 400, snr_db: -0.8}; link.precoder_subcarriers=48",
      "carrier.evm_pct=3; channel.snr_db=24.6; mcs={table: nr2, index: 24}",
      "channel.snr_db=19.4; link.layers=2; mcs.index=19",
      "channel={correlation: medium, snr_db: 17.6}; link={layers: 2, receiver: sphere}; mcs.index=13",
      "carrier.dmrs_cdm_groups=2; antennas={tx: 4, rx: 4}; channel.snr_db=15.6; link.layers=4; mcs.index=13"};
  for (size_t i = 0; i < G_N_ELEMENTS(tests); i++) {
    g_autoptr(Run) run = run_new("%s; drops=12; slots=8; %s", common, tests[i]);
    CHECK_BETWEEN(share_of_peak(run), 0.7, 1);
  }
}

/* Four companies found 70% between these SNRs. The requirements are 2 dB above the upper ones. */
TEST(pdsch_test_1_2_is_within_1_db_of_the_companies_results) {
  const double ranges_db[][2] = {{-2.3, -1.8}, {-5.5, -4.9}};
  for (int i = 0; i < 4; i++) {
    const int end = i % 2;
    g_autoptr(Run) run = run_new("%s; drops=10; slots=300; carrier.prbs=6; antennas.rx=%d; "
                                 "channel={model: tdlc300, doppler_hz: 100, snr_db: %g}",
                                 common, i < 2 ? 2 : 4, ranges_db[i / 2][end] + (end ? 1 : -1));
    CHECK_EQUAL(share_of_peak(run) > 0.7, end);
  }
}
