/* Designs the filter from one port's pilots in a window to its channel at the anchors. */
#ifndef SL_ESTIMATION_PILOT_FILTER_H
#define SL_ESTIMATION_PILOT_FILTER_H

#include "estimation/pilot_kernel.h"
#include "estimation/pilot_prior.h"

/* `snr` is that of one pilot. The filter is a single block, for sl_aligned_free.
 *
 * A precoder that is matched to the channel makes some layers strong and others weak, but all of them drift from there
 * alike. So the channel has unit power at the centre of the window and slot, and the part that the centre does not
 * predict is that of a channel of power `drift`. With 1, it is the stationary channel of the prior. Ports on the same
 * REs are taken as stationary channels of power `drift`. */
SlPilotFilter *sl_pilot_filter_new(const SlPilotPrior *prior, SlComb comb, double snr, double drift);

#endif
