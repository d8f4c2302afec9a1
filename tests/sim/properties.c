/* What holds for every valid scenario. */
#include "sim/run.h"
#include "support/scenario.h"

/* Each line is a key and its choices. */
static const char *const choices[] = {
    "carrier.prbs|1|2|3|7",
    "carrier.data_symbols|1|5|12",
    "carrier.subcarrier_spacing_khz|15|30|120",
    "carrier.tdd_pattern|none|none|DDDSU|UD",
    "antennas.tx|1|2|3|8|13",
    "antennas.rx|1|2|4|8",
    "channel.model|awgn|rayleigh|tdl-a|tdl-d|tdlc300",
    "channel.snr_db|-100|-5|10|25|100|150",
    "channel.doppler_hz|0|11|300",
    "channel.rx_correlation|0|0.9|1",
    "channel.tx_correlation|0|0|1",
    "link.layers|1|2|3|adaptive|adaptive",
    "link.precoder|bgmd|ucd|gmd|svd|identity",
    "link.precoder_subcarriers|1|5|12|12|24|all",
    "link.power_loading|equal|waterfilling",
    "link.detector|map|mmse",
    "link.receiver|cb-sic|cb-sic|hard-sic|ordered-sic|genie-sic|linear|sphere",
    "link.sphere_max_nodes|100",
    "link.matcher|ccdm|ccdm|ess",
    "link.estimation|ideal|ideal|ls|lmmse",
    "link.fidelity|bit-true|abstract|abstract",
    "mcs.table|ps|ps|nr1|nr3|nr4",
    "mcs.index|adaptive|adaptive|5|20",
    "srs|{period_slots: 1, delay_slots: 0}|{period_slots: 9, delay_slots: 4, snr_db: 5}",
    "cqi|{period_slots: 1, delay_slots: 0}|{period_slots: 1, delay_slots: 7}|{period_slots: 6}",
    "harq.processes|1|16",
    "harq.feedback_slots|1|1|4",
    "harq.max_transmissions|1|4|6",
    "harq.combining|chase|incremental",
    "users|1|2|5",
    "scheduler.policy|round-robin|proportional-fair|max-rate",
    "scheduler.access|tdma|fdma|slnr",
    "scheduler.group_prbs|1|2",
    "traffic.model|full-buffer|cbr|ftp",
    "traffic.rate_mbps|1|10",
    "traffic.packet_bytes|40|900",
    "traffic.queue_packets|3|1000",
    "network.sites|none|none|none|1",
    "warmup_slots|0|3",
};

static char *random_settings(SlRandom *random) {
  GString *text = g_string_new("drops=2; slots=8");
  for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
    g_auto(GStrv) parts = g_strsplit(choices[i], "|", -1);
    g_string_append_printf(text, "; %s=%s", parts[0], parts[1 + sl_random_u64(random) % (g_strv_length(parts) - 1)]);
  }
  return g_string_free(text, FALSE);
}

static bool accounts_add_up(const Run *run) {
  bool held = true;
  for (uint32_t user = 0; user < run->user_count; user++) {
    const double *count = run->users[user].count;
    double delivered = 0;
    for (guint i = 0; i < run->rows->len; i++)
      delivered += run_row(run, i)->user == user ? run_row(run, i)->delivered_bits : 0;
    held &= CHECK_EQUAL(count[SL_COUNT_DELIVERED_BITS], delivered);
    if (count[SL_COUNT_OFFERED_BITS] > 0)
      held &= CHECK_EQUAL(count[SL_COUNT_OFFERED_BITS],
                          delivered + count[SL_COUNT_DROPPED_BITS] + count[SL_COUNT_QUEUED_BITS]);
  }
  return held;
}

static bool all_is_finite(const Run *run) {
  double sum = 0;
  for (uint32_t i = 0; i < SL_COUNT_END; i++)
    sum += run->total.count[i];
  for (guint i = 0; i < run->rows->len; i++)
    for (uint32_t layer = 0; layer < run_row(run, i)->layers; layer++)
      sum += run_row(run, i)->sinr_db[layer] + run_row(run, i)->olla_offset_db;
  return CHECK(isfinite(sum));
}

TEST(random_scenarios_stay_finite_and_their_bits_add_up) {
  SlRandom random = test_random(2);
  const char *asked = g_getenv("SHAPELINK_TEST_SCENARIOS");
  for (guint64 left = asked ? g_ascii_strtoull(asked, NULL, 10) : 60; left > 0;) {
    g_autofree char *settings = random_settings(&random);
    g_autofree char *refusal = run_refusal(settings);
    if (refusal)
      continue;
    left--;
    g_autoptr(Run) run = run_new("%s", settings);
    if (!accounts_add_up(run) || !all_is_finite(run))
      printf("\n%s\n", settings);
  }
}

TEST(a_drop_does_not_depend_on_those_simulated_before_it) {
  SlRandom random = test_random(3);
  for (int left = 25; left > 0;) {
    g_autofree char *settings = random_settings(&random);
    g_auto(GStrv) overrides = g_strsplit(settings, "; ", -1);
    SlScenario *scenario = test_scenario("", "test", (const char *const *)overrides, NULL);
    if (!scenario)
      continue;
    left--;
    SlPoint *point = sl_point_new(scenario, 0);
    const uint32_t users = point->settings.user_count;
    g_autofree SlTally *tallies = g_new(SlTally, 2 * users);
    for (uint32_t used = 0; used < 2; used++) {
      SlSim *sim = sl_sim_new(&point->settings);
      for (uint32_t drop = 7 - used; drop <= 7; drop++)
        sl_sim_run_drop(sim, drop, NULL, tallies + used * users);
      sl_sim_free(sim);
    }
    guint differences = 0;
    for (uint32_t i = 0; i < users * SL_COUNT_END; i++)
      differences += tallies[i % users].count[i / users] != tallies[users + i % users].count[i / users];
    if (!CHECK_EQUAL(differences, 0))
      printf("\n%s\n", settings);
    sl_point_free(point);
    sl_scenario_free(scenario);
  }
}
