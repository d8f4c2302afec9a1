/* The course of one point: which drops are handed out, which have come back, and whether they are enough.
 *
 * Batches come back in any order and are judged in the order of their drops. Not thread-safe. */
#ifndef SL_CAMPAIGN_COURSE_H
#define SL_CAMPAIGN_COURSE_H

#include "campaign/journal.h"
#include "campaign/worker.h"
#include "results/accumulator.h"

/* What the courses of a campaign have in common. */
typedef struct {
  const SlScenario *scenario;
  SlShard shard;
  SlJournal *journal; /* or NULL */
  bool series;        /* whether anybody wants the transmissions of the points that ask for them */
  SlBuffer tallies;
  size_t held_bytes, held_batches; /* of all that has not been delivered */
  uint64_t reused_drops, reused_slots;
} SlLedger;

/* A batch, and those of its drops that count. */
typedef struct {
  SlBatch *batch;
  SlDrops drops;
  bool running, reused;
  bool cut_short; /* it was abandoned, so later drops would follow a gap */
  size_t bytes;
} SlEntry;

typedef struct {
  SlLedger *ledger;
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
} SlCourse;

SlCourse *sl_course_new(SlLedger *ledger, size_t index);
void sl_course_free(SlCourse *course);
void sl_entry_free(SlLedger *ledger, SlEntry *entry);

/* Whether the journal has the next drop, and the taking of it. */
bool sl_course_can_reuse(const SlCourse *course);
bool sl_course_reuse(SlCourse *course, GError **error);

/* How many drops could be handed out as one job, and how many of those are unlikely to fall past a stop rule. */
uint32_t sl_course_open_drops(const SlCourse *course);
uint32_t sl_course_sure_drops(const SlCourse *course);

SlJob sl_course_start_job(SlCourse *course, uint32_t drops);
bool sl_course_add_chunk(SlCourse *course, const SlJob *job, GBytes *rows, GError **error);
bool sl_course_finish_job(SlCourse *course, const SlJob *job, const SlEffort *effort, GBytes *tallies, GError **error);

/* Warm-up included: the slots that the point is expected to take in all, or has taken if it is settled. */
double sl_course_expected_slots(const SlCourse *course);

#endif
