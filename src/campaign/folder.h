/* A result folder: taking it over for a run without harming what is there. */
#ifndef SL_CAMPAIGN_FOLDER_H
#define SL_CAMPAIGN_FOLDER_H

#include "campaign/journal.h"

#define SL_SCENARIO_FILE "scenario.yaml"
#define SL_REPORT_FILE "report.html"

typedef struct {
  const char *folder;
  const SlScenario *scenario;
  const char *source; /* the scenario's file, which is never overwritten unless a run wrote it; or NULL */
  SlShard shard;
  bool force;        /* discard the results that are there */
  uint32_t revision; /* of the drops that are to be added */
  bool merges;       /* they come from shards, and are not simulated */
} SlClaim;

/* Makes and locks the folder, and starts a run in its journal. If the folder has results that the scenario would not
 * give, that is an SL_ERROR_INPUT, and nothing is changed. A run gets a journal of another revision only if that has
 * every drop that the run needs. */
SlJournal *sl_folder_claim(const SlClaim *claim, GError **error);

bool sl_folder_has(const char *folder, const char *name);

bool sl_folder_write_scenario(const char *folder, const SlScenario *scenario, const SlJournal *journal, GError **error);
bool sl_folder_write_builds(const char *folder, const SlJournal *journal, GError **error);
SlScenario *sl_folder_read_scenario(const char *folder, GError **error);

/* Locks a folder for reading, and loads its journal. */
SlJournal *sl_folder_read_journal(const char *folder, GError **error);

#endif
