/* Taking a campaign to its end in a folder, for `run` and `merge`. */
#ifndef SL_CLI_EXECUTE_H
#define SL_CLI_EXECUTE_H

#include "campaign/campaign.h"
#include "campaign/folder.h"

/* The campaign has the folder's journal, and no sink or watcher. A shard fills only the journal. Any other run also
 * writes the tables and the report, and prints the short table. An interruption is an error. */
bool sl_execute(SlCampaign campaign, const SlFolder *folder, bool quiet, GError **error);

#endif
