/* Designs the filter from one port's pilots in a window to its channel at the anchors. */
#ifndef SL_LINK_PILOT_FILTER_H
#define SL_LINK_PILOT_FILTER_H

#include "link/pilot_kernel.h"
#include "link/pilot_prior.h"

/* `snr` is that of one pilot. The filter is a single block, for sl_aligned_free. */
SlPilotFilter *sl_pilot_filter_new(const SlPilotPrior *prior, SlComb comb, double snr);

#endif
