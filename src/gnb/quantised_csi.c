#include "gnb/quantised_csi.h"

typedef struct {
  SlBeamformer *beamformer;
  SlAllocation *allocation;
} Sender;

/* The reference signal goes through what was then the precoder of an unshaped block. */
static const SlMatrices *reference_precoders(void *context, uint32_t layers) {
  const Sender *sender = context;
  SlAllocation *allocation = sender->allocation;
  const SlConstellation unshaped = sl_constellation_uniform(2);
  allocation->layers = layers;
  sl_steer(sender->beamformer, (SlCoscheduled){allocation, 1, allocation->ue->csi.report.channel.slot},
           SL_STEER_AS_REPORTED);
  sl_precode(sender->beamformer, allocation, &unshaped, 1);
  return &allocation->precoders;
}

/* A sounding does not hear the other cells. What the CQI falls short of it by is put down to them. */
static void infer_noise_rise(SlBeamformer *beamformer, SlUeContext *ue) {
  const uint32_t rank = ue->csi.feedback.rank;
  const SlOutlook outlook = {&ue->csi.report.sounding, ue->csi.report.channel.slot};
  const double shortfall_db = sl_sounded_sinr_db(beamformer, ue, outlook, rank) - sl_feedback_sinr_db(ue, rank);
  ue->csi.noise_rise = fmax(ue->csi.noise_rise * sl_from_db(shortfall_db), 1);
}

const SlFeedback *sl_read_feedback(SlBeamformer *beamformer, SlUeContext *ue, SlAllocation *trial) {
  SlStoredCsi *csi = &ue->csi;
  if (csi->read)
    return &csi->feedback;
  csi->read = true;
  trial->ue = ue;
  const SlCsiRequest request = {ue->config.least_layers, ue->config.most_layers, csi->pmis ? NULL : reference_precoders,
                                &(Sender){beamformer, trial}};
  csi->report.feedback(csi->report.source, &request, &csi->feedback);
  if (csi->pmis)
    sl_ue_context_keep_pmi(ue, &csi->feedback);
  if (ue->gnb->cells > 1 && !sl_precoder_uses_codebook(ue->config.link->precoder))
    infer_noise_rise(beamformer, ue);
  return &csi->feedback;
}

static double sinr_db_of(const SlUeContext *ue, uint32_t layers, uint32_t cqi) {
  const uint32_t rank = ue->csi.feedback.rank;
  return sl_cqi_sinr_db(ue->gnb->cqi_table, rank, cqi) + sl_to_db((double)rank / layers);
}

double sl_feedback_sinr_db(const SlUeContext *ue, uint32_t layers) {
  return sinr_db_of(ue, layers, ue->csi.feedback.cqi);
}

void sl_feedback_capacities(const SlUeContext *ue, uint32_t layers, const SlBand *band, SlMatrices *capacities) {
  const SlFeedback *feedback = &ue->csi.feedback;
  sl_matrices_shape(capacities, 1, 1, band->count);
  float *bits = sl_matrices_re(capacities, 0, 0);
  for (uint32_t tone = 0, last = SL_MAX_SUBBANDS; tone < band->count; tone++) {
    const uint32_t subband = sl_subband_of(ue->gnb->feedback, band->map[SL_BAND_SUBCARRIER][tone]);
    const uint32_t cqi = (uint32_t)((int32_t)feedback->cqi + feedback->differences[subband]);
    bits[tone] = subband == last ? bits[tone - 1] : (float)log2(1 + sl_from_db(sinr_db_of(ue, layers, cqi)));
    last = subband;
  }
}
