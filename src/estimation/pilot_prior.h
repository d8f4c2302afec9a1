/* What a receiver knows of the channel before it sees a pilot, and the interpolation in time that follows from it.
 *
 * The channel is first estimated at anchors: the DM-RS symbols, or one instant if it is constant over the slot. Each
 * data segment is then a weighted sum of the anchors. The correlation is a product of one in time and one in
 * frequency, so these two steps lose nothing against a Wiener filter over both at once. */
#ifndef SL_ESTIMATION_PILOT_PRIOR_H
#define SL_ESTIMATION_PILOT_PRIOR_H

#include "estimation/dmrs.h"

typedef struct {
  SlEstimation method;
  uint32_t dmrs_symbols, anchors, segments;
  double complex frequency[SL_MAX_WINDOW];       /* E[g(k + i) conj(g(k))] */
  double time[SL_SLOT_SYMBOLS][SL_SLOT_SYMBOLS]; /* the correlation of two DM-RS symbols */
  double middle[SL_SLOT_SYMBOLS];                /* that of one with the middle of the slot */
  float blend[SL_SLOT_SYMBOLS][SL_SLOT_SYMBOLS]; /* [segment][anchor] */
  /* Means over the data symbols of products of: an anchor's weight, the correlation with a DM-RS symbol, and the
   * correlation with the middle of the slot. */
  double blend_by_blend[SL_SLOT_SYMBOLS][SL_SLOT_SYMBOLS];
  double blend_by_time[SL_SLOT_SYMBOLS][SL_SLOT_SYMBOLS];
  double blend_by_middle[SL_SLOT_SYMBOLS];
  double middle_by_middle;
} SlPilotPrior;

void sl_pilot_prior_init(SlPilotPrior *prior, const SlEstimatorSettings *settings);

/* E[g(k + offset) conj(g(k))] at one instant, for a channel of unit power. */
static inline double complex sl_pilot_prior_frequency(const SlPilotPrior *prior, int32_t offset) {
  return offset >= 0 ? prior->frequency[offset] : conj(prior->frequency[-offset]);
}

/* The weight of each of `count` rising knots in linear interpolation to `at`, held beyond the ends. */
void sl_linear_weights(const double *knots, uint32_t count, double at, double *weights);

#endif
