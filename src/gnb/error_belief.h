/* What ACKs have taught about the error of the predicted SINR.
 *
 * The error is taken to be normal in dB, with a mean that drifts. For each of several spreads there is a normal belief
 * about that mean, and a weight for how well the two have foretold the ACKs. */
#ifndef SL_GNB_ERROR_BELIEF_H
#define SL_GNB_ERROR_BELIEF_H

#include <stdbool.h>

enum { SL_ERROR_SPREADS = 8 };

typedef struct {
  double weight, mean_db, variance;
} SlErrorHypothesis;

typedef struct {
  SlErrorHypothesis by_spread[SL_ERROR_SPREADS];
} SlErrorBelief;

/* Before any ACK, the prediction is trusted. Doubt would keep a rank from ever being tried. */
const SlErrorBelief *sl_error_belief_prior(void);

/* That a block is decoded, if its predicted SINR is this far above its need, and the need has this spread. */
double sl_error_belief_success(const SlErrorBelief *belief, double margin_db, double spread_db);

void sl_error_belief_learn(SlErrorBelief *belief, double margin_db, double spread_db, bool ack);

/* Goes this share of the way back to the prior. */
void sl_error_belief_forget(SlErrorBelief *belief, double share);

double sl_error_belief_mean_db(const SlErrorBelief *belief);

#endif
