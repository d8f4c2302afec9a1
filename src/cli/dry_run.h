/* For run --dry-run. */
#ifndef SL_CLI_DRY_RUN_H
#define SL_CLI_DRY_RUN_H

#include "campaign/shard.h"

/* Prints what the run would take. It refuses what would not fit in memory, as a run does. `threads` may be 0. */
bool sl_dry_run(const SlScenario *scenario, uint32_t threads, SlShard shard, GError **error);

#endif
