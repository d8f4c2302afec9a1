#include "results/influence.h"

#include <math.h>

void sl_influence_clear(SlInfluence *influence) {
  g_clear_pointer(&influence->terms, g_array_unref);
}

static double one_block(const SlDropRun *sum, SlRate rate) {
  const double blocks = sum->whole[SL_RATE_BLER];
  if (rate == SL_RATE_THROUGHPUT)
    return sum->part[rate] / sum->whole[rate] / fmax(blocks - sum->part[SL_RATE_BLER], 1);
  return rate == SL_RATE_BLER ? 1 / blocks : 0;
}

void sl_influence_add(SlInfluence *influence, const SlDropLog *log, guint runs, SlRate rate, double weight) {
  if (!influence->terms)
    *influence = (SlInfluence){g_array_new(FALSE, TRUE, sizeof(double)), INFINITY, 1, 0};
  g_array_set_size(influence->terms, MAX(influence->terms->len, runs));
  const SlDropRun sum = sl_drop_log_sum(log, runs);
  double telling_runs = 0;
  for (guint i = 0; i < runs; i++) {
    const SlDropRun *run = sl_drop_log_run(log, i);
    const double residual = run->part[rate] - sum.part[rate] / sum.whole[rate] * run->whole[rate];
    g_array_index(influence->terms, double, i) += weight * residual / sum.whole[rate];
    telling_runs += run->whole[rate] > 0;
  }
  influence->samples = fmin(influence->samples, fmin(telling_runs, sum.drops / log->replays));
  influence->replays = fmax(influence->replays, log->replays);
  influence->grain += fabs(weight) * one_block(&sum, rate);
}

double sl_influence_scatter(const SlInfluence *one, const SlInfluence *other) {
  const double samples = fmin(one->samples, other->samples);
  if (samples < 2)
    return NAN;
  double sum = 0;
  for (guint i = 0; i < MIN(one->terms->len, other->terms->len); i++)
    sum += g_array_index(one->terms, double, i) * g_array_index(other->terms, double, i);
  /* Two like schemes differ on few blocks, or by luck on none. After Agresti and Min, half a block is added in the
   * favour of each. */
  const double unseen = one == other ? pow(sl_student_quantile(INFINITY) * one->grain / 2, 2) : 0;
  return fmax(one->replays, other->replays) *
         (pow(sl_student_quantile(samples - 1), 2) * sum * samples / (samples - 1) + unseen);
}

double sl_influence_margin(const SlInfluence *influence) {
  return sqrt(sl_influence_scatter(influence, influence));
}
