/* The calibrate command: the abstract link's curves, measured afresh. */
#include <stdio.h>

#include "abstract/curves.h"
#include "campaign/campaign.h"
#include "campaign/processors.h"
#include "cli/command.h"
#include "sim/derived.h"

typedef struct {
  SlCurveKey key;
  SlCurve curve;
} Job;

static bool add_job(GArray *jobs, const SlMcs *mcs, const SlLinkSettings *link, GError **error) {
  const Job job = {.key = sl_curve_key(mcs, link)};
  for (guint i = 0; i < jobs->len; i++)
    if (sl_curve_keys_equal(&g_array_index(jobs, Job, i).key, &job.key))
      return true;
  g_array_append_val(jobs, job);
  return sl_calibration_check(mcs, error);
}

static bool add_jobs(GArray *jobs, const SlSettings *settings, GError **error) {
  for (const SlUserSettings *user = settings->users; user < settings->users + settings->user_count; user++) {
    uint32_t count = 0;
    const SlMcs *rows = sl_allowed_rows(&user->mcs, &count);
    for (uint32_t row = 0; row < count; row++)
      if (!add_job(jobs, &rows[row], &user->link, error))
        return false;
  }
  return true;
}

static bool list_jobs(GArray *jobs, const SlScenario *scenario, GError **error) {
  bool listed = true;
  for (size_t i = 0; listed && i < sl_scenario_point_count(scenario); i++) {
    SlPoint *point = sl_point_new(scenario, i);
    listed = add_jobs(jobs, &point->settings, error);
    sl_point_free(point);
  }
  return listed;
}

static void do_job(gpointer data, gpointer unused G_GNUC_UNUSED) {
  Job *job = data;
  job->curve = sl_calibrate(&job->key);
  if (!sl_curve_shipped(&job->key))
    sl_curve_cache_write(&job->key, &job->curve);
}

static bool do_jobs(GArray *jobs, uint32_t threads, GError **error) {
  GThreadPool *pool = g_thread_pool_new(do_job, NULL, (gint)MIN(threads, jobs->len), TRUE, error);
  if (!pool)
    return false;
  for (guint i = 0; i < jobs->len; i++)
    g_thread_pool_push(pool, &g_array_index(jobs, Job, i), NULL);
  g_thread_pool_free(pool, FALSE, TRUE);
  return true;
}

static bool calibrate(const SlCommand *command, char ***arguments, GError **error) {
  g_auto(GStrv) overrides = NULL;
  g_autofree char *asked = NULL;
  const GOptionEntry options[] = {
      sl_option_set(&overrides),
      {"threads", 0, 0, G_OPTION_ARG_FILENAME, &asked, "Threads (one per processor)", "N"},
      {0},
  };
  uint32_t threads = sl_processors();
  if (!sl_command_parse(command, options, arguments, error) ||
      (asked && !sl_option_integer("threads", asked, 1, SL_MAX_THREADS, &threads, error)))
    return false;
  SlScenario *scenario = sl_command_load((*arguments)[1], overrides, error);
  if (!scenario)
    return false;
  g_autoptr(GArray) jobs = g_array_new(FALSE, FALSE, sizeof(Job));
  const bool listed = list_jobs(jobs, scenario, error);
  sl_scenario_free(scenario);
  if (!listed)
    return false;
  sl_say("measuring %u curve%s", jobs->len, jobs->len == 1 ? "" : "s");
  if (!do_jobs(jobs, threads, error))
    return false;
  fputs(sl_curve_csv_header, stdout);
  for (guint i = 0; i < jobs->len; i++) {
    const Job *job = &g_array_index(jobs, Job, i);
    g_autofree char *rows = sl_curve_csv_rows(&job->key, &job->curve);
    fputs(rows, stdout);
  }
  return true;
}

const SlCommand sl_command_calibrate = {
    "calibrate",
    "SCENARIO",
    1,
    1,
    "Measure the abstract link's curves, and print them as CSV.\n"
    "Each MCS that the scenario may use is sent bit by bit over AWGN. Curves that are not built in go to the cache.",
    calibrate};
