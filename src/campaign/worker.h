/* One thread's loop: take a job, simulate its drops, hand them in. */
#ifndef SL_CAMPAIGN_WORKER_H
#define SL_CAMPAIGN_WORKER_H

#include "campaign/batch.h"
#include "scenario/scenario.h"

#define SL_NO_POINT UINT64_MAX

/* Plain data, so that it can be sent to another process. */
typedef struct {
  uint64_t point; /* its number in this pass */
  SlDrops drops;
  bool series;
  SlPick pick;
} SlJob;

typedef struct {
  uint32_t drops; /* fewer than the job's if it was abandoned */
  uint32_t slots; /* since the last pulse */
  double seconds;
} SlEffort;

/* Where jobs come from: the schedule, or a connection to the process that has it. */
typedef struct {
  /* Waits for a job; false when there are no more. `job` comes in as the last one, or with SL_NO_POINT. */
  bool (*take)(void *context, SlJob *job);
  /* Counts slots while a job runs; false abandons it. */
  bool (*pulse)(void *context, const SlJob *job, uint32_t slots);
  void (*add_chunk)(void *context, const SlJob *job, GBytes *rows);
  void (*finish)(void *context, const SlJob *job, const SlEffort *effort, GBytes *tallies);
  int64_t pulse_us;
  void *context;
} SlJobSource;

void sl_worker_run(const SlScenario *scenario, const SlJobSource *source);

#endif
