/* A Doppler spectrum that is learnt from soundings, and the Wiener filter that follows from it.
 *
 * No shape is assumed. The spectrum is symmetric, and flat within each of many bands, whose powers are fitted by
 * maximum likelihood. So it also gives the correlation between the soundings, where none was measured. */
#ifndef SL_GNB_DOPPLER_SPECTRUM_H
#define SL_GNB_DOPPLER_SPECTRUM_H

#include "mac/messages.h"

enum { SL_DOPPLER_BANDS = 24 };

/* Starts as {0}. */
typedef struct {
  uint32_t fits;
  double period_slots; /* that the bands are scaled to */
  double power[SL_DOPPLER_BANDS];
} SlDopplerSpectrum;

/* The mean of Re(x conj(y)) over the entries, for each two of the stored soundings. */
typedef struct {
  double of[SL_STORED_SOUNDINGS][SL_STORED_SOUNDINGS];
} SlSoundingCovariance;

/* There must be at least two stored soundings. */
void sl_doppler_spectrum_learn(SlDopplerSpectrum *spectrum, const SlSounding *sounding,
                               const SlSoundingCovariance *covariance);

/* Sets a weight for each stored sounding, for the estimate of the channel in `slot` with the least mean square error.
 * Returns the share of the channel's power that this estimate has. */
double sl_wiener_weights(const SlDopplerSpectrum *spectrum, const SlSounding *sounding, int64_t slot, double *weights);

/* Whether predicting is clearly better than holding this sounding until the next. */
bool sl_prediction_pays(const SlDopplerSpectrum *spectrum, const SlSounding *sounding);

#endif
