/* Joining the folders of shards. Their journals are pooled, and a campaign then reads the pool as if it resumed. */
#ifndef SL_CAMPAIGN_MERGE_H
#define SL_CAMPAIGN_MERGE_H

#include "campaign/journal.h"

/* The scenario of `folders`, which end with NULL, if they are all of its shards, each once, finished and of one
 * `revision`. Otherwise the error has a line for each fault. */
SlScenario *sl_merge_check(const char *const *folders, uint32_t *revision, GError **error);

/* Copies in what the journal lacks, and loads it again. */
bool sl_merge_pool(const char *const *folders, SlJournal *journal, GError **error);

#endif
