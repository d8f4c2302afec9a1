#include "campaign/threads.h"

#include <math.h>

#include "base/error.h"
#include "campaign/campaign.h"
#include "campaign/processors.h"
#include "campaign/stop.h"
#include "results/delays.h"
#include "sim/derived.h"
#include "sim/footprint.h"

#define OVERRIDE "SHAPELINK_MEMORY_MB"

/* For the results that wait to be written, and for what malloc cannot reuse. */
enum { CAMPAIGN_BYTES = 12 << 20, KEPT_POINT_BYTES = 1500, SEARCHED_POINTS = 16 };
static const double malloc_overhead = 1.05;

/* A thread has a point and its tallies, and keeps up to two more open, with their sums. */
static double thread_bytes(const SlSettings *settings, const SlFootprint *footprint) {
  const size_t delay_bytes = footprint->bytes[SL_MEMORY_QUEUES] > 0 ? sizeof(SlDelayScatter) : 0;
  const double user_bytes = (double)(3 * (sizeof(SlUserSettings) + delay_bytes) + 4 * sizeof(SlTally));
  return malloc_overhead * (sl_footprint_bytes(footprint) + settings->user_count * user_bytes);
}

/* What stays of a point until the run ends, for its gains and thresholds. */
static double kept_bytes(const SlScenario *scenario, const SlPoint *point) {
  const uint32_t users = sl_is_network(&point->settings) ? point->settings.user_count : 0;
  const double drops = sl_scenario_baseline(scenario) ? sl_drop_log_bytes(users, sl_stop_most_drops(point)) : 0;
  return (sl_scenario_searches_snr(scenario) ? SEARCHED_POINTS : 1) * (KEPT_POINT_BYTES + drops);
}

typedef struct {
  double shared_bytes, thread_bytes;
} Need;

static double threads_within(const SlMemoryLimit *limit, Need need) {
  return floor((limit->free_bytes - need.shared_bytes + limit->thread_bytes) /
               (need.thread_bytes + limit->thread_bytes));
}

static const SlMemoryLimit *tightest(const SlMemoryLimits *limits, Need need) {
  const SlMemoryLimit *found = limits->of;
  for (const SlMemoryLimit *limit = limits->of; limit < limits->of + SL_MEMORY_LIMITS; limit++)
    found = threads_within(limit, need) < threads_within(found, need) ? limit : found;
  return found;
}

static char *compare(double bytes, const SlMemoryLimit *limit) {
  return g_strdup_printf("about %.0f MB of memory, and %s leaves %.0f MB", ceil(bytes / 1e6), limit->name,
                         floor(fmax(limit->free_bytes, 0) / 1e6));
}

static bool refuse(const SlScenario *scenario, size_t largest, Need need, const SlMemoryLimit *limit, GError **error) {
  g_autoptr(SlPoint) point = sl_point_new(scenario, largest);
  const SlFootprint footprint = sl_footprint(&point->settings);
  const bool mostly_kept = need.shared_bytes - CAMPAIGN_BYTES > need.thread_bytes;
  g_autoptr(GString) where = g_string_new(NULL);
  if (!mostly_kept && sl_scenario_point_count(scenario) > 1)
    g_string_printf(where, " at scheme %s", point->scheme);
  for (size_t axis = 0; !mostly_kept && point->axis_values[axis]; axis++)
    g_string_append_printf(where, ", %s %s", sl_scenario_axes(scenario)[axis], point->axis_values[axis]);
  g_autofree char *sizes = compare(need.shared_bytes + need.thread_bytes, limit);
  return sl_refuse(error,
                   "even on one thread, %s%s needs %s.\nMost of it is for %s.\n"
                   "The estimate errs on the high side; to try anyway, set " OVERRIDE " above it.",
                   sl_scenario_name(scenario), where->str, sizes,
                   mostly_kept
                       ? "the drops that gains are paired by: sweep fewer points, or lower drops or stop.max_drops"
                       : sl_footprint_advice(&footprint));
}

bool sl_threads_fit(const SlScenario *scenario, uint32_t wanted, const SlMemoryLimits *limits, SlThreads *threads,
                    GError **error) {
  Need need = {CAMPAIGN_BYTES, 0};
  size_t largest = 0;
  for (size_t index = 0; index < sl_scenario_point_count(scenario); index++) {
    g_autoptr(SlPoint) point = sl_point_new(scenario, index);
    const SlFootprint footprint = sl_footprint(&point->settings);
    const double bytes = thread_bytes(&point->settings, &footprint);
    largest = bytes > need.thread_bytes ? index : largest;
    need = (Need){need.shared_bytes + kept_bytes(scenario, point), fmax(need.thread_bytes, bytes)};
    /* Sizing many large points takes seconds, which a refusal need not wait for. */
    const Need alone = {CAMPAIGN_BYTES, bytes};
    if (threads_within(tightest(limits, alone), alone) < 1)
      break;
  }
  const SlMemoryLimit *limit = tightest(limits, need);
  if (threads_within(limit, need) < 1)
    return refuse(scenario, largest, need, limit, error);
  *threads = (SlThreads){.count = (uint32_t)fmin(wanted, threads_within(limit, need))};
  threads->bytes = need.shared_bytes + threads->count * need.thread_bytes;
  if (threads->count < wanted) {
    g_autofree char *sizes = compare(need.thread_bytes + limit->thread_bytes, limit);
    threads->notice = g_strdup_printf("using %u of %u threads, since each needs %s", threads->count, wanted, sizes);
  }
  return true;
}

bool sl_threads_choose(const SlScenario *scenario, uint32_t wanted, uint32_t processes, SlThreads *threads,
                       GError **error) {
  SlMemoryLimits limits = sl_memory_limits("/", processes);
  const char *given = g_getenv(OVERRIDE);
  if (given && *given) {
    guint64 megabytes = 0;
    if (!g_ascii_string_to_unsigned(given, 10, 1, G_MAXUINT32, &megabytes, NULL))
      return sl_refuse(error, OVERRIDE " must be a whole number of megabytes, not '%s'", given);
    for (size_t i = 0; i < SL_MEMORY_LIMITS; i++)
      limits.of[i] = (SlMemoryLimit){.name = OVERRIDE, .free_bytes = 1e6 * (double)megabytes};
  }
  return sl_threads_fit(scenario, wanted ? wanted : MIN(sl_processors(), SL_MAX_THREADS), &limits, threads, error);
}
