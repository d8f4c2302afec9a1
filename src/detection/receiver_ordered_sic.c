/* Hard successive cancellation that takes the best layer first (V-BLAST). The order differs between subcarriers, so
 * every stage is equalised before any layer is whole. */
#include "detection/receiver.h"

static void start(SlDetector *detector) {
  sl_detector_prepare(detector, SL_FILTER_SORTED, sl_detector_lambdas(detector),
                      (detector->layers + 1) * SL_BELIEF_PLANES);
  for (uint32_t stage = detector->layers; stage-- > 0;) {
    const SlBeliefs beliefs = sl_detector_beliefs(detector, stage);
    sl_detector_equalise(detector, stage, beliefs);
    sl_detector_decide(detector, stage, beliefs);
  }
}

static void detect_layer(SlDetector *detector, uint32_t layer, const SlLlrSink *sink) {
  sl_detector_unsort(detector, layer, SL_BELIEF_PLANES);
  sl_detector_deliver(detector, sl_detector_beliefs(detector, detector->layers), sink);
}

const SlReceiver sl_receiver_ordered_sic = {.name = "ordered-sic",
                                            .cancels = true,
                                            .sorts = true,
                                            .clip_nats = SL_HARD_DECISION_CLIP_NATS,
                                            .start = start,
                                            .layer = detect_layer};
