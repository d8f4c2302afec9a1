#include "sim/run.h"
#include "support/scenario.h"

static SlScenario *load(const char *settings, GError **error) {
  g_auto(GStrv) overrides = g_strsplit(settings, "; ", -1);
  return test_scenario("drops: 1", "test", (const char *const *)overrides, error);
}

char *run_refusal(const char *settings) {
  g_autoptr(GError) error = NULL;
  SlScenario *scenario = load(settings, &error);
  g_clear_pointer(&scenario, sl_scenario_free);
  return error ? g_strdup(error->message) : NULL;
}

static void keep_row(void *rows, const SlTransmission *transmission) {
  g_array_append_vals(rows, transmission, 1);
}

Run *run_new(const char *settings, ...) {
  va_list arguments;
  va_start(arguments, settings);
  g_autofree char *text = g_strdup_vprintf(settings, arguments);
  va_end(arguments);
  g_autoptr(GError) error = NULL;
  SlScenario *scenario = load(text, &error);
  g_assert_no_error(error);
  SlPoint *point = sl_point_new(scenario, 0);
  const uint32_t users = point->settings.user_count;
  Run *run = g_new(Run, 1);
  *run = (Run){.user_count = users,
               .users = g_new0(SlTally, users),
               .seconds = point->drops * point->settings.slots * sl_carrier_slot_s(&point->settings.carrier),
               .rows = g_array_new(FALSE, FALSE, sizeof(SlTransmission))};
  SlTally *tallies = g_new(SlTally, users);
  SlSim *sim = sl_sim_new(&point->settings);
  for (uint32_t drop = 0; drop < point->drops; drop++) {
    sl_sim_run_drop(sim, drop, &(SlObserver){.transmission = keep_row, .context = run->rows}, tallies);
    for (uint32_t user = 0; user < users; user++) {
      sl_tally_add(&run->users[user], &tallies[user]);
      sl_tally_add(&run->total, &tallies[user]);
    }
  }
  g_free(tallies);
  sl_sim_free(sim);
  sl_point_free(point);
  sl_scenario_free(scenario);
  return run;
}

void run_free(Run *run) {
  g_array_unref(run->rows);
  g_free(run->users);
  g_free(run);
}

static const char *const choices[] = {
    "carrier.prbs|1|2|3|7",
    "carrier.data_symbols|1|5|12",
    "carrier.dmrs|combs|combs|type1",
    "carrier.dmrs_cdm_groups|1|2|2",
    "carrier.dmrs_length|1|1|1|2",
    "carrier.subcarrier_spacing_khz|15|30|120",
    "carrier.tdd_pattern|none|none|DDDSU|UD",
    "antennas.tx|1|2|3|8|13|16",
    "antennas.rx|1|2|4|8",
    "channel.model|awgn|rayleigh|tdl-a|tdl-d|tdlc300",
    "channel.snr_db|-100|-5|10|25|100|150",
    "channel.doppler_hz|0|11|300",
    "channel.rx_correlation|0|0.9|1",
    "channel.tx_correlation|0|0|1",
    "link.layers|1|2|3|adaptive|adaptive",
    "link.precoder|bgmd|ucd|gmd|svd|identity|type1|type1|random",
    "link.precoder_subcarriers|1|5|12|12|24|all",
    "link.power_loading|equal|waterfilling",
    "link.detector|map|mmse",
    "link.receiver|cb-sic|cb-sic|hard-sic|ordered-sic|genie-sic|linear|sphere",
    "link.sphere_max_nodes|100",
    "link.mcs_per_layer|false|false|true",
    "link.matcher|ccdm|ccdm|ess",
    "link.estimation|ideal|ideal|ls|lmmse|lmmse",
    "link.interference_covariance|ideal|ideal|ideal|ideal|estimated",
    "link.fidelity|bit-true|abstract|abstract",
    "mcs.table|ps|ps|nr1|nr3|nr4",
    "mcs.index|adaptive|adaptive|5|20",
    "srs|{period_slots: 1, delay_slots: 0}|{period_slots: 9, delay_slots: 4, snr_db: 5}",
    "srs.prediction|none|wiener",
    "adaptation.rule|olla|olla|max-throughput|genie",
    "cqi|{period_slots: 1, delay_slots: 0}|{period_slots: 1, delay_slots: 7}|{period_slots: 6}",
    "cqi.table|ideal|ideal|ideal|1|3",
    "cqi.subband_prbs|none|4",
    "carrier.evm_pct|0|0|4",
    "harq.processes|1|16",
    "harq.feedback_slots|1|1|4",
    "harq.max_transmissions|1|4|6",
    "harq.combining|chase|incremental",
    "users|1|2|5",
    "scheduler.policy|round-robin|proportional-fair|max-rate",
    "scheduler.access|tdma|fdma|slnr",
    "scheduler.pairing|in-order|greedy",
    "scheduler.group_prbs|1|2",
    "traffic.model|full-buffer|cbr|ftp",
    "traffic.rate_mbps|1|10",
    "traffic.packet_bytes|40|900",
    "traffic.queue_packets|3|1000",
    "network.sites|none|none|none|1",
    "warmup_slots|0|3",
    NULL,
};

char *run_choose(SlRandom *random, const char *first, const char *const *lines) {
  GString *text = g_string_new(first);
  for (; *lines; lines++) {
    g_auto(GStrv) parts = g_strsplit(*lines, "|", -1);
    g_string_append_printf(text, "; %s=%s", parts[0], parts[1 + sl_random_u64(random) % (g_strv_length(parts) - 1)]);
  }
  return g_string_free(text, FALSE);
}

guint64 run_trials(guint64 usual) {
  const char *asked = g_getenv("SHAPELINK_TEST_SCENARIOS");
  return asked ? g_ascii_strtoull(asked, NULL, 10) : usual;
}

char *run_random_settings(SlRandom *random) {
  return run_choose(random, "drops=2; slots=8", choices);
}
