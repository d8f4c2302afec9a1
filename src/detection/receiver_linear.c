/* The linear MMSE filter: each layer takes all the others for Gaussian noise. */
#include "detection/receiver.h"

static void start(SlDetector *detector) {
  sl_detector_prepare(detector, SL_FILTER_LINEAR, sl_detector_lambdas(detector), SL_BELIEF_PLANES);
}

const SlReceiver sl_receiver_linear = {
    .name = "linear", .clip_nats = SL_LLR_RANGE_NATS, .start = start, .layer = sl_detector_demap};
