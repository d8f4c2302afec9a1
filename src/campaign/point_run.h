/* One point on its way: which drops are handed out, which have come back, and whether they are enough.
 *
 * Batches come back in any order and are judged in the order of their drops. Not thread-safe. */
#ifndef SL_CAMPAIGN_POINT_RUN_H
#define SL_CAMPAIGN_POINT_RUN_H

#include "campaign/journal.h"
#include "campaign/worker.h"
#include "results/accumulator.h"

/* What the points of a campaign have in common. */
typedef struct {
  const SlScenario *scenario;
  SlShard shard;
  SlJournal *journal; /* or NULL */
  bool series;        /* whether anybody wants the transmissions of the points that ask for them */
  SlBuffer tallies;
  size_t held_bytes, held_batches; /* of all that has not been delivered */
  uint64_t reused_drops, reused_slots;
} SlRunContext;

/* A batch, and those of its drops that count. */
typedef struct {
  SlBatch *batch;
  SlDrops drops;
  bool running, reused;
  bool of_this_run; /* it is reused from an earlier pass */
  bool cut_short;   /* it was abandoned, so later drops would follow a gap */
  size_t bytes;
} SlEntry;

typedef struct {
  SlRunContext *context;
  size_t index;
  SlPoint *point;
  SlAccumulator *accumulator;
  char *identity; /* until the journal has it */
  uint64_t key;
  SlExtents stored;       /* those not passed yet */
  SlDrops ahead;          /* the next to hand out; empty after the last */
  uint32_t share;         /* how many are this shard's, at most */
  GQueue waiting, judged; /* of SlEntry, in the order of the drops */
  uint32_t running;
  double drop_s; /* 0 until one has been timed */
  bool settled;  /* no further drop will count */
  bool complete; /* and that is because there are enough */
} SlPointRun;

SlPointRun *sl_point_run_new(SlRunContext *context, size_t index);
void sl_point_run_free(SlPointRun *run);
void sl_entry_free(SlRunContext *context, SlEntry *entry);

/* Whether the journal has the next drop, and the taking of it. */
bool sl_point_run_can_reuse(const SlPointRun *run);
bool sl_point_run_reuse(SlPointRun *run, GError **error);

/* How many drops could be handed out as one job, and how many of those are unlikely to fall past a stop rule. */
uint32_t sl_point_run_open_drops(const SlPointRun *run);
uint32_t sl_point_run_sure_drops(const SlPointRun *run);

SlJob sl_point_run_start_job(SlPointRun *run, uint32_t drops);
bool sl_point_run_add_chunk(SlPointRun *run, const SlJob *job, GBytes *rows, GError **error);
bool sl_point_run_finish_job(SlPointRun *run, const SlJob *job, const SlEffort *effort, GBytes *tallies,
                             GError **error);

/* Warm-up included: the slots that the point is expected to take in all, or has taken if it is settled. */
double sl_point_run_expected_slots(const SlPointRun *run);

#endif
