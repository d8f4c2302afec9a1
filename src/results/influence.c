#include "results/influence.h"

#include <math.h>

void sl_influence_clear(SlInfluence *influence) {
  g_clear_pointer(&influence->terms, g_array_unref);
}

void sl_influence_add(SlInfluence *influence, const SlDropLog *log, guint runs, SlRate rate, double weight) {
  if (!influence->terms)
    *influence = (SlInfluence){g_array_new(FALSE, TRUE, sizeof(double)), INFINITY, 1};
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
}

double sl_influence_scatter(const SlInfluence *one, const SlInfluence *other) {
  const double samples = fmin(one->samples, other->samples);
  if (samples < 2)
    return NAN;
  double sum = 0;
  for (guint i = 0; i < MIN(one->terms->len, other->terms->len); i++)
    sum += g_array_index(one->terms, double, i) * g_array_index(other->terms, double, i);
  return pow(sl_student_quantile(samples - 1), 2) * sum * fmax(one->replays, other->replays) * samples / (samples - 1);
}

double sl_influence_margin(const SlInfluence *influence) {
  return sqrt(sl_influence_scatter(influence, influence));
}
