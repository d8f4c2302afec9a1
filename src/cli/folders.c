/* The commands that work on result folders: merge and report. */
#include "base/files.h"
#include "campaign/folder.h"
#include "campaign/merge.h"
#include "cli/command.h"
#include "cli/execute.h"
#include "cli/warnings.h"
#include "report/adoption.h"
#include "results/tables.h"

static bool merge_into(const SlClaim *claim, const char *const *folders, bool quiet, GError **error) {
  g_autoptr(SlFolder) folder = sl_folder_claim(claim, error);
  if (!folder)
    return false;
  const SlCampaign campaign = {
      .scenario = claim->scenario, .threads = 1, .journal = folder->journal, .journal_only = true};
  return sl_merge_pool(folders, folder->journal, error) && sl_execute(campaign, folder, quiet, error);
}

static bool merge(const SlCommand *command, char ***arguments, GError **error) {
  g_autofree char *out = NULL;
  gboolean quiet = FALSE;
  gboolean force = FALSE;
  const GOptionEntry options[] = {
      {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, "The folder for the results; required", "DIR"},
      {"quiet", 0, 0, G_OPTION_ARG_NONE, &quiet, "Show no progress", NULL},
      {"force", 0, 0, G_OPTION_ARG_NONE, &force, "Discard the results that are in that folder", NULL},
      {0}};
  if (!sl_command_parse(command, options, arguments, error))
    return false;
  if (!out || !*out)
    return sl_refuse(error, "merge needs --out DIR");
  const char *const *folders = (const char *const *)*arguments + 1;
  for (const char *const *folder = folders; *folder; folder++) {
    if (sl_same_file(*folder, out))
      return sl_refuse(error, "--out %s is one of the folders to merge; choose another", out);
  }
  uint32_t revision = 0;
  SlScenario *scenario = sl_merge_check(folders, &revision, error);
  if (!scenario)
    return false;
  const bool merged =
      merge_into(&(SlClaim){.folder = out, .scenario = scenario, .force = force, .revision = revision, .merges = true},
                 folders, quiet, error);
  sl_scenario_free(scenario);
  return merged;
}

/* The journal comes first, since release 0.1.0 writes no builds.txt, and may have left another's in place. */
static SlProvenance *find_provenance(SlJournal *journal, const char *folder) {
  const bool loaded = journal && sl_journal_load(journal, NULL);
  if (loaded)
    sl_warn_of_damage(journal);
  return loaded && journal->revision > 0 ? sl_journal_provenance(journal) : sl_provenance_read(folder);
}

static bool write_builds(const SlProvenance *provenance, SlManifest *manifest, GError **error) {
  g_autofree char *text = sl_provenance_to_text(provenance);
  g_autoptr(GString) contents = g_string_new(text);
  return !sl_manifest_allows(manifest, SL_BUILDS_FILE) || sl_manifest_write(manifest, SL_BUILDS_FILE, contents, error);
}

static bool redraw(const SlScenario *scenario, const char *folder, GError **error) {
  /* Its lock keeps a run from replacing the tables meanwhile. It may have been deleted. */
  g_autoptr(SlJournal) journal = NULL;
  if (sl_folder_has(folder, SL_JOURNAL_FILE)) {
    journal = sl_journal_open(folder, false, error);
    if (!journal)
      return false;
  }
  if (!sl_folder_has(folder, sl_table_file_name(SL_TABLE_SUMMARY)))
    return sl_refuse(error, "%s has no summary.csv yet: finish its run, or merge it if it is a shard", folder);
  g_autoptr(SlProvenance) provenance = find_provenance(journal, folder);
  sl_warn_of_revision(provenance, folder);
  g_autoptr(SlManifest) manifest = sl_manifest_open(folder, false);
  sl_adopt_files(manifest);
  const bool drawn = sl_execute_report(scenario, provenance, manifest, error) &&
                     (!journal || write_builds(provenance, manifest, error));
  sl_warn_of_backups(manifest);
  if (drawn)
    sl_say("open %s/" SL_REPORT_FILE, folder);
  return drawn;
}

static bool report(const SlCommand *command, char ***arguments, GError **error) {
  if (!sl_command_parse(command, NULL, arguments, error))
    return false;
  const char *folder = (*arguments)[1];
  SlScenario *scenario = sl_folder_read_scenario(folder, true, error);
  if (!scenario)
    return false;
  const bool drawn = redraw(scenario, folder, error);
  sl_scenario_free(scenario);
  return drawn;
}

const SlCommand sl_command_merge = {
    "merge", "DIR...", 1, UINT32_MAX, "Join the folders of 'run --shard' into the results of one run.", merge};

const SlCommand sl_command_report = {
    "report", "DIR", 1, 1, "Draw the figures and report.html of a result folder again.", report};
