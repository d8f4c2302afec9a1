/* How often the intervals hold the truth, on flat Rayleigh fading. A slot whose gain is g is in outage when
 * g SNR < 1, so the BLER is exactly 1 - exp(-1 / SNR). Each test prints its shares, which docs/results.md lists. */
#include <complex.h>
#include <math.h>
#include <stdio.h>

#include "base/units.h"
#include "results/threshold.h"
#include "support/npy.h"
#include "support/results.h"
#include "support/test.h"

enum { TRIALS = 1000, WAVES = 8, MOST_SLOTS = 100, BLOCK_BITS = 10000, SNRS = 12 };

typedef struct {
  uint32_t drops, slots;
  double doppler_hz; /* at 2000, the slots are drawn independently */
  double bler;
  double most_coverage;
} Case;

static SlScenario *scenario_of(const Case *test) {
  g_autofree char *yaml =
      g_strdup_printf("slots: %u\nchannel: {model: rayleigh, doppler_hz: %d}\n", test->slots, (int)test->doppler_hz);
  return fixture_scenario(yaml);
}

/* Waves of Gaussian amplitude from evenly spread directions: exactly Rayleigh, and correlated as Jakes has it. */
static void draw_gains(const Case *test, SlRandom *random, double *gains) {
  if (test->slots == 1 || test->doppler_hz >= 2000) {
    for (uint32_t slot = 0; slot < test->slots; slot++)
      gains[slot] = -log(sl_random_uniform(random));
    return;
  }
  double complex sums[MOST_SLOTS] = {0};
  for (int wave = 0; wave < WAVES; wave++) {
    const double power = -log(sl_random_uniform(random)) / WAVES;
    double complex value = sqrt(power) * cexp(2 * G_PI * I * sl_random_uniform(random));
    const double complex turn = cexp(2 * G_PI * I * test->doppler_hz * 0.5e-3 * cos(G_PI * (wave + 0.5) / WAVES));
    for (uint32_t slot = 0; slot < test->slots; slot++, value *= turn)
      sums[slot] += value;
  }
  for (uint32_t slot = 0; slot < test->slots; slot++)
    gains[slot] = creal(sums[slot] * conj(sums[slot]));
}

static double outages(const double *gains, uint32_t slots, double snr) {
  uint32_t count = 0;
  for (uint32_t slot = 0; slot < slots; slot++)
    count += gains[slot] * snr < 1;
  return count;
}

static double snr_for(double bler) {
  return -1 / log1p(-bler);
}

static bool covers(const SlSummary *summary, SlColumn column, double truth) {
  return summary->value[column + 1] <= truth && truth <= summary->value[column + 2];
}

/* 95% less three standard errors of the share. */
static void check_coverage(const Case *test, const char *what, int covered) {
  printf("\n    %u drops of %u slots, %g Hz, BLER %g: %s %.1f%%", test->drops, test->slots, test->doppler_hz,
         test->bler, what, 100.0 * covered / TRIALS);
  CHECK_BETWEEN((double)covered / TRIALS, 0.929, test->most_coverage);
}

TEST(bler_and_throughput_intervals_cover_rayleigh_outage) {
  static const Case cases[] = {
      {200, 1, 0, 0.1, 0.98},   {200, 1, 0, 0.01, 1},   {10, 100, 2000, 0.1, 0.98}, {10, 100, 110, 0.1, 0.98},
      {30, 100, 11, 0.1, 0.98}, {30, 100, 11, 0.01, 1}, {30, 100, 1, 0.1, 0.98},    {3, 100, 11, 0.1, 1},
  };
  SlRandom random = test_random(1);
  for (const Case *test = cases; test < cases + G_N_ELEMENTS(cases); test++) {
    SlScenario *scenario = scenario_of(test);
    SlPoint *point = sl_point_new(scenario, 0);
    int blers = 0, throughputs = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      SlAccumulator *accumulator = sl_accumulator_new(&point->settings);
      SlTally tally = {{[SL_COUNT_SENT] = test->slots, [SL_COUNT_PRBS] = 48 * test->slots}};
      for (uint32_t drop = 0; drop < test->drops; drop++) {
        double gains[MOST_SLOTS];
        draw_gains(test, &random, gains);
        tally.count[SL_COUNT_FAILED] = outages(gains, test->slots, snr_for(test->bler));
        tally.count[SL_COUNT_DELIVERED_BITS] = BLOCK_BITS * (test->slots - tally.count[SL_COUNT_FAILED]);
        sl_accumulator_add_drop(accumulator, &tally);
      }
      const SlSummary summary = sl_accumulator_summary(accumulator);
      blers += covers(&summary, SL_COLUMN_BLER, test->bler);
      throughputs += covers(&summary, SL_COLUMN_THROUGHPUT_MBPS, (1 - test->bler) * BLOCK_BITS / 500);
      sl_accumulator_free(accumulator);
    }
    check_coverage(test, "BLER", blers);
    check_coverage(test, "throughput", throughputs);
    sl_point_free(point);
    sl_scenario_free(scenario);
  }
}

/* The truth is that of the fading which the recording is a sample of, so each trial has a recording of its own. */
static SlSummary replay(const SlPoint *point, uint32_t length, double bler, SlRandom *random) {
  const SlSettings *settings = &point->settings;
  g_autofree bool *failed = g_new(bool, length);
  for (uint32_t slot = 0; slot < length; slot++)
    failed[slot] = sl_random_uniform(random) < bler;
  SlAccumulator *accumulator = sl_accumulator_new(settings);
  SlTally tally = {{[SL_COUNT_SENT] = settings->slots, [SL_COUNT_PRBS] = 48 * settings->slots}};
  for (uint32_t drop = 0; drop < point->drops; drop++) {
    const uint32_t first = drop * (settings->warmup_slots + settings->slots) + settings->warmup_slots;
    tally.count[SL_COUNT_FAILED] = 0;
    for (uint32_t slot = first; slot < first + settings->slots; slot++)
      tally.count[SL_COUNT_FAILED] += failed[slot % length];
    tally.count[SL_COUNT_DELIVERED_BITS] = BLOCK_BITS * (settings->slots - tally.count[SL_COUNT_FAILED]);
    sl_accumulator_add_drop(accumulator, &tally);
  }
  const SlSummary summary = sl_accumulator_summary(accumulator);
  sl_accumulator_free(accumulator);
  return summary;
}

TEST(intervals_cover_outage_on_a_replayed_recording) {
  static const struct {
    uint32_t length, warmup_slots;
    Case is;
  } cases[] = {{20, 0, {200, 1, 2000, 0.225, 0.99}},
               {100, 0, {150, 1, 2000, 0.225, 0.98}},
               {500, 0, {100, 25, 2000, 0.1, 0.98}},
               {1000, 30, {100, 20, 2000, 0.1, 0.98}}};
  static double complex entries[1000] = {1};
  SlRandom random = test_random(4);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const Case *test = &cases[i].is;
    g_autoptr(SlRecording) recording = test_npy_recording((TestNpyShape){cases[i].length, 1, 1, 1}, entries);
    SlScenario *scenario = scenario_of(test);
    SlPoint *drawn = sl_point_new(scenario, 0);
    SlUserSettings user = drawn->settings.users[0];
    user.channel.model = &(SlChannelModel){.kind = SL_CHANNEL_RECORDED, .recording = recording};
    SlPoint point = {.drops = test->drops, .settings = drawn->settings};
    point.settings.warmup_slots = cases[i].warmup_slots;
    point.settings.users = &user;
    int blers = 0, throughputs = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      const SlSummary summary = replay(&point, cases[i].length, test->bler, &random);
      blers += covers(&summary, SL_COLUMN_BLER, test->bler);
      throughputs += covers(&summary, SL_COLUMN_THROUGHPUT_MBPS, (1 - test->bler) * BLOCK_BITS / 500);
    }
    check_coverage(test, "replayed BLER", blers);
    check_coverage(test, "replayed throughput", throughputs);
    sl_point_free(drawn);
    sl_scenario_free(scenario);
  }
}

/* A rate that follows the channel has the mean E ln(1 + g) = e E1(1), which is Gompertz's constant. */
TEST(the_mean_interval_covers_an_adaptive_rate) {
  const Case test = {10, 100, 110, 0, 0.98};
  SlRandom random = test_random(2);
  int covered = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    SlRatio ratio = {0};
    for (uint32_t drop = 0; drop < test.drops; drop++) {
      double gains[MOST_SLOTS], nats = 0;
      draw_gains(&test, &random, gains);
      for (uint32_t slot = 0; slot < test.slots; slot++)
        nats += log1p(gains[slot]);
      sl_ratio_add(&ratio, nats, test.slots);
    }
    const SlEstimate rate = sl_ratio_mean(&ratio);
    covered += rate.low <= 0.596347362 && 0.596347362 <= rate.high;
  }
  check_coverage(&test, "adaptive rate", covered);
}

/* Every SNR meets the same gains, as in a run. */
static SlEstimate threshold_of(const Case *test, SlRandom *random) {
  SlRatio ratios[SNRS] = {0};
  double snrs[SNRS];
  for (int i = 0; i < SNRS; i++)
    snrs[i] = sl_from_db(3.0 * i);
  for (uint32_t drop = 0; drop < test->drops; drop++) {
    double gains[MOST_SLOTS];
    draw_gains(test, random, gains);
    for (int i = 0; i < SNRS; i++)
      sl_ratio_add(&ratios[i], outages(gains, test->slots, snrs[i]), test->slots);
  }
  SlBlerPoint points[SNRS];
  const double looks = 1 + test->doppler_hz * test->slots * 0.5e-3;
  for (int i = 0; i < SNRS; i++)
    points[i] = (SlBlerPoint){3.0 * i, ratios[i].whole, sl_ratio_proportion(&ratios[i], looks)};
  return sl_threshold_find(points, SNRS, test->bler);
}

TEST(threshold_intervals_cover_rayleigh_outage) {
  static const Case cases[] = {
      {300, 1, 0, 0.1, 0.985}, {2000, 1, 0, 0.01, 0.985}, {30, 100, 11, 0.1, 0.985}, {20, 100, 110, 0.01, 0.985}};
  SlRandom random = test_random(3);
  for (const Case *test = cases; test < cases + G_N_ELEMENTS(cases); test++) {
    const double truth_db = sl_to_db(snr_for(test->bler));
    int covered = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      const SlEstimate snr_db = threshold_of(test, &random);
      covered += snr_db.low <= truth_db && truth_db <= snr_db.high;
    }
    check_coverage(test, "threshold", covered);
  }
}
