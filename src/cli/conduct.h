/* Taking a campaign to its end in a folder, for `run` and `merge`. */
#ifndef SL_CLI_CONDUCT_H
#define SL_CLI_CONDUCT_H

#include "campaign/campaign.h"

/* The campaign has the folder's journal, and no sink or watcher. A shard fills only the journal. Any other run also
 * writes the tables and the report, and prints the short table. An interruption is an error. */
bool sl_conduct(SlCampaign campaign, const char *folder, bool quiet, GError **error);

/* Writes report.html and the figures. */
bool sl_conduct_report(const SlScenario *scenario, const SlProvenance *provenance, const char *folder, GError **error);

/* Says so if the results are of another revision than this program's, and returns whether they are. */
bool sl_warn_of_revision(const SlProvenance *provenance, const char *folder);

#endif
