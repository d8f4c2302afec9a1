#include "campaign/forecast.h"

#include <math.h>
#include <sys/resource.h>
#include <time.h>

#include "abstract/curves.h"
#include "campaign/stop.h"
#include "sim/derived.h"
#include "sim/footprint.h"
#include "sim/sim.h"

enum { MOST_SAMPLES = 24, FEWEST_SLOTS = 4, SEARCHED_POINTS = 12 };
static const double budget_s = 1.5, longest_s = 3;

static double processor_s(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct {
  double slots, most_slots;
  double start_s, budget_s;
} Trial;

static bool on_slot(void *context) {
  Trial *trial = context;
  const double taken_s = processor_s() - trial->start_s;
  return ++trial->slots < trial->most_slots && taken_s < (trial->slots < FEWEST_SLOTS ? longest_s : trial->budget_s);
}

static void run_trial(SlSim *sim, SlTally *tallies, Trial *trial) {
  const SlObserver observer = {.slot = on_slot, .context = trial};
  for (uint32_t drop = 0; sl_sim_run_drop(sim, drop, &observer, tallies);)
    drop++;
}

typedef struct {
  double setup_s, slot_s;
} Cost;

/* The first run also fills the caches, so the same slots are run again for their own cost. */
static Cost measure(const SlPoint *point, double seconds) {
  Trial cold = {.most_slots = INFINITY, .start_s = processor_s(), .budget_s = seconds};
  g_autofree SlTally *tallies = g_new(SlTally, point->settings.user_count);
  SlSim *sim = sl_sim_new(&point->settings);
  run_trial(sim, tallies, &cold);
  Trial warm = {.most_slots = cold.slots, .start_s = processor_s(), .budget_s = INFINITY};
  run_trial(sim, tallies, &warm);
  const double warm_s = processor_s() - warm.start_s;
  sl_sim_free(sim);
  return (Cost){fmax(warm.start_s - cold.start_s - warm_s, 0), warm_s / warm.slots};
}

/* Returns the point that takes most memory. */
static size_t count_work(const SlScenario *scenario, double copies, SlForecast *forecast) {
  size_t largest = 0;
  double most_bytes = 0;
  for (size_t index = 0; index < sl_scenario_point_count(scenario); index++) {
    g_autoptr(SlPoint) point = sl_point_new(scenario, index);
    const double drops[] = {sl_stop_least_drops(point), sl_stop_most_drops(point)};
    for (size_t i = 0; i < G_N_ELEMENTS(drops); i++) {
      forecast->drops[i] += copies * drops[i];
      forecast->slots[i] += copies * drops[i] * (double)sl_drop_slots(&point->settings);
    }
    const SlFootprint footprint = sl_footprint(&point->settings);
    largest = sl_footprint_bytes(&footprint) > most_bytes ? index : largest;
    most_bytes = fmax(most_bytes, sl_footprint_bytes(&footprint));
  }
  return largest;
}

/* One from each of equal stretches of the points. The golden ratio keeps it from meeting one value of an axis only. */
static size_t sample_index(size_t sample, size_t samples, size_t points) {
  const size_t first = sample * points / samples, end = (sample + 1) * points / samples;
  return first + (size_t)(fmod(0.5 + 0.618034 * (double)sample, 1) * (double)(end - first));
}

static void time_work(const SlScenario *scenario, SlForecast *forecast) {
  const size_t points = sl_scenario_point_count(scenario), samples = forecast->sampled_points;
  double setup_s = 0, seconds[2] = {0}, slots[2] = {0};
  for (size_t sample = 0; sample < samples; sample++) {
    g_autoptr(SlPoint) point = sl_point_new(scenario, sample_index(sample, samples, points));
    const Cost cost = measure(point, budget_s / fmax((double)samples, 3));
    const double drops[] = {sl_stop_least_drops(point), sl_stop_most_drops(point)};
    const double drop_slots = (double)sl_drop_slots(&point->settings);
    setup_s += cost.setup_s;
    for (size_t i = 0; i < G_N_ELEMENTS(drops); i++) {
      slots[i] += drops[i] * drop_slots;
      seconds[i] += drops[i] * drop_slots * cost.slot_s;
    }
  }
  for (size_t i = 0; i < G_N_ELEMENTS(slots); i++)
    forecast->processor_s[i] =
        setup_s / (double)samples * forecast->points + seconds[i] / slots[i] * forecast->slots[i];
}

SlForecast sl_forecast(const SlScenario *scenario) {
  sl_curve_cache_stop_writing();
  const size_t points = sl_scenario_point_count(scenario);
  const double copies = sl_scenario_searches_snr(scenario) ? SEARCHED_POINTS : 1;
  SlForecast forecast = {.points = copies * (double)points, .sampled_points = MIN(points, MOST_SAMPLES)};
  const size_t largest = count_work(scenario, copies, &forecast);
  time_work(scenario, &forecast);
  if (points > forecast.sampled_points) {
    g_autoptr(SlPoint) point = sl_point_new(scenario, largest);
    measure(point, 0);
  }
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  forecast.peak_bytes = 1024 * (double)usage.ru_maxrss;
  return forecast;
}
