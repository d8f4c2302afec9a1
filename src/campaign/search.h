/* A search decides, from the results so far, which points to run next. What it decides depends on nothing else, so a
 * run that resumes, or a merge, retraces it from the journal. */
#ifndef SL_CAMPAIGN_SEARCH_H
#define SL_CAMPAIGN_SEARCH_H

#include "campaign/shard.h"
#include "results/accumulator.h"

typedef struct SlSearch SlSearch;

struct SlSearch {
  /* Adds the SlPick of the next pass, or none once the search is over. */
  void (*propose)(SlSearch *search, GArray *picks);
  /* Gets each of those, finished. */
  void (*learn)(SlSearch *search, SlPick pick, const SlAccumulator *accumulator);
  /* Adds the points for the results, in their order. It may be asked before it is over. */
  void (*conclude)(const SlSearch *search, GArray *picks);
  void (*free)(SlSearch *search);
};

/* Each gives NULL if the scenario does not ask for it. A shard gets whole curves, or all the schemes of a point. */
SlSearch *sl_snr_search_new(const SlScenario *scenario, SlShard shard);
SlSearch *sl_gain_search_new(const SlScenario *scenario, SlShard shard);

#endif
