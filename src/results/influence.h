/* The error of a figure that is made of several points' rates, as a sum of independent terms: one for each run of
 * drops. Points meet the same channels in the same drop, so what they have in common cancels term by term. */
#ifndef SL_RESULTS_INFLUENCE_H
#define SL_RESULTS_INFLUENCE_H

#include "results/drop_log.h"

/* Starts as {0}. */
typedef struct {
  GArray *terms;  /* of double */
  double samples; /* how many independent ones the point with the fewest has */
  double replays;
  double grain; /* what one block at each point is worth, summed */
} SlInfluence;

void sl_influence_clear(SlInfluence *influence);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlInfluence, sl_influence_clear)

/* Adds `weight` times the rate of a log's first `runs`. */
void sl_influence_add(SlInfluence *influence, const SlDropLog *log, guint runs, SlRate rate, double weight);

/* The covariance of two figures, times the square of Student's quantile. NAN without two samples. */
double sl_influence_scatter(const SlInfluence *one, const SlInfluence *other);

/* Half the width of a figure's 95% interval. */
double sl_influence_margin(const SlInfluence *influence);

#endif
