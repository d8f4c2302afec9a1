#include "mac/feedback.h"

SlCodebook sl_feedback_codebook(const SlFeedbackSettings *settings, uint32_t rank) {
  SlCodebook codebook;
  if (!sl_codebook_init(&codebook, settings->n1, settings->n2, rank, NULL))
    g_assert_not_reached();
  return codebook;
}

static void copy_matrix(SlMatrices *batch, uint32_t from, uint32_t to) {
  float *plane = sl_matrices_re(batch, 0, 0);
  for (size_t i = 0; i < sl_matrices_planes(batch); i++, plane += batch->stride)
    plane[to] = plane[from];
}

void sl_pmi_precoders(const SlFeedbackSettings *settings, uint32_t rank, const SlSubbandPmi *pmi, uint32_t count,
                      uint32_t width, SlMatrices *precoders) {
  enum { CO_PHASINGS = 4 };
  const SlCodebook codebook = sl_feedback_codebook(settings, rank);
  uint32_t made_at[CO_PHASINGS] = {count, count, count, count};
  sl_matrices_shape(precoders, sl_codebook_ports(&codebook), rank, count);
  for (uint32_t bundle = 0; bundle < count; bundle++) {
    SlPmi own = pmi->wideband;
    own.i2 = pmi->i2[sl_subband_of(settings, bundle * width)];
    if (made_at[own.i2] < count)
      copy_matrix(precoders, made_at[own.i2], bundle);
    else
      sl_codebook_set(&codebook, own, precoders, bundle);
    made_at[own.i2] = bundle;
  }
}
