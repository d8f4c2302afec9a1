/* Multi-user MIMO under slnr access: who shares the REs, and at which ranks. */
#ifndef SL_GNB_MU_PAIRING_H
#define SL_GNB_MU_PAIRING_H

#include "gnb/scheduler.h"

/* Where users are paired in the policy's order, an adaptive rank leaves room for the others' layers. */
static inline uint32_t sl_mu_most_layers(uint32_t users, uint32_t most_paired_layers) {
  return MAX(most_paired_layers / MAX(users, 1), 1);
}

static inline bool sl_pairs_greedily(const SlSchedulerSettings *settings) {
  return settings->access == SL_ACCESS_SLNR && settings->pairing == SL_PAIRING_GREEDY;
}

/* As sl_schedule, for candidates at the ranks that are best for them alone. The policy's first is served. Each other
 * is added, and the ranks changed to suit, only if the predicted weighted sum rate rises. */
size_t sl_pair_greedily(const SlScheduler *scheduler, SlCandidate *candidates, size_t count);

#endif
