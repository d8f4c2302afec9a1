/* DM-RS pilots sent through the precoded channel, and the receiver's estimate of that channel. */
#ifndef SL_ESTIMATION_ESTIMATOR_H
#define SL_ESTIMATION_ESTIMATOR_H

#include "base/grid.h"
#include "channel/channel.h"
#include "link/settings.h"
#include "link/slot_symbols.h"

typedef struct {
  SlEstimation method;                 /* ls or lmmse */
  const SlChannelSettings *statistics; /* which the receiver knows */
  SlChannelShape shape;
  SlCarrier carrier;     /* for its data and DM-RS symbols */
  uint32_t segments;     /* with 1, the channel is taken as constant over the slot */
  double rx_correlation; /* as in SlChannelSettings; 0 where the channel does not fade */
} SlEstimatorSettings;

/* One user's DM-RS ports, on an allocation of whole PRBs. */
typedef struct {
  uint32_t count;
  const uint32_t *subcarriers;   /* so many, rising */
  const uint32_t *groups;        /* of each: its precoder's number */
  uint32_t first, layers, total; /* theirs are a run of all the ports that are sent there */
} SlPorts;

typedef struct {
  SlPorts ports;
  float symbol_energy;    /* Es of the data that the channel carries */
  float noise;            /* the mean power at one antenna that is not the user's own, as far as the receiver knows */
  const SlGrid *received; /* on the DM-RS symbols */
  /* Without that, combs in white noise of unit variance are drawn port by port, which is quicker. */
  const SlSlotMatrices *g; /* the truth, rx by layers: a segment per DM-RS symbol, or one for all of them */
  SlRandom random;
} SlPilots;

/* One port's share of a window: every `ports`-th subcarrier of each DM-RS symbol, or under type 1 every second. */
typedef struct {
  uint32_t width, symbols, port, ports;
  uint32_t cover_symbols; /* that a cover code of type 1 spans, or else 0 */
} SlComb;

/* Filters and working memory for one thread. */
typedef struct SlEstimator SlEstimator;

SlEstimator *sl_estimator_new(const SlEstimatorSettings *settings);
void sl_estimator_free(SlEstimator *estimator);

/* Whether combs give each port a pilot under each precoder. */
bool sl_pilots_fit(uint32_t precoder_subcarriers, uint32_t dmrs_symbols, uint32_t ports);

/* `error[i]` is the power per antenna that the estimate's error is expected to add to the data on subcarrier i, as a
 * mean over the slot. The estimate, a batch per data segment, is scaled so that this error is unrelated to it and may
 * be added to the noise. The pilots must fit, and `error` may be NULL. */
void sl_estimator_run(SlEstimator *estimator, const SlPilots *pilots, SlSlotMatrices *estimate, float *error);

/* The same for a receiver that knows only its own thermal noise, of unit variance. `covariance` is that of all but the
 * user's own layers on each subcarrier, as the received pilots show it. The method must be lmmse. */
void sl_estimator_run_blind(SlEstimator *estimator, const SlPilots *pilots, SlSlotMatrices *estimate,
                            SlMatrices *covariance);

/* Stands in for a run without any pilots being sent, for layers of these powers at one antenna. `kept` is the share of
 * each layer's power that its estimate would have. */
void sl_estimator_predict(SlEstimator *estimator, const SlPilots *pilots, const double *powers, float *kept);

/* After that, turns the true covariance of all but the user's own layers into one that stands in for a blind run's. */
void sl_estimator_predict_covariance(const SlEstimator *estimator, const uint32_t *places, SlMatrices *covariance);

/* After a run or a prediction, adds the estimate's error to the covariance of the noise. Matrix i is for the
 * allocation's subcarrier number `places[i]`. */
void sl_estimator_add_error(const SlEstimator *estimator, const uint32_t *places, SlMatrices *covariance);

/* The error over one window in unit noise, without any pilots being sent: for layers of these powers at one antenna, on
 * the ports from the comb's on. The comb's pattern is the estimator's own. `error` has a spare vector after the window.
 */
void sl_estimator_expect(SlEstimator *estimator, SlComb comb, const double *powers, uint32_t layers, float *error);

/* What a filter fails to follow of the channel is correlated between the antennas as the channel is. After that or
 * a run, this sets the entries off the diagonal of the error's covariance. Matrix i is for subcarrier
 * `subcarriers[i] % width` of that error, or for the i-th if there is no list. */
void sl_estimator_correlate(const SlEstimator *estimator, const uint32_t *subcarriers, uint32_t width,
                            SlMatrices *covariance);

#endif
