/* The effective SINR that a transmission would have, going by the user's latest CSI report. */
#ifndef SL_GNB_SINR_PREDICTION_H
#define SL_GNB_SINR_PREDICTION_H

#include "gnb/beamforming.h"

/* Working memory for one thread. */
typedef struct SlSinrPredictor SlSinrPredictor;

SlSinrPredictor *sl_sinr_predictor_new(SlRbgs rbgs);
void sl_sinr_predictor_free(SlSinrPredictor *predictor);

/* Takes up one of the users' allocations. If there are several, they must have been steered by the reported soundings.
 */
void sl_sinr_predictor_start(SlSinrPredictor *predictor, SlCoscheduled users, SlAllocation *allocation,
                             bool whole_carrier);

/* For a row of the user's thresholds. Each row has its own precoder, which is left in the allocation, and so its own
 * SINR. For a user alone on the whole carrier, it also notes each RBG's share of the capacity. */
double sl_predict_sinr_db(SlSinrPredictor *predictor, uint32_t row);

#endif
