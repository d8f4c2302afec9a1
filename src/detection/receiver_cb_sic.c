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
  g_assert(layer < detector->layers && first + count <= detector->res);
  if (layer == 0)
    return;
  float *re = sl_grid_re(&detector->decided, layer) + first;
  float *im = sl_grid_im(&detector->decided, layer) + first;
  if (labels) {
    sl_qam_map(*labels, count, re, im);
    return;
  }
  const SlBeliefs all = sl_detector_beliefs(detector, 0);
  sl_qam_kernels()->soften((SlBeliefs){all.re + first, all.im + first, all.precision + first},
                           sl_detector_qm(detector, layer), count,
                           (SlSoftSymbols){re, im, variances(detector, layer) + first});
}

const SlReceiver sl_receiver_cb_sic = {.name = "cb-sic",
                                       .cancels = true,
                                       .cancels_codeblocks = true,
                                       .clip_nats = SL_LLR_RANGE_NATS,
                                       .start = sl_detector_prepare_successive,
                                       .layer = sl_detector_demap};
