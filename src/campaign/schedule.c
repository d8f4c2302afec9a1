#include "campaign/schedule.h"

#include <math.h>

enum { WINDOW_BYTES = 4 << 20, WINDOW_BYTES_PER_WORKER = 256 << 10, WAIT_US = 20000 };

/* Long enough to make a job's overhead vanish, and short enough for the workers to end together. */
static const double job_s = 0.05;

struct SlSchedule {
  GMutex lock;
  GCond changed;
  SlRunContext context;
  uint32_t workers;
  size_t points, opened;
  GPtrArray *open; /* the last points opened, in order; the first is being delivered */
  bool stopping;
  GError *error;
  size_t closed_complete;
  double closed_slots;
  uint64_t simulated_slots;
};

SlSchedule *sl_schedule_new(const SlRunContext *plan, uint32_t workers) {
  SlSchedule *schedule = g_new0(SlSchedule, 1);
  g_mutex_init(&schedule->lock);
  g_cond_init(&schedule->changed);
  schedule->context = *plan;
  schedule->workers = workers;
  schedule->points = sl_scenario_point_count(plan->scenario);
  schedule->open = g_ptr_array_new_with_free_func((GDestroyNotify)sl_point_run_free);
  return schedule;
}

bool sl_schedule_free(SlSchedule *schedule, GError **error) {
  const bool succeeded = !schedule->error;
  if (!succeeded)
    g_propagate_error(error, schedule->error);
  g_ptr_array_unref(schedule->open);
  sl_buffer_clear(&schedule->context.tallies);
  g_cond_clear(&schedule->changed);
  g_mutex_clear(&schedule->lock);
  g_free(schedule);
  return succeeded;
}

static void lock(SlSchedule *schedule) {
  g_mutex_lock(&schedule->lock);
}

static void unlock(SlSchedule *schedule) {
  g_mutex_unlock(&schedule->lock);
}

static void announce_and_unlock(SlSchedule *schedule) {
  g_cond_broadcast(&schedule->changed);
  unlock(schedule);
}

static SlPointRun *run_of(const SlSchedule *schedule, const SlJob *job) {
  return schedule->open->pdata[job->point - (schedule->opened - schedule->open->len)];
}

static bool has_more_points(const SlSchedule *schedule) {
  const SlJournal *journal = schedule->context.journal;
  return schedule->opened < schedule->points && (!schedule->stopping || (journal && journal->extents->len > 0));
}

static bool window_has_room(const SlSchedule *schedule) {
  const size_t workers = schedule->workers;
  return schedule->context.held_bytes < WINDOW_BYTES + workers * WINDOW_BYTES_PER_WORKER ||
         MAX(schedule->context.held_batches, schedule->open->len) < 2 * workers;
}

/* A full window must still let the first point move, since only its delivery makes room. */
static bool may_grow(const SlSchedule *schedule, const SlPointRun *run) {
  return window_has_room(schedule) ||
         (run == schedule->open->pdata[0] && run->waiting.length + run->judged.length < schedule->workers);
}

static void take_from_journal(SlSchedule *schedule, SlPointRun *run) {
  while (!schedule->error && sl_point_run_can_reuse(run) && may_grow(schedule, run))
    sl_point_run_reuse(run, &schedule->error);
  if (schedule->stopping && run->waiting.length == 0 && !sl_point_run_can_reuse(run))
    run->settled = true;
}

static bool may_start_job(const SlSchedule *schedule, const SlPointRun *run) {
  return !schedule->stopping && !schedule->error && may_grow(schedule, run);
}

/* Entering a point costs a worker a new simulator, so one with little left stays with the worker that has it. */
static bool suits(const SlPointRun *run, uint64_t last_point) {
  const uint32_t sure = sl_point_run_sure_drops(run);
  return sure > 0 && (run->index == last_point || run->running == 0 || sure * run->drop_s > job_s);
}

static SlPointRun *find_suitable(SlSchedule *schedule, uint64_t last_point) {
  for (guint i = 0; !schedule->error; i++) {
    if (i == schedule->open->len) {
      if (!has_more_points(schedule) || !window_has_room(schedule))
        break;
      g_ptr_array_add(schedule->open, sl_point_run_new(&schedule->context, schedule->opened++));
    }
    SlPointRun *run = schedule->open->pdata[i];
    take_from_journal(schedule, run);
    if (may_start_job(schedule, run) && suits(run, last_point))
      return run;
  }
  return NULL;
}

/* For a worker that would otherwise idle: any drop that is needed, or else one that a stop rule may discard. */
static SlPointRun *find_any(const SlSchedule *schedule) {
  SlPointRun *gamble = NULL;
  for (guint i = 0; i < schedule->open->len; i++) {
    SlPointRun *run = schedule->open->pdata[i];
    if (!may_start_job(schedule, run) || sl_point_run_open_drops(run) == 0)
      continue;
    if (sl_point_run_sure_drops(run) > 0)
      return run;
    if (run->waiting.length < (gamble ? gamble->waiting.length : 2 * schedule->workers))
      gamble = run;
  }
  return gamble;
}

static uint32_t job_drops(const SlSchedule *schedule, const SlPointRun *run) {
  if (run->drop_s == 0)
    return 1;
  const double sharers = has_more_points(schedule) ? 1 : schedule->workers;
  return (uint32_t)fmax(1, fmin(job_s / run->drop_s, sl_point_run_sure_drops(run) / sharers));
}

static SlOffer offer(SlSchedule *schedule, SlJob *job) {
  SlPointRun *run = find_suitable(schedule, job->point);
  if (!run)
    run = find_any(schedule);
  if (run) {
    *job = sl_point_run_start_job(run, job_drops(schedule, run));
    return SL_OFFER_JOB;
  }
  return schedule->error || (schedule->open->len == 0 && !has_more_points(schedule)) ? SL_OFFER_NONE : SL_OFFER_LATER;
}

static bool can_deliver(const SlSchedule *schedule) {
  if (schedule->error || schedule->open->len == 0)
    return false;
  const SlPointRun *run = schedule->open->pdata[0];
  return run->judged.length > 0 || (run->settled && run->running == 0);
}

SlOffer sl_schedule_take(SlSchedule *schedule, SlWait wait, SlJob *job) {
  lock(schedule);
  const SlOffer answer = offer(schedule, job);
  if (answer == SL_OFFER_LATER && wait != SL_WAIT_NEVER && !(wait == SL_WAIT_AS_DELIVERER && can_deliver(schedule)))
    g_cond_wait_until(&schedule->changed, &schedule->lock, g_get_monotonic_time() + WAIT_US);
  unlock(schedule);
  return answer;
}

bool sl_schedule_pulse(SlSchedule *schedule, const SlJob *job, uint32_t slots) {
  lock(schedule);
  schedule->simulated_slots += slots;
  const bool wanted = !schedule->stopping && !schedule->error && !run_of(schedule, job)->settled;
  unlock(schedule);
  return wanted;
}

void sl_schedule_add_chunk(SlSchedule *schedule, const SlJob *job, GBytes *rows) {
  lock(schedule);
  if (!schedule->error)
    sl_point_run_add_chunk(run_of(schedule, job), job, rows, &schedule->error);
  unlock(schedule);
}

void sl_schedule_finish(SlSchedule *schedule, const SlJob *job, const SlEffort *effort, GBytes *tallies) {
  lock(schedule);
  schedule->simulated_slots += effort->slots;
  if (!schedule->error)
    sl_point_run_finish_job(run_of(schedule, job), job, effort, tallies, &schedule->error);
  announce_and_unlock(schedule);
}

bool sl_schedule_next(SlSchedule *schedule, SlDelivery *delivery) {
  lock(schedule);
  const bool ready = can_deliver(schedule);
  if (ready) {
    delivery->run = schedule->open->pdata[0];
    delivery->entry = g_queue_pop_head(&delivery->run->judged);
  }
  unlock(schedule);
  return ready;
}

void sl_schedule_release(SlSchedule *schedule, const SlDelivery *delivery) {
  lock(schedule);
  if (delivery->entry) {
    sl_entry_free(&schedule->context, delivery->entry);
  } else {
    schedule->closed_complete += delivery->run->complete;
    schedule->closed_slots += sl_point_run_expected_slots(delivery->run);
    g_ptr_array_remove_index(schedule->open, 0);
  }
  announce_and_unlock(schedule);
}

void sl_schedule_stop(SlSchedule *schedule) {
  lock(schedule);
  schedule->stopping = true;
  announce_and_unlock(schedule);
}

void sl_schedule_fail(SlSchedule *schedule, GError *error) {
  lock(schedule);
  if (schedule->error)
    g_error_free(error);
  else
    schedule->error = error;
  announce_and_unlock(schedule);
}

SlProgress sl_schedule_progress(SlSchedule *schedule) {
  lock(schedule);
  SlProgress progress = {.points = schedule->points,
                         .points_done = schedule->closed_complete,
                         .simulated_slots = schedule->simulated_slots,
                         .reused_drops = schedule->context.reused_drops};
  double opened_slots = schedule->closed_slots;
  for (guint i = 0; i < schedule->open->len; i++) {
    const SlPointRun *run = schedule->open->pdata[i];
    progress.points_done += run->complete;
    opened_slots += sl_point_run_expected_slots(run);
  }
  /* The points to come are taken to be like those so far. */
  const double all_slots = opened_slots * (double)schedule->points / (double)MAX(schedule->opened, 1);
  progress.slots_left = fmax(all_slots - (double)(schedule->simulated_slots + schedule->context.reused_slots), 0);
  progress.fraction_done = all_slots > 0 ? 1 - progress.slots_left / all_slots : 0;
  unlock(schedule);
  return progress;
}
