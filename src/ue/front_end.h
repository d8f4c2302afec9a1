/* Channel estimation and interference rejection: from what the air brings to a G whose noise a detector may take as
 * white, with unit variance. */
#ifndef SL_UE_FRONT_END_H
#define SL_UE_FRONT_END_H

#include "ue/receiver.h"

/* Working memory for one thread. Starts as {0}. */
typedef struct {
  SlSlotMatrices whitened;
  SlSlotMatrices whitening; /* that the samples need, whenever `whitened` is returned */
  SlSlotMatrices estimate;
  SlMatrices covariance;
  SlBuffer places;
} SlFrontEnd;

void sl_front_end_clear(SlFrontEnd *front_end);

/* For a receiver that is told every channel and the noise. */
const SlSlotMatrices *sl_front_end_ideal(SlFrontEnd *front_end, const SlDownlink *downlink);

/* For one that estimates its channel, and counts the error as noise. Under the abstract link there are no pilots, so
 * the true channel stands in, at the power that its estimate would have. */
const SlSlotMatrices *sl_front_end_estimate(SlFrontEnd *front_end, const SlUeReceiverConfig *config,
                                            const SlDownlink *downlink);

#endif
