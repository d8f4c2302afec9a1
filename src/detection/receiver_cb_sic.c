/* Codeblock-level successive cancellation: the caller decodes each layer and says what it held. */
#include <glib.h>
#include <string.h>

#include "detection/receiver.h"

/* A layer's variances start at zero when its first codeblock fails, so a slot without failures never touches them. */
static float *variances(SlDetector *detector, uint32_t layer) {
  SlGrid *grid = &detector->variances;
  sl_grid_shape(grid, detector->layers, detector->decided.subcarriers, detector->decided.symbols);
  if (!(detector->evidence.doubtful >> layer & 1))
    memset(sl_grid_re(grid, layer), 0, grid->stride * sizeof(float));
  detector->evidence.doubtful |= 1U << layer;
  return sl_grid_re(grid, layer);
}

void sl_detector_cancel(SlDetector *detector, size_t first, size_t count, const SlLabels *labels) {
  const uint32_t layer = detector->layer;
  g_assert(detector->detection.receiver->cancels_codeblocks);
  g_assert(layer < detector->layers && first + count <= sl_layout_res(detector->layout));
  if (layer == 0)
    return;
  if (labels) {
    sl_qam_map_onto(*labels, detector->layout, first, count, &detector->decided, layer);
    return;
  }
  const size_t place = sl_layout_place(detector->layout, first);
  float *re = sl_grid_re(&detector->decided, layer) + place;
  float *im = sl_grid_im(&detector->decided, layer) + place;
  const SlBeliefs all = sl_detector_beliefs(detector, 0);
  sl_qam_kernels()->soften((SlBeliefs){all.re + place, all.im + place, all.precision + place},
                           sl_detector_qm(detector, layer), sl_layout_place(detector->layout, first + count) - place,
                           (SlSoftSymbols){re, im, variances(detector, layer) + place});
}

const SlReceiver sl_receiver_cb_sic = {.name = "cb-sic",
                                       .cancels = true,
                                       .cancels_codeblocks = true,
                                       .clip_nats = SL_LLR_RANGE_NATS,
                                       .start = sl_detector_prepare_successive,
                                       .layer = sl_detector_demap};
