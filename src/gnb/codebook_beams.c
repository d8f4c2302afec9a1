#include "gnb/codebook_beams.h"

static void draw(const SlUeContext *ue, uint32_t layers, int64_t slot, SlMatrices *beams) {
  const SlCodebook codebook = sl_feedback_codebook(ue->gnb->feedback, layers);
  SlRandom random = sl_random_stream(ue->key, SL_RANDOM_PRECODER, slot);
  sl_matrices_shape(beams, sl_codebook_ports(&codebook), layers, ue->config.bundles);
  for (uint32_t bundle = 0; bundle < beams->count; bundle++) {
    const uint32_t number = (uint32_t)(sl_random_u64(&random) % sl_codebook_size(&codebook));
    sl_codebook_set(&codebook, sl_codebook_pmi(&codebook, number), beams, bundle);
  }
}

/* An ideal report has a PMI for every rank. */
static void ask_for_pmi(SlUeContext *ue, uint32_t layers) {
  const SlCsiReport *report = &ue->csi.report;
  SlFeedback feedback;
  report->feedback(report->source, &(SlCsiRequest){.least_layers = layers, .most_layers = layers}, &feedback);
  sl_ue_context_keep_pmi(ue, &feedback);
}

int64_t sl_codebook_beams(SlUeContext *ue, uint32_t layers, int64_t slot, SlMatrices *beams) {
  if (ue->config.link->precoder == &sl_precoder_random) {
    draw(ue, layers, slot, beams);
    return slot;
  }
  if (!ue->gnb->cqi_table && ue->csi.pmis[layers - 1].slot != ue->csi.report.channel.slot)
    ask_for_pmi(ue, layers);
  g_assert(ue->csi.pmis[layers - 1].slot != INT64_MIN);
  sl_pmi_precoders(ue->gnb->feedback, layers, &ue->csi.pmis[layers - 1].pmi, ue->config.bundles,
                   ue->config.bundle_subcarriers, beams);
  return ue->csi.pmis[layers - 1].slot;
}
