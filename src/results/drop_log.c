#include "results/drop_log.h"

#include <math.h>

/* A run has at most this fraction of the drops before it. */
enum { RUN_DIVISOR = 128 };

SlDropLog *sl_drop_log_new(uint32_t network_users, double looks) {
  SlDropLog *log = g_atomic_rc_box_new(SlDropLog);
  *log = (SlDropLog){.runs = g_array_new(FALSE, FALSE, sizeof(SlDropRun)),
                     .looks = looks,
                     .replays = 1,
                     .users = {network_users, g_array_new(FALSE, FALSE, sizeof(double))}};
  return log;
}

const SlDropLog *sl_drop_log_ref(const SlDropLog *log) {
  return g_atomic_rc_box_acquire((void *)(uintptr_t)log);
}

static void clear(void *data) {
  SlDropLog *log = data;
  g_array_unref(log->runs);
  g_array_unref(log->users.values);
}

void sl_drop_log_unref(const SlDropLog *log) {
  if (log)
    g_atomic_rc_box_release_full((void *)(uintptr_t)log, clear);
}

/* Its arrays double as they grow. */
double sl_drop_log_bytes(uint32_t network_users, uint32_t drops) {
  const double single = 2 * RUN_DIVISOR;
  const double runs = drops <= single ? drops : single + 1.5 * RUN_DIVISOR * log(drops / single);
  return 2 * (runs * sizeof(SlDropRun) + (double)network_users * drops * sizeof(double));
}

static void add_run(SlDropRun *sum, const SlDropRun *run) {
  sum->drops += run->drops;
  for (SlRate rate = 0; rate < SL_RATES; rate++) {
    sum->part[rate] += run->part[rate];
    sum->whole[rate] += run->whole[rate];
  }
}

void sl_drop_log_add(SlDropLog *log, const SlDropRun *drop) {
  SlDropRun *last = log->runs->len > 0 ? &g_array_index(log->runs, SlDropRun, log->runs->len - 1) : NULL;
  if (last && (last->drops + 1) * RUN_DIVISOR <= log->drops - last->drops)
    add_run(last, drop);
  else
    g_array_append_vals(log->runs, drop, 1);
  log->drops++;
}

SlDropRun sl_drop_log_sum(const SlDropLog *log, guint runs) {
  SlDropRun sum = {0};
  for (guint i = 0; i < runs; i++)
    add_run(&sum, sl_drop_log_run(log, i));
  return sum;
}

guint sl_drop_logs_common_runs(const SlDropLog *one, const SlDropLog *other) {
  const guint runs = MIN(one->runs->len, other->runs->len);
  return runs - (runs > 0 && sl_drop_log_run(one, runs - 1)->drops != sl_drop_log_run(other, runs - 1)->drops);
}
