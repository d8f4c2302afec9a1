/* DM-RS pilots sent through the precoded channel, and the receiver's estimate of that channel. */
#ifndef SL_ESTIMATION_ESTIMATOR_H
#define SL_ESTIMATION_ESTIMATOR_H

#include "base/grid.h"
#include "channel/channel.h"
#include "link/settings.h"

/* Of `count` things spread evenly over a slot, when number `index` happens, as a fraction of the slot. */
static inline double sl_slot_fraction(uint32_t index, uint32_t count) {
  return (index + 0.5) / count;
}

/* The middle of a run of data symbols over which the channel is held, as a fraction of the slot. */
static inline double sl_segment_fraction(uint32_t segment, uint32_t segments, uint32_t symbols) {
  return (sl_segment_start(segment, segments, symbols) + sl_segment_start(segment + 1, segments, symbols)) /
         (2.0 * symbols);
}

typedef struct {
  SlEstimation method;                 /* ls or lmmse */
  const SlChannelSettings *statistics; /* which the receiver knows */
  SlChannelShape shape;
  uint32_t dmrs_symbols, data_symbols;
  uint32_t segments;     /* with 1, the channel is taken as constant over the slot */
  double rx_correlation; /* of the channel as the receiver sees it, as in SlChannelSettings */
} SlEstimatorSettings;

/* The noise has unit variance. */
typedef struct {
  const SlSlotMatrices *g;     /* the truth, rx by layers: a segment per DM-RS symbol, or one for all of them */
  const uint32_t *subcarriers; /* of each matrix, rising */
  const uint32_t *groups;      /* of each matrix: its precoder's number */
  uint32_t first_port, ports;  /* ours are a run of all those that share these REs */
  float symbol_energy;         /* Es of the data that g carries; a pilot RE has the power of a data RE */
  SlRandom random;
} SlPilots;

/* One port's share of a window: every `ports`-th subcarrier of each DM-RS symbol. */
typedef struct {
  uint32_t width, symbols, port, ports;
} SlComb;

/* Filters and working memory for one thread. */
typedef struct SlEstimator SlEstimator;

SlEstimator *sl_estimator_new(const SlEstimatorSettings *settings);
void sl_estimator_free(SlEstimator *estimator);

/* Whether each port gets a pilot under each precoder. */
bool sl_pilots_fit(uint32_t precoder_subcarriers, uint32_t dmrs_symbols, uint32_t ports);

/* `error[i]` is the power per antenna that the estimate's error is expected to add to the data on subcarrier i, as a
 * mean over the slot. The estimate, a batch per data segment, is scaled so that this error is unrelated to it and may
 * be added to the noise. The pilots must fit, and the subcarriers be whole PRBs. */
void sl_estimator_run(SlEstimator *estimator, const SlPilots *pilots, SlSlotMatrices *estimate, float *error);

/* The same error over one window, without any pilots being sent: for layers of these powers at one antenna, on the
 * ports from the comb's on. The comb's symbols are the estimator's own. `error` has a spare vector after the window. */
void sl_estimator_expect(SlEstimator *estimator, SlComb comb, const double *powers, uint32_t layers, float *error);

/* What a filter fails to follow of the channel is correlated between the antennas as the channel is. After either of
 * those two, this sets the entries off the diagonal of the error's covariance. Matrix i is for subcarrier
 * `subcarriers[i] % width` of that error, or for the i-th if there is no list. */
void sl_estimator_correlate(const SlEstimator *estimator, const uint32_t *subcarriers, uint32_t width,
                            SlMatrices *covariance);

#endif
