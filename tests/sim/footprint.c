#include "sim/footprint.h"

#include <malloc.h>

#include "sim/run.h"
#include "support/scenario.h"

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
#endif

static double heap_bytes(void) {
#ifdef __SANITIZE_ADDRESS__
  return (double)__sanitizer_get_current_allocated_bytes();
#else
  const struct mallinfo2 heap = mallinfo2();
  return (double)(heap.uordblks + heap.hblkhd);
#endif
}

/* The estimate over what a drop leaves on the heap, whose buffers only grow. 0 if the settings are refused. */
static double overestimate(const char *settings) {
  g_auto(GStrv) overrides = g_strsplit(settings, "; ", -1);
  SlScenario *scenario = test_scenario("", "test", (const char *const *)overrides, NULL);
  if (!scenario)
    return 0;
  SlPoint *point = sl_point_new(scenario, 0);
  g_autofree SlTally *tallies = g_new(SlTally, point->settings.user_count);
  const double before = heap_bytes();
  SlSim *sim = sl_sim_new(&point->settings);
  sl_sim_run_drop(sim, 0, NULL, tallies);
  const double taken = heap_bytes() - before;
  const SlFootprint footprint = sl_footprint(&point->settings);
  sl_sim_free(sim);
  sl_point_free(point);
  sl_scenario_free(scenario);
  return sl_footprint_bytes(&footprint) / taken;
}

TEST(no_random_scenario_takes_more_memory_than_estimated) {
  SlRandom random = test_random(4);
  for (guint64 left = run_trials(12); left > 0;) {
    g_autofree char *small = run_random_settings(&random);
    g_autofree char *settings =
        g_strdup_printf("%s; carrier.prbs=%u; antennas.tx=%u; users=%u", small, 24U << sl_random_u64(&random) % 3,
                        2U << sl_random_u64(&random) % 5, 1U << sl_random_u64(&random) % 5);
    const double ratio = overestimate(settings);
    left -= ratio > 0;
    if (ratio > 0 && !CHECK_BETWEEN(ratio, 1, HUGE_VAL))
      printf("\n%s\n", settings);
  }
}

/* An estimate that is far too high would refuse runs that fit. */
TEST(the_estimate_is_close_where_one_use_of_memory_dominates) {
  const char *const cases[] = {
      "users=150; antennas={tx: 32, rx: 4}; link.fidelity=abstract; slots=1",
      "users=40; antennas={tx: 32, rx: 4}; link={fidelity: abstract, precoder_subcarriers: 1}; channel.model=rayleigh; "
      "slots=44; srs.period_slots=1",
      "users=8; link.fidelity=abstract; carrier.prbs=1; slots=1100; "
      "traffic={model: cbr, rate_mbps: 100, packet_bytes: 50, queue_packets: 1000000}",
      "network.sites=7; link.fidelity=abstract; slots=12",
      "carrier.prbs=100; channel.snr_db=-5; mcs.index=27; harq.feedback_slots=8; slots=9; link.decoder_iterations=1",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    CHECK_BETWEEN(overestimate(cases[i]), 1, 1.4);
}
