#include "channel/channel.h"
#include "scenario/scenario.h"
#include "support/npy.h"
#include "support/program.h"
#include "support/test.h"

/* The scenario may name files in the folder. With NULL, there must be no warning. */
static void check_warning(const char *folder, const char *yaml, const char *expected) {
  g_autofree char *path = g_build_filename(folder, "s.yaml", NULL);
  g_autoptr(GError) error = NULL;
  test_file_write(folder, "s.yaml", yaml);
  SlScenario *scenario = sl_scenario_load(path, (const char *const[]){NULL}, &error);
  g_assert_no_error(error);
  const char *const *warnings = sl_scenario_warnings(scenario);
  if (expected)
    CHECK_CONTAINS(warnings[0] ? warnings[0] : yaml, expected);
  else if (!CHECK(!warnings[0]))
    printf("%s\n", warnings[0]);
  sl_scenario_free(scenario);
}

TEST(a_value_in_another_unit_gets_a_warning) {
  static const char *const cases[][2] = {
      {"channel.delay_spread_ns: 300e-9", "were seconds meant"},
      {"channel.delay_spread_ns: 0.3", "were microseconds meant"},
      {"channel.delay_spread_ns: 30000", "beyond the cyclic prefix of 2344 ns"},
      {"{channel.delay_spread_ns: 1000, carrier.subcarrier_spacing_khz: 120}", "beyond the cyclic prefix of 586 ns"},
      {"sweep: {channel.delay_spread_ns: [0, 1, 10, 30, 100, 300, 1000]}", NULL},
      {"network: {sites: 1, downtilt_deg: -12}", "at the sky"},
      {"network: {sites: 1, downtilt_deg: 90}", "0 is the horizon"},
      {"network: {sites: 1, downtilt_deg: 0.21}", "radians"},
      {"{network.sites: 1, sweep: {network.downtilt_deg: [0, 3, 12, 30]}}", NULL},
      {"mcs: {qam: 64, code_rate: 0.9, nu: 2.1}", "not to a constellation of unit power"},
      {"mcs: {qam: 16, code_rate: 0.9, nu: 0.3}", NULL},
      {"cqi.table: 1", "the reports cannot ask for the highest rows"},
      {"cqi.table: 4", "ranks for rates that are never sent"},
      {"cqi.table: 2", NULL},
      {"link: {fidelity: abstract, estimation: ls}", "where ls fails to follow"},
      {"{link: {fidelity: abstract, estimation: lmmse}, carrier.dmrs_symbols: 1, channel.doppler_hz: 100}",
       "pilots at one time only"},
      {"{link: {fidelity: abstract, estimation: lmmse}, channel.doppler_hz: 100}", NULL},
  };
  g_autoptr(TestFolder) folder = test_folder_new();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    check_warning(folder, cases[i][0], cases[i][1]);
}

TEST(no_built_in_model_gets_a_warning) {
  g_autoptr(TestFolder) folder = test_folder_new();
  for (const char *const *name = sl_channel_model_names; *name; name++) {
    g_autofree char *yaml =
        g_strdup_printf("{channel.model: %s, sweep: {carrier.subcarrier_spacing_khz: [15, 30, 60, 120]}}", *name);
    check_warning(folder, yaml, NULL);
  }
}

TEST(a_profile_in_another_unit_gets_a_warning) {
  static const char *const cases[][2] = {
      {"delay_ns,power_db\n0,0\n4e-8,-3\n", "were seconds meant"},
      {"delay_ns,power_db\n0,0\n0.31,-1\n0.71,-9\n", "were microseconds meant"},
      {"delay_us,power_db\n0,0\n310,-1\n", "beyond the cyclic prefix"},
      {"normalized_delay,power_db\n0,0\n310,-1\n", "should have an RMS spread of 1"},
      {"delay_ns,power_db\n0,0.7\n40,0.3\n", "as linear ones do"},
      {"delay_ns,power_db\n9000,0\n9040,-3\n", NULL},
      {"delay_ns,power_db\n9000,1\n9000,1\n", NULL},
  };
  g_autoptr(TestFolder) folder = test_folder_new();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    test_file_write(folder, "p.csv", cases[i][0]);
    check_warning(folder, "channel.model: p.csv", cases[i][1]);
  }
}

TEST(a_weak_or_replayed_recording_gets_a_warning) {
  static const struct {
    double gain;
    uint32_t length;
    const char *keys, *expected;
  } cases[] = {
      {1e-6, 4, "drops: 1, slots: 4", "mean power is -120.0 dB, which adds to channel.snr_db; channel.normalise"},
      {1e-6, 4, "drops: 1, slots: 4, channel.normalise: true", NULL},
      {2, 4, "drops: 1, slots: 4", "mean power is 6.0 dB"},
      {0.9, 4, "drops: 2, slots: 2", NULL},
      {1, 4, "drops: 1, slots: 4, warmup_slots: 9", NULL},
      {1, 4, "drops: 5, slots: 1", "the drops take 5 slots, but the recording has 4"},
      {1, 1, "drops: 5, slots: 1", NULL},
  };
  g_autoptr(TestFolder) folder = test_folder_new();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const double gain = cases[i].gain;
    test_npy_write(folder, (TestNpyShape){cases[i].length, 1, 1, 1}, (double complex[]){gain, -gain, I * gain, gain});
    g_autofree char *yaml = g_strdup_printf("{antennas: {tx: 1, rx: 1}, channel.model: h.npy, %s}", cases[i].keys);
    check_warning(folder, yaml, cases[i].expected);
  }
}
