/* Runs every point and drop of a scenario on several threads. The results do not depend on how the work is divided. */
#ifndef SL_CAMPAIGN_CAMPAIGN_H
#define SL_CAMPAIGN_CAMPAIGN_H

#include "campaign/sink.h"

enum { SL_MAX_THREADS = 4096 };

/* Workers in other processes. `serve` gets a thread of its own, and returns when all are idle and the schedule has
 * no more. A search calls it once for each pass. */
typedef struct {
  uint32_t workers;
  void (*serve)(void *context, SlSchedule *schedule);
  void *context;
} SlRemote;

/* All but the scenario may be left as 0. */
typedef struct {
  const SlScenario *scenario;
  uint32_t threads; /* the caller's included, so 0 is as 1 */
  SlShard shard;
  SlSink sink;
  /* Drops are reused from it and added to it. Without one, the transmissions of a few drops per worker wait in memory
   * for their turn, and only a search touches a file: a journal of its own in the temporary folder. */
  SlJournal *journal;
  bool journal_only; /* simulate nothing */
  SlRemote remote;
  /* Called on the caller's thread many times a second. False interrupts: what has finished is still delivered. */
  bool (*watch)(void *context, const SlProgress *progress);
  void *watch_context;
} SlCampaign;

/* An interruption is no error: it shows as `points_done` short of `points` in `outcome`, which may be NULL. */
bool sl_campaign_run(const SlCampaign *campaign, SlProgress *outcome, GError **error);

#endif
