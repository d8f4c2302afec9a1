#include "cli/dry_run.h"

#include <math.h>
#include <stdio.h>

#include "campaign/forecast.h"
#include "campaign/processors.h"
#include "campaign/threads.h"
#include "cli/command.h"
#include "cli/progress.h"

static void print_count(const char *name, const char *hedge, const double range[2], const char *remark) {
  printf("%-8s%s%.0f", name, hedge, range[0]);
  if (range[1] > range[0])
    printf(" to %.0f, as the stop rule decides", range[1]);
  printf("%s\n", remark);
}

static void print_time(const SlForecast *forecast, uint32_t threads, SlShard shard) {
  const double shards = MAX(shard.count, 1);
  const double busy = fmax(fmin(MIN(threads, sl_processors()), floor(forecast->drops[0] / shards)), 1);
  g_autofree char *least = sl_describe_time(forecast->processor_s[0] / shards / busy);
  g_autofree char *most = sl_describe_time(forecast->processor_s[1] / shards / busy);
  const bool varies = forecast->slots[1] > forecast->slots[0];
  printf("time:   about %s%s%s on %.0f processor%s%s, from a few slots of %zu point%s\n", least, varies ? " to " : "",
         varies ? most : "", busy, busy == 1 ? "" : "s", shards > 1 ? " for this shard" : "", forecast->sampled_points,
         forecast->sampled_points == 1 ? "" : "s");
}

bool sl_dry_run(const SlScenario *scenario, uint32_t threads, SlShard shard, GError **error) {
  sl_command_warn(scenario);
  SlThreads chosen;
  if (!sl_threads_choose(scenario, threads, 1, &chosen, error))
    return false;
  g_autofree char *notice = chosen.notice;
  if (notice)
    sl_say("%s", notice);
  const SlForecast forecast = sl_forecast(scenario);
  const bool searches = sl_scenario_searches_snr(scenario);
  const char *hedge = searches ? "about " : "";
  print_count("points:", hedge, (double[]){forecast.points, 0}, searches ? ", as the search decides" : "");
  print_count("drops:", hedge, forecast.drops, "");
  print_count("slots:", hedge, forecast.slots, ", with the warm-up");
  print_time(&forecast, chosen.count, shard);
  printf("memory: %.0f MB measured on one thread; at most about %.0f MB on %u thread%s\n",
         ceil(forecast.peak_bytes / 1e6), ceil(fmax(chosen.bytes, forecast.peak_bytes) / 1e6), chosen.count,
         chosen.count == 1 ? "" : "s");
  return true;
}
