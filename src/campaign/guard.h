/* Whether the results in a journal belong to the run that claims its folder. */
#ifndef SL_CAMPAIGN_GUARD_H
#define SL_CAMPAIGN_GUARD_H

#include "campaign/folder.h"

#define SL_OTHER_FOLDER_ADVICE "Choose another folder with --out, or replace what is there with --force."

/* Whether the loaded journal is of the same shard, revision and scenario. A run passes with a journal of another
 * revision if it needs no new drop. */
bool sl_guard_check(const SlClaim *claim, SlJournal *journal, GError **error);

#endif
