/* What each drop of a point gave, kept for pairing it with the same drops of another point. */
#ifndef SL_RESULTS_DROP_LOG_H
#define SL_RESULTS_DROP_LOG_H

#include "results/samples.h"

/* Each is the ratio of two sums over drops. */
typedef enum { SL_RATE_THROUGHPUT, SL_RATE_BLER, SL_RATE_PERCEIVED, SL_RATES } SlRate;

/* One drop, or after the first few hundred a run of them, so that a log of any length stays small. The runs are the
 * same in every log. */
typedef struct {
  double drops;
  double part[SL_RATES], whole[SL_RATES];
} SlDropRun;

typedef struct {
  GArray *runs; /* of SlDropRun */
  uint32_t drops;
  double looks;    /* as for sl_ratio_proportion */
  double replays;  /* as for sl_ratio_distinct */
  SlSamples users; /* their spectral efficiency in a network; otherwise there are none per drop */
} SlDropLog;

SlDropLog *sl_drop_log_new(uint32_t network_users, double looks);
const SlDropLog *sl_drop_log_ref(const SlDropLog *log);
void sl_drop_log_unref(const SlDropLog *log);

/* The most that one takes. */
double sl_drop_log_bytes(uint32_t network_users, uint32_t drops);

void sl_drop_log_add(SlDropLog *log, const SlDropRun *drop);

static inline const SlDropRun *sl_drop_log_run(const SlDropLog *log, size_t index) {
  return &g_array_index(log->runs, SlDropRun, index);
}

/* The sum of its first runs. */
SlDropRun sl_drop_log_sum(const SlDropLog *log, guint runs);

/* How many of the first runs hold the same drops in both. */
guint sl_drop_logs_common_runs(const SlDropLog *one, const SlDropLog *other);

#endif
