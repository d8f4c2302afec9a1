#include "design/selection.h"

#include <math.h>

#include "link/format.h"
#include "sim/sim.h"
#include "support/scenario.h"
#include "support/test.h"

enum { BLOCKS = 300, ALLOWED_ERRORS = 30 };

/* Sends every block, with none of the selection's short cuts. */
static double count_errors(SlSettings settings, SlMcs mcs, double snr_db) {
  SlMcsTable table = {1, {mcs}};
  SlUserSettings user = settings.users[0];
  user.mcs = (SlMcsSettings){&table, SL_MCS_ADAPTIVE};
  user.snr_db = snr_db;
  settings.users = &user;
  SlSim *sim = sl_sim_new(&settings);
  double errors = 0;
  for (uint32_t drop = 0; drop < BLOCKS; drop++) {
    SlTally tally;
    sl_sim_run_drop(sim, drop, NULL, &tally);
    errors += tally.count[SL_COUNT_FAILED];
  }
  sl_sim_free(sim);
  return errors;
}

TEST(the_winner_is_what_sending_every_block_finds) {
  SlScenario *scenario = test_scenario(
      "{slots: 1, carrier: {prbs: 4}, antennas: {tx: 1, rx: 2}, channel: {model: rayleigh}}", "test", NULL, NULL);
  SlPoint *point = sl_point_new(scenario, 0);
  SlFormatKey key = sl_format_key(&point->settings.carrier, &point->settings.users->link, 4, 1);
  key.mcs = (SlMcs){.qm = 10, .code_rate = 0.3};
  g_autoptr(GArray) rates = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), (double[]){0.75, 0.9}, 2);
  g_autoptr(GArray) candidates = sl_candidates_new(&key, rates);
  SlSelectionMeter meter = {0};
  const SlSelectedMcs selected = sl_select_mcs(&point->settings, BLOCKS, candidates, &meter);
  CHECK(sl_mcs_is_shaped(&selected.best.mcs));
  CHECK(selected.snr_db.value < selected.reference_snr_db - 1);
  CHECK_BETWEEN(meter.simulated_blocks, BLOCKS, 8 * BLOCKS);

  /* One block either way, for a decoder that is not quite monotonic in the SNR. */
  CHECK_NEAR(count_errors(point->settings, selected.best.mcs, selected.snr_db.value), ALLOWED_ERRORS, 1);
  CHECK_NEAR(count_errors(point->settings, key.mcs, selected.reference_snr_db), ALLOWED_ERRORS, 1);
  /* The 2.5% and 97.5% quantiles of the binomial distribution are 20 and 41. */
  CHECK_NEAR(count_errors(point->settings, selected.best.mcs, selected.snr_db.low), 40, 1);
  CHECK_NEAR(count_errors(point->settings, selected.best.mcs, selected.snr_db.high), 19, 1);
  for (guint i = 0; i < candidates->len; i++)
    CHECK(count_errors(point->settings, g_array_index(candidates, SlCandidateMcs, i).mcs,
                       selected.snr_db.value - 0.02) >= ALLOWED_ERRORS);
  sl_point_free(point);
  sl_scenario_free(scenario);
}
