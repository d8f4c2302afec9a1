/* How many threads to run a scenario on, given the processors and the memory. */
#ifndef SL_CAMPAIGN_THREADS_H
#define SL_CAMPAIGN_THREADS_H

#include "campaign/memory_limits.h"
#include "scenario/scenario.h"

typedef struct {
  uint32_t count;
  double bytes; /* that they take together, at most */
  char *notice; /* if memory allows fewer than were wanted; otherwise NULL. To be freed */
} SlThreads;

/* `wanted` is 0 for one per processor, and `processes` like this one run on the machine. If not even one thread fits,
 * the error names the keys to change. SHAPELINK_MEMORY_MB, if it is set, takes the place of the system's limits. */
bool sl_threads_choose(const SlScenario *scenario, uint32_t wanted, uint32_t processes, SlThreads *threads,
                       GError **error);

/* The same under given limits, for a number that is not 0. */
bool sl_threads_fit(const SlScenario *scenario, uint32_t wanted, const SlMemoryLimits *limits, SlThreads *threads,
                    GError **error);

#endif
