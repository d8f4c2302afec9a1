#include "campaign/worker.h"

#include <math.h>

enum { CHUNK_BYTES = 60000 };

typedef struct {
  const SlJobSource *source;
  SlJob job;
  SlPoint *point;
  SlSim *sim;
  SlTally *tallies;
  GByteArray *rows;
  uint64_t transmissions; /* of this drop */
  uint32_t slots;         /* since the last pulse */
  int64_t next_pulse_us;
} Worker;

static void hand_in_rows(Worker *worker) {
  g_autoptr(GBytes) rows = g_bytes_new(worker->rows->data, worker->rows->len);
  worker->source->add_chunk(worker->source->context, &worker->job, rows);
  g_byte_array_set_size(worker->rows, 0);
}

static void on_transmission(void *context, const SlTransmission *transmission) {
  Worker *worker = context;
  sl_put_transmission(worker->rows, transmission);
  worker->transmissions++;
  if (worker->rows->len >= CHUNK_BYTES)
    hand_in_rows(worker);
}

static bool on_slot(void *context) {
  Worker *worker = context;
  const SlJobSource *source = worker->source;
  worker->slots++;
  if (g_get_monotonic_time() < worker->next_pulse_us)
    return true;
  const bool wanted = source->pulse(source->context, &worker->job, worker->slots);
  worker->slots = 0;
  worker->next_pulse_us = g_get_monotonic_time() + source->pulse_us;
  return wanted;
}

static void leave_point(Worker *worker) {
  g_clear_pointer(&worker->sim, sl_sim_free);
  g_clear_pointer(&worker->point, sl_point_free);
  g_clear_pointer(&worker->tallies, g_free);
}

static void enter_point(Worker *worker, const SlScenario *scenario) {
  leave_point(worker);
  worker->point = sl_point_of_pick(scenario, worker->job.pick);
  worker->sim = sl_sim_new(&worker->point->settings);
  worker->tallies = g_new(SlTally, worker->point->settings.user_count);
}

static void run_job(Worker *worker) {
  const SlJob *job = &worker->job;
  const SlObserver observer = {
      .transmission = job->series ? on_transmission : NULL, .slot = on_slot, .context = worker};
  const int64_t start_us = g_get_monotonic_time();
  worker->next_pulse_us = start_us + worker->source->pulse_us;
  worker->slots = 0;

  GByteArray *encoded = g_byte_array_new();
  uint32_t drop = job->drops.first;
  for (; drop < job->drops.end; drop++) {
    worker->transmissions = 0;
    if (!sl_sim_run_drop(worker->sim, drop, &observer, worker->tallies))
      break;
    sl_put_drop(encoded, worker->transmissions, worker->tallies, worker->point->settings.user_count);
  }
  if (worker->rows->len > 0)
    hand_in_rows(worker);

  g_autoptr(GBytes) tallies = g_byte_array_free_to_bytes(encoded);
  const SlEffort effort = {.drops = drop - job->drops.first,
                           .slots = worker->slots,
                           .seconds = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC};
  worker->source->finish(worker->source->context, job, &effort, tallies);
}

static bool have_same_settings(SlPick one, SlPick other) {
  return one.point == other.point && (isnan(one.snr_db) || one.snr_db == other.snr_db);
}

void sl_worker_run(const SlScenario *scenario, const SlJobSource *source) {
  Worker worker = {.source = source, .job.point = SL_NO_POINT, .rows = g_byte_array_new()};
  for (SlPick last = {0}; source->take(source->context, &worker.job); last = worker.job.pick) {
    if (!worker.point || !have_same_settings(worker.job.pick, last))
      enter_point(&worker, scenario);
    run_job(&worker);
  }
  leave_point(&worker);
  g_byte_array_unref(worker.rows);
}
