/* Successive cancellation of each layer's likeliest points, before any decoding. */
#include "detection/receiver.h"

static void detect_layer(SlDetector *detector, uint32_t layer, const SlLlrSink *sink) {
  sl_detector_demap(detector, layer, sink);
  sl_detector_decide(detector, layer, sl_detector_beliefs(detector, 0));
}

const SlReceiver sl_receiver_hard_sic = {.name = "hard-sic",
                                         .cancels = true,
                                         .clip_nats = SL_HARD_DECISION_CLIP_NATS,
                                         .start = sl_detector_prepare_successive,
                                         .layer = detect_layer};
