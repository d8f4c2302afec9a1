/* What is left of the received pilots without the user's own layers, and the covariance of noise and interference that
 * it shows. A port's pilots have on average the power of its data, so co-scheduled users count as they will in the
 * data. */
#ifndef SL_ESTIMATION_RESIDUALS_H
#define SL_ESTIMATION_RESIDUALS_H

#include "estimation/dmrs.h"

/* Starts as {0}. */
typedef struct {
  SlPilotSlot *slot;
  float amplitude; /* of a pilot */
  SlGrid values;
  float *freedom; /* of each window: its pilot REs, less what the filters absorb. The estimator takes that off */
  SlMatrices sums, loaded, whitening; /* one for each window */
  SlBuffer freedom_memory, windows;
} SlResiduals;

void sl_residuals_clear(SlResiduals *residuals);

/* From all that was received, if anything was. */
void sl_residuals_start(SlResiduals *residuals, SlPilotSlot *slot, const SlPilots *pilots);

/* `anchors` is the layer's estimate: for each antenna, a stream per DM-RS symbol or one for all of them. */
void sl_residuals_subtract(SlResiduals *residuals, uint32_t layer, const SlGrid *anchors);

/* At one antenna, over the whole allocation. */
float sl_residuals_power(const SlResiduals *residuals);

/* For each subcarrier, that of its window. The thermal noise is known to have unit variance. */
void sl_residuals_covariance(SlResiduals *residuals, SlMatrices *covariance);

/* Stands in for that without pilots, after only `freedom` was set. `covariance` is the true one, for the allocation's
 * subcarriers `places`. It becomes its mean over each window, raised by what a filter loses to the estimate's scatter.
 */
void sl_residuals_predict(const SlResiduals *residuals, const uint32_t *places, SlMatrices *covariance);

#endif
