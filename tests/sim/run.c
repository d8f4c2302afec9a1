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
