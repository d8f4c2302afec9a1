/* A campaign spread over MPI ranks. Rank 0 leads: it alone touches the folder. Every rank simulates. */
#ifndef SL_CLI_CLUSTER_H
#define SL_CLI_CLUSTER_H

#include "campaign/campaign.h"

typedef struct SlCluster SlCluster;

bool sl_cluster_is_built_in(void);

/* Every rank joins and leaves, even one that could not load the scenario, which is then NULL, or has the memory for
 * no thread. `launched` is the number of ranks that the launcher says it has started. */
SlCluster *sl_cluster_join(const SlScenario *scenario, SlShard shard, uint32_t threads, uint64_t launched,
                           GError **error);
void sl_cluster_leave(SlCluster *cluster);

bool sl_cluster_leads(const SlCluster *cluster);

/* For the leader: whether all ranks mean the same run, and can do it. */
bool sl_cluster_check(const SlCluster *cluster, GError **error);

/* For the leader: adds the others' workers to a campaign, and their builds to its journal. Returns the ranks. */
int sl_cluster_enlist(SlCluster *cluster, SlCampaign *campaign);

/* For the others: simulates until the leader has no more work. */
void sl_cluster_follow(SlCluster *cluster);

#endif
