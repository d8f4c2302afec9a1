/* Successive cancellation of the symbols that were really sent: a bound, which no receiver can build. */
#include "detection/receiver.h"

static void start(SlDetector *detector) {
  sl_detector_prepare_successive(detector);
  detector->evidence.decided = detector->detection.sent;
}

const SlReceiver sl_receiver_genie_sic = {
    .name = "genie-sic", .cancels = true, .clip_nats = SL_LLR_RANGE_NATS, .start = start, .layer = sl_detector_demap};
