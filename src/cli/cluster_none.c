/* A build without MPI, where there is never a cluster to join. */
#include "cli/cluster.h"
#include "cli/command.h"

bool sl_cluster_is_built_in(void) {
  return false;
}

SlCluster *sl_cluster_join(G_GNUC_UNUSED const SlScenario *scenario, G_GNUC_UNUSED SlShard shard,
                           G_GNUC_UNUSED uint32_t threads, G_GNUC_UNUSED uint64_t launched, GError **error) {
  sl_refuse(error, "started as one of several MPI ranks, but built without MPI. Install Open MPI (libopenmpi-dev) and "
                   "configure again, or divide the work with --shard.");
  return NULL;
}

void sl_cluster_leave(G_GNUC_UNUSED SlCluster *cluster) {
  g_assert_not_reached();
}

bool sl_cluster_leads(G_GNUC_UNUSED const SlCluster *cluster) {
  g_assert_not_reached();
}

bool sl_cluster_check(G_GNUC_UNUSED const SlCluster *cluster, G_GNUC_UNUSED GError **error) {
  g_assert_not_reached();
}

int sl_cluster_enlist(G_GNUC_UNUSED SlCluster *cluster, G_GNUC_UNUSED SlCampaign *campaign) {
  g_assert_not_reached();
}

void sl_cluster_follow(G_GNUC_UNUSED SlCluster *cluster) {
  g_assert_not_reached();
}
