/* The channel as a user who must estimate it sees it in the CSI reference signal. */
#ifndef SL_UE_CSI_MEASUREMENT_H
#define SL_UE_CSI_MEASUREMENT_H

#include "base/matrices.h"
#include "base/random.h"

/* Adds noise of this variance to each entry of the true `h`, whose matrices are of neighbouring tones, and then takes
 * out what the user can. `room` is scratch. */
void sl_measure_csi(SlMatrices *h, double variance, SlRandom random, SlMatrices *room);

#endif
