#include "cli/conduct.h"

#include <stdio.h>

#include "base/error.h"
#include "campaign/folder.h"
#include "campaign/output.h"
#include "cli/command.h"
#include "cli/interrupt.h"
#include "cli/progress.h"
#include "report/report.h"

/* The meter is NULL under --quiet. */
static bool watch(void *meter, const SlProgress *progress) {
  if (meter)
    sl_meter_update(meter, progress);
  return !sl_interrupt_requested();
}

bool sl_warn_of_revision(const SlProvenance *provenance, const char *folder) {
  g_autofree char *caveat = sl_provenance_caveat(provenance);
  if (caveat)
    sl_say("warning: %s: %s", folder, caveat);
  return caveat;
}

/* The journal also has the builds of the MPI ranks that are about to add to it. */
static void warn_of_other_builds(const SlJournal *journal, const char *folder) {
  g_autoptr(SlProvenance) stored = sl_journal_provenance(journal);
  if (sl_warn_of_revision(stored, folder))
    return;
  g_autofree char *own = sl_build_name();
  for (guint i = 0; i < journal->builds->len; i++) {
    const char *build = journal->builds->pdata[i];
    if (g_str_equal(build, own))
      continue;
    if (i < journal->builds_written)
      sl_say("warning: %s: reusing drops of build %s, and this is %s. They show nothing that has changed since; 'run "
             "--force' simulates them again.",
             folder, build, own);
    else
      sl_say("warning: some MPI ranks are of build %s, and rank 0 is %s. The results will mix them.", build, own);
  }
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
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE,
              "interrupted after %zu of %zu points. %s keeps what finished, and the same command will resume.",
              outcome->points_done, outcome->points, folder);
  return false;
}

static bool conduct_shard(SlCampaign campaign, const char *folder, bool quiet, GError **error) {
  SlProgress outcome;
  if (!simulate(campaign, quiet, &outcome, error) || !sl_folder_write_builds(folder, campaign.journal, error) ||
      !check_finished(&outcome, folder, error))
    return false;
  if (!quiet)
    sl_say("shard %u/%u is in %s; 'shapelink merge' joins the shards into results", campaign.shard.index + 1,
           campaign.shard.count, folder);
  return true;
}

static bool tell_of_damage(SlJournal *journal, GError **error) {
  g_autofree char *damage = sl_journal_damage(journal);
  if (damage)
    sl_say("warning: %s They are kept.", damage);
  return !damage || sl_journal_accept_damage(journal, error);
}

bool sl_conduct(SlCampaign campaign, const char *folder, bool quiet, GError **error) {
  if (!tell_of_damage(campaign.journal, error))
    return false;
  warn_of_other_builds(campaign.journal, folder);
  if (campaign.shard.count > 1)
    return conduct_shard(campaign, folder, quiet, error);

  g_autoptr(SlOutput) output = sl_output_new(folder, campaign.scenario, error);
  if (!output)
    return false;
  campaign.sink = sl_output_sink(output);
  SlProgress outcome;
  if (!simulate(campaign, quiet, &outcome, error) || !sl_output_publish(output, campaign.journal, error))
    return false;
  g_autofree char *overview = sl_output_overview(output);
  g_clear_pointer(&output, sl_output_free);
  g_autoptr(SlProvenance) provenance = sl_journal_provenance(campaign.journal);
  if (!sl_conduct_report(campaign.scenario, provenance, folder, error))
    return false;
  if (!quiet)
    sl_say("the results are in %s; open %s/" SL_REPORT_FILE, folder, folder);
  fputs(overview, stdout);
  return check_finished(&outcome, folder, error);
}

bool sl_conduct_report(const SlScenario *scenario, const SlProvenance *provenance, const char *folder, GError **error) {
  g_autofree char *notice = NULL;
  if (!sl_report_write(scenario, provenance, folder, &notice, error))
    return false;
  if (notice)
    sl_say("warning: %s", notice);
  return true;
}
