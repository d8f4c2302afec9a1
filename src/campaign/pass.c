#include "campaign/pass.h"

#include "base/error.h"

enum { PULSE_US = 20000, SYNC_US = 60 * G_USEC_PER_SEC };

/* The caller's thread is a worker like the others, and also delivers and watches, between jobs and at each pulse. */
typedef struct {
  const SlCampaign *campaign;
  SlSchedule *schedule;
  GThread *caller;
  SlBuffer tallies;
  int64_t next_watch_us, next_sync_us;
} Run;

static void watch(Run *run) {
  const SlCampaign *campaign = run->campaign;
  const int64_t now_us = g_get_monotonic_time();
  if (campaign->watch && now_us >= run->next_watch_us) {
    run->next_watch_us = now_us + PULSE_US;
    const SlProgress progress = sl_schedule_progress(run->schedule);
    if (!campaign->watch(campaign->watch_context, &progress))
      sl_schedule_stop(run->schedule);
  }
  if (campaign->journal && now_us >= run->next_sync_us) {
    run->next_sync_us = now_us + SYNC_US;
    GError *error = NULL;
    if (!sl_records_sync(campaign->journal->records, &error))
      sl_schedule_fail(run->schedule, error);
  }
}

static void attend(Run *run) {
  watch(run);
  for (SlDelivery delivery; sl_schedule_next(run->schedule, &delivery); watch(run)) {
    GError *error = NULL;
    if (!sl_sink_deliver(&run->campaign->sink, &delivery, &run->tallies, &error))
      sl_schedule_fail(run->schedule, error);
    sl_schedule_release(run->schedule, &delivery);
  }
}

static bool take(void *context, SlJob *job) {
  Run *run = context;
  const bool delivers = g_thread_self() == run->caller;
  SlOffer offer = SL_OFFER_LATER;
  while (offer == SL_OFFER_LATER) {
    if (delivers)
      attend(run);
    offer = sl_schedule_take(run->schedule, delivers ? SL_WAIT_AS_DELIVERER : SL_WAIT_AS_WORKER, job);
  }
  return offer == SL_OFFER_JOB;
}

static bool pulse(void *context, const SlJob *job, uint32_t slots) {
  Run *run = context;
  if (g_thread_self() == run->caller)
    attend(run);
  return sl_schedule_pulse(run->schedule, job, slots);
}

static void add_chunk(void *context, const SlJob *job, GBytes *rows) {
  sl_schedule_add_chunk(((Run *)context)->schedule, job, rows);
}

static void finish(void *context, const SlJob *job, const SlEffort *effort, GBytes *tallies) {
  sl_schedule_finish(((Run *)context)->schedule, job, effort, tallies);
}

static void *work(void *context) {
  const Run *run = context;
  const SlJobSource source = {take, pulse, add_chunk, finish, PULSE_US, context};
  sl_worker_run(run->campaign->scenario, &source);
  return NULL;
}

static void *serve(void *context) {
  const Run *run = context;
  run->campaign->remote.serve(run->campaign->remote.context, run->schedule);
  return NULL;
}

static bool start_thread(Run *run, GThreadFunc function, GPtrArray *threads) {
  g_autoptr(GError) cause = NULL;
  GThread *thread = g_thread_try_new("shapelink", function, run, &cause);
  if (thread)
    g_ptr_array_add(threads, thread);
  else
    sl_schedule_fail(run->schedule, g_error_new_literal(SL_ERROR, SL_ERROR_FAILURE, cause->message));
  return thread;
}

bool sl_pass_run(const SlCampaign *campaign, bool series, SlProgress *outcome, GError **error) {
  const uint32_t thread_count = MAX(campaign->threads, 1);
  const SlRunContext plan = {
      .scenario = campaign->scenario, .shard = campaign->shard, .journal = campaign->journal, .series = series};
  Run run = {.campaign = campaign,
             .schedule = sl_schedule_new(&plan, thread_count + campaign->remote.workers),
             .caller = g_thread_self(),
             .next_sync_us = g_get_monotonic_time() + SYNC_US};
  if (campaign->journal_only)
    sl_schedule_stop(run.schedule);

  g_autoptr(GPtrArray) threads = g_ptr_array_new();
  bool started = !campaign->remote.serve || start_thread(&run, serve, threads);
  for (uint32_t i = 1; i < thread_count && started; i++)
    started = start_thread(&run, work, threads);
  work(&run);
  for (guint i = 0; i < threads->len; i++)
    g_thread_join(threads->pdata[i]);

  *outcome = sl_schedule_progress(run.schedule);
  sl_buffer_clear(&run.tallies);
  return sl_schedule_free(run.schedule, error);
}
