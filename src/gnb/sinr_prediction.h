/* The effective SINR that a transmission would have, going by the user's latest CSI report. */
#ifndef SL_GNB_SINR_PREDICTION_H
#define SL_GNB_SINR_PREDICTION_H

#include "gnb/beamforming.h"

/* Working memory for one thread. */
typedef struct SlSinrPredictor SlSinrPredictor;

SlSinrPredictor *sl_sinr_predictor_new(SlRbgs rbgs, SlBeamformer *beamformer);
void sl_sinr_predictor_free(SlSinrPredictor *predictor);

/* Takes up one of the users' allocations. If there are several, they must have been steered to be judged. A
 * quantised report must have been read. */
void sl_sinr_predictor_start(SlSinrPredictor *predictor, SlCoscheduled users, SlAllocation *allocation,
                             bool whole_carrier);

/* For a row of the user's thresholds: of the whole block, under the row's own precoder. With an MCS per layer, it is
 * that of one layer, under the precoder of the design row. Otherwise `layer` is 0. */
double sl_predict_sinr_db(SlSinrPredictor *predictor, uint32_t row, uint32_t layer);

/* No row's SINR for a whole block is higher. */
double sl_predict_most_db(const SlSinrPredictor *predictor);

SlDesignPoint sl_predictor_design(const SlSinrPredictor *predictor);

#endif
