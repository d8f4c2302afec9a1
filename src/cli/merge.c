/* The command that joins the result folders of shards. */
#include "campaign/merge.h"
#include "base/files.h"
#include "campaign/folder.h"
#include "cli/command.h"
#include "cli/execute.h"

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

const SlCommand sl_command_merge = {
    "merge", "DIR...", 1, UINT32_MAX, "Join the folders of 'run --shard' into the results of one run.", merge};
