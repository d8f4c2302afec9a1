#include "detection/detector.h"

#include <glib.h>

#include "detection/receiver.h"

const SlReceiver *const sl_receivers[] = {
    &sl_receiver_cb_sic,
    &sl_receiver_hard_sic,
    &sl_receiver_ordered_sic,
    &sl_receiver_genie_sic,
    &sl_receiver_linear,
    &sl_receiver_sphere,
    NULL,
};

const char *sl_receiver_name(const SlReceiver *receiver) {
  return receiver->name;
}

bool sl_receiver_cancels(const SlReceiver *receiver) {
  return receiver->cancels;
}

bool sl_receiver_cancels_codeblocks(const SlReceiver *receiver) {
  return receiver->cancels_codeblocks;
}

bool sl_receiver_takes_unlike_layers(const SlReceiver *receiver) {
  return !receiver->sorts;
}

SlDetector *sl_detector_new(void) {
  return g_new0(SlDetector, 1);
}

void sl_detector_free(SlDetector *detector) {
  if (!detector)
    return;
  for (uint32_t segment = 0; segment < SL_SLOT_SYMBOLS; segment++)
    sl_filters_clear(&detector->filters[segment]);
  sl_grid_clear(&detector->decided);
  sl_grid_clear(&detector->variances);
  sl_buffer_clear(&detector->planes);
  sl_buffer_clear(&detector->packed);
  g_free(detector);
}

void sl_detector_start(SlDetector *detector, const SlDetection *detection) {
  const SlGrid *y = detection->y;
  const SlMatrices *g = &detection->g->segment[0];
  g_assert(g->rows == y->streams && g->count == y->subcarriers);
  g_assert(g->rows <= SL_MAX_RX && g->cols <= SL_MAX_LAYERS);
  detector->detection = *detection;
  detector->layers = detector->layer = g->cols;
  detector->layout = (SlReLayout){y->subcarriers, y->symbols, detection->halved};
  detector->res = sl_grid_res(y);
  detector->totals = (SlDetectorTotals){0};
  sl_grid_shape(&detector->decided, g->cols, y->subcarriers, y->symbols);
  detector->evidence = (SlEvidence){.y = y, .decided = &detector->decided, .variances = &detector->variances};
  for (uint32_t layer = 0; layer < g->cols && detection->metric == SL_METRIC_MAP; layer++)
    detector->evidence.nu[layer] = (float)detection->layers[layer].constellation.nu;
  detection->receiver->start(detector);
}

void sl_detector_layer(SlDetector *detector, uint32_t layer, SlLlr *llrs, size_t stride) {
  const SlDetection *detection = &detector->detection;
  const uint32_t qm = sl_detector_qm(detector, layer);
  const SlLabels sent = detection->sent_labels;
  g_assert(layer + 1 == detector->layer);
  detector->layer = layer;
  SlLlrSink sink = {.count = sl_layout_res(detector->layout),
                    .sent = {sent.bits + layer * sent.qm * sent.stride, sent.stride, qm},
                    .clip_nats = detection->receiver->clip_nats,
                    .stride = stride,
                    .totals = &detector->totals};
  sink.llrs = llrs;
  detection->receiver->layer(detector, layer, &sink);
}

SlDetectorTotals sl_detector_totals(const SlDetector *detector) {
  return detector->totals;
}
