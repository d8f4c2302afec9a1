/* Recorded channels in whole runs. */
#include "results/replay.h"
#include "sim/run.h"
#include "support/npy.h"
#include "support/program.h"
#include "support/scenario.h"

#define SISO "carrier.prbs=4; antennas={tx: 1, rx: 1}; "

/* Two paths 1.5 microseconds apart. */
static void write_two_paths(const char *folder, double gain, double common_ns) {
  double complex h[48];
  for (int k = 0; k < 48; k++) {
    const double complex radians_per_ns = -2e-9 * G_PI * I * 30e3 * k;
    h[k] = gain * cexp(radians_per_ns * common_ns) * (0.8 + 0.6 * cexp(radians_per_ns * 1500));
  }
  test_npy_write(folder, (TestNpyShape){1, 48, 1, 1}, h);
}

static double information_mbps(const char *folder, const char *settings) {
  g_autoptr(Run) run = run_new(SISO "slots=20; mcs.index=27; channel.model=%s/h.npy; %s", folder, settings);
  return run_mbps(run, &run->total, SL_COUNT_EMPIRICAL_BITS);
}

TEST(estimators_follow_a_recording_whatever_its_delay_and_level) {
  g_autoptr(TestFolder) folder = test_folder_new();
  write_two_paths(folder, 1, 0);
  const double ideal = information_mbps(folder, "link.estimation=ideal");
  const double ls = information_mbps(folder, "link.estimation=ls");
  CHECK_BETWEEN(ls / ideal, 0.85, 1);
  CHECK_BETWEEN(information_mbps(folder, "link.estimation=lmmse") / ideal, 0.97, 1.005);
  write_two_paths(folder, 1e-9, 5000);
  CHECK_NEAR(information_mbps(folder, "channel.normalise=true; link.estimation=ls") / ls, 1, 0.01);
  CHECK_BETWEEN(information_mbps(folder, "channel.normalise=true; link.estimation=lmmse") / ideal, 0.97, 1.005);
}

TEST(a_huge_gain_needs_normalising) {
  g_autoptr(TestFolder) folder = test_folder_new();
  write_two_paths(folder, 1e30, 0);
  g_autofree char *settings = g_strdup_printf(SISO "channel.model=%s/h.npy", folder);
  g_autofree char *refusal = run_refusal(settings);
  CHECK_CONTAINS(refusal, "above 1e6; channel.normalise");
  CHECK_BETWEEN(information_mbps(folder, "channel.normalise=true"), 5, 9);
}

enum { NUMBERED_SLOTS = 24 };

/* Slot n of the recording has a gain of n dB, so the time series shows which slot each transmission met. */
static double counted_replays(const Run *run) {
  double times[NUMBERED_SLOTS] = {0};
  for (guint row = 0; row < run->rows->len; row++)
    times[lround(run_row(run, row)->sinr_db[0] - 20)]++;
  double pairs = 0;
  for (int slot = 0; slot < NUMBERED_SLOTS; slot++)
    pairs += times[slot] * times[slot];
  return pairs / run->rows->len;
}

static double predicted_replays(const char *settings) {
  g_auto(GStrv) overrides = g_strsplit(settings, "; ", -1);
  SlScenario *scenario = test_scenario("", "test", (const char *const *)overrides, NULL);
  SlPoint *point = sl_point_new(scenario, 0);
  SlReplay replay = sl_replay_of_all(&point->settings, 0);
  for (uint32_t drop = 0; drop < point->drops; drop++)
    sl_replay_add_drop(&replay);
  sl_point_free(point);
  sl_scenario_free(scenario);
  return sl_replay_factor(&replay);
}

TEST(replays_are_counted_as_the_drops_make_them) {
  const uint32_t cases[][4] = {/* users, drops, warm-up, slots */
                               {1, 6, 0, 4},  {1, 7, 0, 4}, {1, 30, 0, 1}, {1, 5, 22, 2}, {1, 9, 19, 2},
                               {1, 3, 3, 55}, {2, 3, 0, 4}, {2, 5, 1, 4},  {3, 7, 2, 11}};
  g_autoptr(TestFolder) folder = test_folder_new();
  double complex h[NUMBERED_SLOTS];
  for (int slot = 0; slot < NUMBERED_SLOTS; slot++)
    h[slot] = pow(10, slot / 20.0);
  test_npy_write(folder, (TestNpyShape){NUMBERED_SLOTS, 1, 1, 1}, h);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *settings =
        g_strdup_printf("carrier.prbs=%u; antennas={tx: 1, rx: 1}; channel={model: %s/h.npy, snr_db: 20}; mcs.index=0; "
                        "scheduler={access: fdma, group_prbs: 1}; users=%u; drops=%u; warmup_slots=%u; slots=%u",
                        cases[i][0], folder, cases[i][0], cases[i][1], cases[i][2], cases[i][3]);
    g_autoptr(Run) run = run_new("%s", settings);
    CHECK_EQUAL(run->rows->len, cases[i][0] * cases[i][1] * cases[i][3]);
    CHECK_NEAR(predicted_replays(settings), counted_replays(run), 1e-12);
  }
}

static TestRun *run_within(const char *folder, const char *limits) {
  const TestLaunch launch = {.folder = folder, .before = limits};
  return test_program_wait(test_program_start(&launch, "run s.yaml --threads 1 --force --out out"));
}

/* Sanitizers reserve more address space than any limit allows. */
TEST(a_recording_runs_within_limits_or_says_why_not) {
  enum { SLOTS = 1 << 20 }; /* 16 MiB */
  g_autoptr(TestFolder) folder = test_folder_new();
  g_autofree double complex *h = g_new0(double complex, SLOTS);
  h[0] = 1;
  test_npy_write(folder, (TestNpyShape){SLOTS, 1, 1, 1}, h);
  test_file_write(folder, "s.yaml",
                  "{drops: 1, slots: 1, antennas: {tx: 1, rx: 1}, channel.model: h.npy, link.estimation: lmmse}");
  g_autoptr(TestRun) no_disk = run_within(folder, "ulimit -f 2000; exec");
  CHECK_STATUS(no_disk, 0);
#ifndef __SANITIZE_ADDRESS__
  g_autoptr(TestRun) little_memory = run_within(folder, "ulimit -v 150000; exec");
  CHECK_STATUS(little_memory, 0);
  g_autoptr(TestRun) neither = run_within(folder, "ulimit -f 2000; ulimit -d 15000; exec");
  CHECK_STATUS(neither, 2);
  CHECK_CONTAINS(neither->err, "no room for a private copy of its 17 MB");
#endif
}
