#include "gnb/error_belief.h"

#include <glib.h>
#include <math.h>

static const double spreads_db[SL_ERROR_SPREADS] = {0.025, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2};

static double square(double value) {
  return value * value;
}

/* Before any ACK, the mean is as uncertain as the spread. */
static gpointer make_prior(gpointer belief) {
  SlErrorHypothesis *hypotheses = ((SlErrorBelief *)belief)->by_spread;
  double total = 0;
  for (size_t i = 0; i < SL_ERROR_SPREADS; i++)
    total += 1 / square(spreads_db[i]);
  for (size_t i = 0; i < SL_ERROR_SPREADS; i++)
    hypotheses[i] = (SlErrorHypothesis){1 / square(spreads_db[i]) / total, 0, square(spreads_db[i])};
  return belief;
}

const SlErrorBelief *sl_error_belief_prior(void) {
  static GOnce once = G_ONCE_INIT;
  static SlErrorBelief prior;
  return g_once(&once, make_prior, &prior);
}

static double normal_below(double z) {
  return erfc(-z / G_SQRT2) / 2;
}

/* The doubt about the mean is left out. It grows while only safe blocks are sent, and would keep them safe for ever. */
double sl_error_belief_success(const SlErrorBelief *belief, double margin_db, double spread_db) {
  const double certain_deviations = 5;
  double success = 0;
  for (size_t i = 0; i < SL_ERROR_SPREADS; i++) {
    const SlErrorHypothesis *hypothesis = &belief->by_spread[i];
    const double z = (margin_db + hypothesis->mean_db) / sqrt(square(spreads_db[i]) + square(spread_db));
    success += hypothesis->weight * (fabs(z) > certain_deviations ? z > 0 : normal_below(z));
  }
  return success;
}

/* Replaces the belief about the mean by the normal one nearest to Bayes' rule. Returns the outcome's likelihood. */
static double observe(SlErrorHypothesis *hypothesis, double margin_db, double noise_variance, bool ack) {
  const double least_z = -30; /* the likelihood underflows further out */
  const double sign = ack ? 1 : -1;
  const double deviation = sqrt(noise_variance + hypothesis->variance);
  const double z = fmax(sign * (margin_db + hypothesis->mean_db) / deviation, least_z);
  const double likelihood = normal_below(z);
  const double surprise = exp(-z * z / 2) / (sqrt(2 * G_PI) * likelihood);
  const double gain = hypothesis->variance / deviation;
  hypothesis->mean_db += sign * gain * surprise;
  hypothesis->variance -= gain * gain * surprise * (z + surprise);
  return likelihood;
}

/* The mean wanders about 0 over some hundreds of blocks, and the spread may change, more rarely. */
void sl_error_belief_learn(SlErrorBelief *belief, double margin_db, double spread_db, bool ack) {
  const double drift_blocks = 300, switch_blocks = 5000;
  const SlErrorHypothesis *prior = sl_error_belief_prior()->by_spread;
  double total = 0;
  for (size_t i = 0; i < SL_ERROR_SPREADS; i++) {
    SlErrorHypothesis *hypothesis = &belief->by_spread[i];
    hypothesis->mean_db -= hypothesis->mean_db / (2 * drift_blocks);
    hypothesis->variance += (prior[i].variance - hypothesis->variance) / drift_blocks;
    hypothesis->weight += (prior[i].weight - hypothesis->weight) / switch_blocks;
    hypothesis->weight *= observe(hypothesis, margin_db, square(spreads_db[i]) + square(spread_db), ack);
    total += hypothesis->weight;
  }
  for (size_t i = 0; i < SL_ERROR_SPREADS; i++)
    belief->by_spread[i].weight /= total;
}

void sl_error_belief_forget(SlErrorBelief *belief, double share) {
  const SlErrorHypothesis *prior = sl_error_belief_prior()->by_spread;
  for (size_t i = 0; i < SL_ERROR_SPREADS; i++) {
    SlErrorHypothesis *hypothesis = &belief->by_spread[i];
    hypothesis->weight += share * (prior[i].weight - hypothesis->weight);
    hypothesis->mean_db += share * (prior[i].mean_db - hypothesis->mean_db);
    hypothesis->variance += share * (prior[i].variance - hypothesis->variance);
  }
}

double sl_error_belief_mean_db(const SlErrorBelief *belief) {
  double mean_db = 0;
  for (size_t i = 0; i < SL_ERROR_SPREADS; i++)
    mean_db += belief->by_spread[i].weight * belief->by_spread[i].mean_db;
  return mean_db;
}
