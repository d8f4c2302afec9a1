/* Joint max-log detection of all the layers. */
#include <glib.h>

#include "detection/receiver.h"
#include "detection/sphere_kernel.h"

/* The search's cost grows steeply with the clip, and a decoder gains little from more. */
#define CLIP_NATS 8.0F

static void start(SlDetector *detector) {
  const SlDetection *detection = &detector->detection;
  const uint32_t qm = sl_detector_qm(detector, 0);
  /* Here lambda acts as a prior on every layer, so without a prior there must be next to none. */
  const float lambda = MAX(detector->evidence.nu[0], SL_LEAST_LAMBDA);
  sl_detector_prepare(detector, SL_FILTER_SORTED, sl_lambdas_alike(lambda), (detector->layers + 1) * qm);
  const SlSphereSearch task = {.y = detection->y,
                               .qm = qm,
                               .clip_nats = CLIP_NATS,
                               .max_nodes = (int32_t)CLAMP(detection->sphere_max_nodes, 1, INT32_MAX),
                               .nats = sl_detector_plane(detector, 0),
                               .stride = detector->decided.stride};
  for (uint32_t symbol = 0; symbol < detection->y->symbols; symbol++)
    detector->totals.bounded_searches += sl_sphere_kernels()->search(sl_detector_filters(detector, symbol), &task,
                                                                     (size_t)symbol * detection->y->subcarriers);
  detector->totals.searches = detector->res;
}

static void detect_layer(SlDetector *detector, uint32_t layer, const SlLlrSink *sink) {
  const uint32_t qm = sl_detector_qm(detector, 0);
  sl_detector_unsort(detector, layer, qm);
  for (uint32_t bit = 0; bit < qm && detector->layout.halved; bit++) {
    float *nats = sl_detector_plane(detector, detector->layers * qm + bit);
    sl_layout_pack(detector->layout, nats, nats);
  }
  sl_qam_kernels()->deliver(sl_detector_plane(detector, detector->layers * qm), detector->decided.stride, sink);
}

const SlReceiver sl_receiver_sphere = {
    .name = "sphere", .cancels = true, .sorts = true, .clip_nats = CLIP_NATS, .start = start, .layer = detect_layer};
