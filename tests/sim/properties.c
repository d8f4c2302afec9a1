/* What holds for every valid scenario. */
#include "sim/run.h"
#include "support/scenario.h"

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
  for (guint64 left = run_trials(60); left > 0;) {
    g_autofree char *settings = run_random_settings(&random);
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
    g_autofree char *settings = run_random_settings(&random);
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
