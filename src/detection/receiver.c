#include "detection/receiver.h"

#include <math.h>

SlLambdas sl_detector_lambdas(const SlDetector *detector) {
  const SlDetection *detection = &detector->detection;
  SlLambdas lambdas = {0};
  for (uint32_t layer = 0; layer < detector->layers; layer++) {
    const SlLayerSymbols *symbols = &detection->layers[layer];
    const double energy = detection->metric == SL_METRIC_MAP ? symbols->constellation.energy : symbols->assumed_energy;
    const float nu = detector->evidence.nu[layer];
    lambdas.of[layer] = nu > 0 ? fmaxf(nu, SL_LEAST_LAMBDA) : (float)(1 / energy);
  }
  return lambdas;
}

void sl_filters_design(SlFilters *filters, SlFilterKind kind, SlLambdas lambdas, const SlMatrices *g) {
  filters->kind = kind;
  filters->lambdas = lambdas;
  sl_matrices_shape(&filters->forward, g->cols, g->rows, g->count);
  sl_matrices_shape(&filters->feedback, g->cols, g->cols, g->count);
  sl_matrices_shape(&filters->stages, 1, g->cols, g->count);
  sl_filter_kernels()->design(g, filters);
}

void sl_filters_clear(SlFilters *filters) {
  sl_matrices_clear(&filters->forward);
  sl_matrices_clear(&filters->feedback);
  sl_matrices_clear(&filters->stages);
}

void sl_detector_prepare(SlDetector *detector, SlFilterKind kind, SlLambdas lambdas, uint32_t planes) {
  const SlSlotMatrices *slot = detector->detection.g;
  for (uint32_t segment = 0; segment < slot->segments; segment++)
    sl_filters_design(&detector->filters[segment], kind, lambdas, &slot->segment[segment]);
  sl_buffer_reserve(&detector->planes, planes * detector->decided.stride * sizeof(float));
}

void sl_detector_prepare_successive(SlDetector *detector) {
  sl_detector_prepare(detector, SL_FILTER_NATURAL, sl_detector_lambdas(detector), SL_BELIEF_PLANES);
}

const SlFilters *sl_detector_filters(const SlDetector *detector, uint32_t symbol) {
  uint32_t segment = 0;
  while (sl_segment_start(segment + 1, detector->detection.g->segments, detector->decided.symbols) <= symbol)
    segment++;
  return &detector->filters[segment];
}

float *sl_detector_plane(const SlDetector *detector, uint32_t plane) {
  return (float *)detector->planes.data + plane * detector->decided.stride;
}

SlBeliefs sl_detector_beliefs(const SlDetector *detector, uint32_t set) {
  const uint32_t plane = set * SL_BELIEF_PLANES;
  return (SlBeliefs){sl_detector_plane(detector, plane), sl_detector_plane(detector, plane + 1),
                     sl_detector_plane(detector, plane + 2)};
}

void sl_detector_equalise(const SlDetector *detector, uint32_t stage, SlBeliefs beliefs) {
  const SlGrid *y = detector->detection.y;
  const SlFilterKernels *kernels = sl_filter_kernels();
  for (uint32_t symbol = 0; symbol < y->symbols; symbol++)
    kernels->equalise(sl_detector_filters(detector, symbol), &detector->evidence, stage,
                      (size_t)symbol * y->subcarriers, beliefs);
}

void sl_detector_decide(SlDetector *detector, uint32_t stage, SlBeliefs beliefs) {
  if (stage > 0)
    sl_qam_kernels()->decide(beliefs, sl_detector_qm(detector, stage), detector->res,
                             sl_grid_re(&detector->decided, stage), sl_grid_im(&detector->decided, stage));
}

void sl_detector_deliver(SlDetector *detector, SlBeliefs beliefs, const SlLlrSink *sink) {
  if (detector->layout.halved) {
    const size_t stride = detector->decided.stride;
    float *packed = sl_buffer_reserve(&detector->packed, SL_BELIEF_PLANES * stride * sizeof *packed);
    sl_layout_pack(detector->layout, beliefs.re, packed);
    sl_layout_pack(detector->layout, beliefs.im, packed + stride);
    sl_layout_pack(detector->layout, beliefs.precision, packed + 2 * stride);
    beliefs = (SlBeliefs){packed, packed + stride, packed + 2 * stride};
  }
  sl_qam_kernels()->demap(beliefs, sink);
}

void sl_detector_demap(SlDetector *detector, uint32_t layer, const SlLlrSink *sink) {
  const SlBeliefs beliefs = sl_detector_beliefs(detector, 0);
  sl_detector_equalise(detector, layer, beliefs);
  sl_detector_deliver(detector, beliefs, sink);
}

void sl_detector_unsort(const SlDetector *detector, uint32_t layer, uint32_t per_stage) {
  const SlGrid *y = detector->detection.y;
  const SlFilterKernels *kernels = sl_filter_kernels();
  for (uint32_t plane = 0; plane < per_stage; plane++)
    for (uint32_t symbol = 0; symbol < y->symbols; symbol++)
      kernels->unsort(sl_detector_filters(detector, symbol), layer, (size_t)symbol * y->subcarriers,
                      sl_detector_plane(detector, plane), per_stage * detector->decided.stride,
                      sl_detector_plane(detector, detector->layers * per_stage + plane));
}
