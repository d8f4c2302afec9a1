/* How often the intervals of gains and percentiles hold the truth, in models where it is known. Each test prints its
 * shares, which docs/gains.md lists. */
#include <math.h>
#include <stdio.h>

#include "base/units.h"
#include "results/gain.h"
#include "results/snr_gain.h"
#include "support/results.h"
#include "support/test.h"

enum { TRIALS = 1000, MOST_POINTS = 64 };

typedef struct {
  int trials, held;
} Coverage;

/* A limit that is not given claims nothing. */
static void count(Coverage *coverage, SlEstimate estimate, double truth) {
  coverage->trials += !isnan(estimate.value);
  coverage->held += !isnan(estimate.value) && !(truth < estimate.low) && !(truth > estimate.high);
}

/* 95% less three standard errors of the share. */
static void check_coverage(const char *what, Coverage coverage, double most) {
  const double share = (double)coverage.held / coverage.trials;
  printf("\n    %s: %.1f%% of %d", what, 100 * share, coverage.trials);
  CHECK(coverage.trials > TRIALS / 2);
  CHECK_BETWEEN(share, 0.95 - 3 * sqrt(0.95 * 0.05 / coverage.trials), most);
}

static void add_drop(SlDropLog *log, double bits, double errors, double blocks) {
  sl_drop_log_add(log, &(SlDropRun){1, {bits, errors}, {1, blocks}});
}

static double rayleigh_db(SlRandom *random) {
  return sl_to_db(-log(sl_random_uniform(random)));
}

/* The mean of log2(1 + SNR g) over Rayleigh fading, by the midpoint rule over its quantiles. */
static double mean_capacity(double snr_db) {
  double sum = 0;
  for (int i = 0; i < 100000; i++)
    sum += log2(1 - sl_from_db(snr_db) * log((i + 0.5) / 100000));
  return sum / 100000;
}

/* A drop of an adaptive link has four fades. The schemes share them, and each adds 3% of scatter of its own. */
static void add_adaptive_drops(SlRandom *random, int drops, const double *snrs_db, SlDropLog **logs, size_t points) {
  for (int drop = 0; drop < drops; drop++) {
    const double fades_db[] = {rayleigh_db(random), rayleigh_db(random), rayleigh_db(random), rayleigh_db(random)};
    for (size_t point = 0; point < points; point++) {
      double bits = 0;
      for (size_t i = 0; i < G_N_ELEMENTS(fades_db); i++)
        bits += log2(1 + sl_from_db(snrs_db[point] + fades_db[i]));
      add_drop(logs[point], bits * (1 + 0.03 * sl_random_normal(random)), 10, 100);
    }
  }
}

TEST(gains_of_an_adaptive_link_are_covered) {
  const double gain_db = 1, snrs_db[] = {0, 5, 10, 15, 20, 10 + gain_db};
  const SlBlerPoint grid[] = {{0}, {5}, {10}, {15}, {20}};
  const double gain_pct = 100 * (mean_capacity(10 + gain_db) / mean_capacity(10) - 1);
  SlRandom random = test_random(1);
  for (int drops = 4; drops <= 400; drops *= 10) {
    Coverage in_percent = {0}, in_db = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
      SlDropLog *logs[G_N_ELEMENTS(snrs_db)];
      for (size_t i = 0; i < G_N_ELEMENTS(logs); i++)
        logs[i] = sl_drop_log_new(0, 4);
      add_adaptive_drops(&random, drops, snrs_db, logs, G_N_ELEMENTS(logs));
      const SlSnrCurve baseline = {5, grid, (const SlDropLog **)logs},
                       own = {1, &grid[2], (const SlDropLog **)&logs[5]};
      count(&in_percent, sl_rate_gain_pct(logs[5], logs[2], SL_RATE_THROUGHPUT), gain_pct);
      count(&in_db, sl_snr_gain_db(&own, 0, &baseline), gain_db);
      for (size_t i = 0; i < G_N_ELEMENTS(logs); i++)
        sl_drop_log_unref(logs[i]);
    }
    printf("\n  %d drops", drops);
    check_coverage("throughput_gain_pct", in_percent, 0.98);
    check_coverage("snr_gain_db", in_db, 0.99);
  }
}

/* A block fails if the SNR, with the fade and with Gaussian luck, is below 0 dB. A scheme is the baseline moved by its
 * gain, with luck of its own, so the gain is the same at every BLER. */
typedef struct {
  const char *name;
  double luck_db, first_db, step_db;
  bool fades;
  int points, drops;
  int stop_errors; /* or 0 */
  double target, most_coverage;
} Waterfall;

typedef struct {
  SlBlerPoint points[MOST_POINTS];
  SlDropLog *logs[MOST_POINTS];
} Curve;

static SlSnrCurve measure(const Waterfall *test, const double *fades_db, double gain_db, SlRandom *random,
                          Curve *curve) {
  g_autofree double *margins_db = g_new(double, test->drops);
  for (int drop = 0; drop < test->drops; drop++)
    margins_db[drop] = fades_db[drop] + gain_db + test->luck_db * sl_random_normal(random);
  for (int point = 0; point < test->points; point++) {
    const double snr_db = test->first_db + point * test->step_db;
    SlDropLog *log = curve->logs[point] = sl_drop_log_new(0, 1);
    double errors = 0;
    for (int drop = 0; drop < test->drops && (!test->stop_errors || errors < test->stop_errors); drop++) {
      const bool failed = snr_db + margins_db[drop] < 0;
      errors += failed;
      add_drop(log, !failed, failed, 1);
    }
    curve->points[point] = (SlBlerPoint){snr_db, log->drops, {errors / log->drops, NAN, NAN}};
  }
  return (SlSnrCurve){test->points, curve->points, (const SlDropLog **)curve->logs};
}

static double true_success(const Waterfall *test, double snr_db) {
  if (!test->fades)
    return erfc(-snr_db / test->luck_db / G_SQRT2) / 2;
  double sum = 0, weights = 0;
  for (int i = -600; i <= 600; i++) {
    const double z = i / 100.0;
    sum += exp(-z * z / 2 - 1 / sl_from_db(snr_db + z * test->luck_db));
    weights += exp(-z * z / 2);
  }
  return sum / weights;
}

TEST(gains_of_a_fixed_mcs_are_covered) {
  static const Waterfall cases[] = {
      {"Rayleigh, 3 dB steps, 300 drops", 0.3, 1, 3, true, 7, 300, 0, 0.1, 0.99},
      {"Rayleigh, 0.25 dB steps, 300 drops", 0.3, 5, 0.25, true, 40, 300, 0, 0.1, 0.99},
      {"Rayleigh, unlike schemes, 300 drops", 2, 1, 2, true, 10, 300, 0, 0.1, 0.99},
      {"Rayleigh, at 1%, until 100 errors or 2000 drops", 0.3, 9, 3, true, 7, 2000, 100, 0.01, 0.99},
      {"Rayleigh, until 60 errors", 0.3, 1, 2, true, 8, 1500, 60, 0.1, 0.99},
      {"AWGN, 0.25 dB steps, 300 drops", 0.3, -1.5, 0.25, false, 12, 300, 0, 0.1, 0.99},
      {"AWGN, 1 dB steps, 300 drops", 0.3, -2.7, 1, false, 6, 300, 0, 0.1, 1},
  };
  const double gain_db = 0.7;
  SlRandom random = test_random(2);
  for (const Waterfall *test = cases; test < cases + G_N_ELEMENTS(cases); test++) {
    int point = 0; /* the last below the knee of the scheme's throughput */
    while (true_success(test, test->first_db + (point + 1) * test->step_db + gain_db) < 0.9)
      point++;
    const double snr_db = test->first_db + point * test->step_db;
    const double gain_pct = 100 * (true_success(test, snr_db + gain_db) / true_success(test, snr_db) - 1);
    Coverage threshold = {0}, in_db = {0}, in_percent = {0};
    g_autofree double *fades_db = g_new0(double, test->drops);
    for (int trial = 0; trial < TRIALS; trial++) {
      for (int drop = 0; test->fades && drop < test->drops; drop++)
        fades_db[drop] = rayleigh_db(&random);
      Curve curves[2];
      const SlSnrCurve baseline = measure(test, fades_db, 0, &random, &curves[0]);
      const SlSnrCurve own = measure(test, fades_db, gain_db, &random, &curves[1]);
      count(&threshold, sl_threshold_gain_db(&own, &baseline, test->target), gain_db);
      count(&in_db, sl_snr_gain_db(&own, point, &baseline), gain_db);
      count(&in_percent, sl_rate_gain_pct(own.logs[point], baseline.logs[point], SL_RATE_THROUGHPUT), gain_pct);
      for (int i = 0; i < 2 * test->points; i++)
        sl_drop_log_unref(curves[i % 2].logs[i / 2]);
    }
    printf("\n  %s", test->name);
    check_coverage("gain_db", threshold, test->most_coverage);
    check_coverage("snr_gain_db", in_db, test->most_coverage);
    if (test->fades)
      check_coverage("throughput_gain_pct", in_percent, test->most_coverage);
  }
}

/* Every row of a table is read, wherever on the waterfall the grid happens to put it. */
TEST(snr_gains_at_the_foot_and_the_shoulder_of_a_steep_waterfall_are_covered) {
  enum { DROPS = 1000, POINTS = 12 };
  static const double no_fades_db[DROPS];
  const double gain_db = 0.7;
  SlRandom random = test_random(5);
  for (int quarters = 1; quarters <= 4; quarters *= 2) {
    Coverage rows = {0};
    while (rows.trials < TRIALS) {
      const Waterfall test = {.luck_db = 0.3,
                              .first_db = -2 - sl_random_uniform(&random) * quarters / 4,
                              .step_db = quarters / 4.0,
                              .points = POINTS,
                              .drops = DROPS};
      Curve curves[2];
      const SlSnrCurve baseline = measure(&test, no_fades_db, 0, &random, &curves[0]);
      const SlSnrCurve own = measure(&test, no_fades_db, gain_db, &random, &curves[1]);
      for (size_t point = 0; point < POINTS; point++)
        count(&rows, sl_snr_gain_db(&own, point, &baseline), gain_db);
      for (int i = 0; i < 2 * POINTS; i++)
        sl_drop_log_unref(curves[i % 2].logs[i / 2]);
    }
    printf("\n  steps of %g dB", quarters / 4.0);
    check_coverage("snr_gain_db of every row", rows, 1);
  }
}

/* Log-normal, with a tenth of its variance common to the drop. */
static double log_normal(SlRandom *random, double of_drop) {
  return exp(0.8 * (sqrt(0.1) * of_drop + sqrt(0.9) * sl_random_normal(random)));
}

static const double normal_95 = 1.644854, normal_99 = 2.326348;

/* 40 files of one size, which take `factor` times 100 ms at the median. */
static SlTally draw_files(SlRandom *random, double of_drop, double factor) {
  SlTally tally = {{[SL_COUNT_PACKETS] = 40}};
  for (int file = 0; file < 40; file++) {
    const double delay_ms = 100 * factor * log_normal(random, of_drop);
    sl_tally_add_delay(&tally, delay_ms);
    tally.count[SL_COUNT_PACKET_MBPS] += 1000 / delay_ms;
  }
  return tally;
}

TEST(delays_and_perceived_throughput_are_covered) {
  g_autoptr(SlScenario) scenario = fixture_scenario("traffic: {model: ftp}");
  g_autoptr(SlPoint) point = sl_point_new(scenario, 0);
  const double truths[] = {100, 100 * exp(0.8 * normal_95), 100 * exp(0.8 * normal_99), 10 * exp(0.32)};
  SlRandom random = test_random(3);
  Coverage columns[G_N_ELEMENTS(truths)] = {0}, gain = {0};
  for (int trial = 0; trial < TRIALS; trial++) {
    SlAccumulator *baseline = sl_accumulator_new(&point->settings), *own = sl_accumulator_new(&point->settings);
    for (int drop = 0; drop < 10; drop++) {
      const double of_drop = sl_random_normal(&random);
      sl_accumulator_add_drop(baseline, (SlTally[]){draw_files(&random, of_drop, 1)});
      sl_accumulator_add_drop(own, (SlTally[]){draw_files(&random, of_drop, 0.8)});
    }
    const SlSummary summary = sl_accumulator_summary(baseline);
    for (size_t i = 0; i < G_N_ELEMENTS(truths); i++)
      count(&columns[i], sl_summary_estimate(&summary, SL_COLUMN_DELAY_P50_MS + i), truths[i]);
    count(&gain, sl_rate_gain_pct(sl_accumulator_log(own), sl_accumulator_log(baseline), SL_RATE_PERCEIVED), 25);
    sl_accumulator_free(baseline);
    sl_accumulator_free(own);
  }
  for (size_t i = 0; i < G_N_ELEMENTS(truths); i++)
    check_coverage(sl_column_name(SL_COLUMN_DELAY_P50_MS + i), columns[i], 0.995);
  check_coverage("perceived_gain_pct", gain, 0.98);
}

/* The scheme gives each user 10% more. Each scheme adds a log-normal scatter of its own, of 10%. */
TEST(a_networks_percentiles_and_cell_edge_gain_are_covered) {
  enum { USERS = 30, DROPS = 10 };
  const double spread = hypot(0.8, 0.1), fractions[] = {0.05, 0.5, 0.95};
  const double truths[] = {exp(-spread * normal_95), 1, exp(spread * normal_95)};
  SlRandom random = test_random(4);
  Coverage percentiles[G_N_ELEMENTS(truths)] = {0}, gain = {0};
  for (int trial = 0; trial < TRIALS; trial++) {
    SlDropLog *logs[] = {sl_drop_log_new(USERS, 1), sl_drop_log_new(USERS, 1)};
    for (int drop = 0; drop < DROPS; drop++) {
      const double of_drop = sl_random_normal(&random);
      for (int user = 0; user < USERS; user++) {
        const double shared = log_normal(&random, of_drop);
        for (int i = 0; i < 2; i++)
          g_array_append_vals(logs[i]->users.values,
                              &(double){shared * (1 + 0.1 * i) * exp(0.1 * sl_random_normal(&random))}, 1);
      }
      add_drop(logs[0], 1, 0, 1);
      add_drop(logs[1], 1, 0, 1);
    }
    g_autofree SlHistogram *histogram = sl_samples_histogram(&logs[0]->users, DROPS);
    for (size_t i = 0; i < G_N_ELEMENTS(truths); i++)
      count(&percentiles[i], sl_samples_percentile(&logs[0]->users, histogram, fractions[i]), truths[i]);
    count(&gain, sl_cell_edge_gain_pct(logs[1], logs[0]), 10);
    sl_drop_log_unref(logs[0]);
    sl_drop_log_unref(logs[1]);
  }
  for (size_t i = 0; i < G_N_ELEMENTS(truths); i++)
    check_coverage(sl_column_name(SL_COLUMN_USER_SE_P5 + i), percentiles[i], 0.99);
  check_coverage("cell_edge_gain_pct", gain, 0.99);
}
