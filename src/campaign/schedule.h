/* Which job a free worker gets, and which results are next in order. Thread-safe.
 *
 * Only a window of points is open at a time, so a sweep of any size starts at once and takes little memory. */
#ifndef SL_CAMPAIGN_SCHEDULE_H
#define SL_CAMPAIGN_SCHEDULE_H

#include "campaign/point_run.h"

typedef struct SlSchedule SlSchedule;

/* `plan` gives the scenario, shard, journal and series. */
SlSchedule *sl_schedule_new(const SlRunContext *plan, uint32_t workers);

/* False, with the error, if it failed. */
bool sl_schedule_free(SlSchedule *schedule, GError **error);

typedef enum { SL_OFFER_JOB, SL_OFFER_LATER, SL_OFFER_NONE } SlOffer;

/* How long to wait before answering SL_OFFER_LATER: not at all, or briefly for a change, where the deliverer does not
 * wait while there is something to deliver. */
typedef enum { SL_WAIT_NEVER, SL_WAIT_AS_WORKER, SL_WAIT_AS_DELIVERER } SlWait;

/* The workers' side, as in SlJobSource. SL_OFFER_NONE means that all is delivered, or that the campaign has failed. */
SlOffer sl_schedule_take(SlSchedule *schedule, SlWait wait, SlJob *job);
bool sl_schedule_pulse(SlSchedule *schedule, const SlJob *job, uint32_t slots);
void sl_schedule_add_chunk(SlSchedule *schedule, const SlJob *job, GBytes *rows);
void sl_schedule_finish(SlSchedule *schedule, const SlJob *job, const SlEffort *effort, GBytes *tallies);

/* A batch of a point or, with no entry, the point's end. Only then may the point's accumulator be read. */
typedef struct {
  SlPointRun *run;
  SlEntry *entry;
} SlDelivery;

/* For one thread only. False if what comes next is not ready. Release each delivery before asking for another. */
bool sl_schedule_next(SlSchedule *schedule, SlDelivery *delivery);
void sl_schedule_release(SlSchedule *schedule, const SlDelivery *delivery);

/* Abandons the running drops and starts no more. What is finished or in the journal is still delivered. */
void sl_schedule_stop(SlSchedule *schedule);

/* Ends everything, and takes the error. */
void sl_schedule_fail(SlSchedule *schedule, GError *error);

typedef struct {
  size_t points, points_done;
  uint64_t simulated_slots; /* warm-up included, like the next */
  double slots_left;        /* an estimate */
  double fraction_done;     /* likewise */
  uint64_t reused_drops;
  bool searching; /* the points and the estimates are those of one pass, and more may follow */
} SlProgress;

SlProgress sl_schedule_progress(SlSchedule *schedule);

#endif
