/* The channel of one user in any slot, as the stored soundings foretell it. */
#ifndef SL_GNB_CHANNEL_PREDICTION_H
#define SL_GNB_CHANNEL_PREDICTION_H

#include "gnb/doppler_spectrum.h"

typedef struct SlChannelPredictor SlChannelPredictor;

SlChannelPredictor *sl_channel_predictor_new(void);
void sl_channel_predictor_free(SlChannelPredictor *predictor);

/* Forgets the last drop. */
void sl_channel_predictor_restart(SlChannelPredictor *predictor);

/* Learns from a sounding and those before it, unless it has seen a later one. Returns whether predicting pays. */
bool sl_channel_predictor_learn(SlChannelPredictor *predictor, const SlSounding *sounding);

/* From this sounding and those before it, once it has learnt from any. Returns the share of the channel's power that
 * the prediction has: it shrinks as it grows less sure. */
double sl_predict_channel(SlChannelPredictor *predictor, const SlSounding *sounding, int64_t slot, SlMatrices *h);

#endif
