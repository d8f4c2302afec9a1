/* A result folder: taking it over for a run without harming what is there. */
#ifndef SL_CAMPAIGN_FOLDER_H
#define SL_CAMPAIGN_FOLDER_H

#include "campaign/journal.h"
#include "results/manifest.h"
#include "results/tables.h"

typedef struct {
  const char *folder;
  const SlScenario *scenario;
  const char *source; /* the scenario's file, which is never overwritten unless a run wrote it; or NULL */
  SlShard shard;
  bool force;        /* discard the results that are there */
  uint32_t revision; /* of the drops that are to be added */
  bool merges;       /* they come from shards, and are not simulated */
} SlClaim;

/* A folder that this process has locked. */
typedef struct {
  const char *path;
  const SlScenario *scenario;
  SlJournal *journal;
  SlManifest *manifest;
} SlFolder;

/* Makes and locks the folder, and starts a run in its journal. If the folder has results that the run would not give,
 * or a user's file that it would overwrite, that is an SL_ERROR_INPUT, and nothing is changed. A run gets a journal of
 * another revision only if that has every drop that the run needs. */
SlFolder *sl_folder_claim(const SlClaim *claim, GError **error);
void sl_folder_close(SlFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlFolder, sl_folder_close)

/* Writes scenario.yaml and builds.txt. */
bool sl_folder_describe(const SlFolder *folder, GError **error);

/* Unless it is the user's. */
bool sl_folder_remove_table(const SlFolder *folder, SlTable table, GError **error);

bool sl_folder_has(const char *folder, const char *name);

/* For a report, the recordings that the scenario names need not exist, and a search has the points that it found. */
SlScenario *sl_folder_read_scenario(const char *folder, bool for_report, GError **error);

/* Locks a folder for reading, and loads its journal. */
SlJournal *sl_folder_read_journal(const char *folder, GError **error);

#endif
