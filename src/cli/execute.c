#include "cli/execute.h"

#include <stdio.h>

#include "base/error.h"
#include "campaign/output.h"
#include "cli/command.h"
#include "cli/interrupt.h"
#include "cli/progress.h"
#include "cli/warnings.h"
#include "report/report.h"
#include "results/found_points.h"

/* The meter is NULL under --quiet. */
static bool watch(void *meter, const SlProgress *progress) {
  if (meter)
    sl_meter_update(meter, progress);
  return !sl_interrupt_requested();
}

static bool simulate(SlCampaign campaign, bool quiet, SlProgress *outcome, GError **error) {
  SlMeter meter = sl_meter_start();
  campaign.watch = watch;
  campaign.watch_context = quiet ? NULL : &meter;
  sl_interrupt_catch();
  const bool ran = sl_campaign_run(&campaign, outcome, error);
  sl_meter_erase(&meter);
  if (!ran)
    return false;
  if (!quiet)
    sl_meter_conclude(&meter, outcome);
  if (outcome->points_done == outcome->points)
    return sl_journal_finish(campaign.journal, error);
  if (campaign.journal_only && !sl_interrupt_requested())
    return sl_refuse(error,
                     "the shards lack drops of %zu points. Has their scenario.yaml, or a file it names, changed?",
                     outcome->points - outcome->points_done);
  return sl_records_sync(campaign.journal->records, error);
}

static bool check_finished(const SlProgress *outcome, const char *folder, GError **error) {
  if (outcome->points_done == outcome->points)
    return true;
  g_autofree char *when = outcome->searching
                              ? g_strdup("during the search")
                              : g_strdup_printf("after %zu of %zu points", outcome->points_done, outcome->points);
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE,
              "interrupted %s. %s keeps what finished, and the same command will resume.", when, folder);
  return false;
}

static bool execute_shard(SlCampaign campaign, const SlFolder *folder, bool quiet, GError **error) {
  SlProgress outcome;
  if (!simulate(campaign, quiet, &outcome, error) || !sl_folder_describe(folder, error) ||
      !check_finished(&outcome, folder->path, error))
    return false;
  if (!quiet)
    sl_say("shard %u/%u is in %s; 'shapelink merge' joins the shards into results", campaign.shard.index + 1,
           campaign.shard.count, folder->path);
  return true;
}

static bool write_report(const SlScenario *scenario, const SlProvenance *provenance, SlManifest *manifest,
                         GError **error) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  const bool written = sl_report_write(scenario, provenance, manifest, warnings, error);
  g_ptr_array_add(warnings, NULL);
  sl_say_warnings((const char *const *)warnings->pdata);
  return written;
}

static bool execute_whole(SlCampaign campaign, const SlFolder *folder, bool quiet, GError **error) {
  g_autoptr(SlOutput) output = sl_output_new(folder, error);
  if (!output)
    return false;
  campaign.sink = sl_output_sink(output);
  SlProgress outcome;
  if (!simulate(campaign, quiet, &outcome, error))
    return false;
  if (outcome.points_done < outcome.points && sl_output_is_shorter(output)) {
    sl_say("the tables and the report are still those of the earlier run, since they hold more");
    return check_finished(&outcome, folder->path, error);
  }
  if (!sl_output_publish(output, error))
    return false;
  g_autofree char *overview = sl_output_overview(output);
  g_auto(GStrv) caveats = sl_output_caveats(output);
  g_clear_pointer(&output, sl_output_free);
  g_autoptr(SlProvenance) provenance = sl_journal_provenance(folder->journal);
  g_autoptr(SlScenario) found = sl_scenario_with_found_points(campaign.scenario, folder->path);
  if (!write_report(found, provenance, folder->manifest, error))
    return false;
  if (!quiet)
    sl_say("the results are in %s; open %s/" SL_REPORT_FILE, folder->path, folder->path);
  fputs(overview, stdout);
  if (!check_finished(&outcome, folder->path, error) || !sl_flush_output(error))
    return false;
  sl_say_warnings((const char *const *)caveats);
  return true;
}

bool sl_execute(SlCampaign campaign, const SlFolder *folder, bool quiet, GError **error) {
  if (sl_warn_of_damage(folder->journal) && !sl_journal_accept_damage(folder->journal, error))
    return false;
  sl_warn_of_builds(folder);
  const bool done = (campaign.shard.count > 1 ? execute_shard : execute_whole)(campaign, folder, quiet, error);
  sl_warn_of_backups(folder->manifest);
  return done;
}
