#include "gnb/sinr_prediction.h"

#include <string.h>

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "detection/capacity.h"

struct SlSinrPredictor {
  SlRbgs rbgs;
  SlBeamformer *beamformer;
  SlBand band_room;
  SlMatrices h_room, precoders, g, covariance, whitening, capacities;

  SlCoscheduled users;
  SlAllocation *allocation;
  bool alone;         /* on the whole carrier, which is worth remembering */
  const SlBand *band; /* these two are found when they are first needed */
  const SlMatrices *h;
};

SlSinrPredictor *sl_sinr_predictor_new(SlRbgs rbgs) {
  SlSinrPredictor *predictor = g_new(SlSinrPredictor, 1);
  *predictor = (SlSinrPredictor){.rbgs = rbgs, .beamformer = sl_beamformer_new()};
  return predictor;
}

void sl_sinr_predictor_free(SlSinrPredictor *predictor) {
  SlMatrices *matrices[] = {&predictor->h_room,     &predictor->precoders, &predictor->g,
                            &predictor->covariance, &predictor->whitening, &predictor->capacities};
  for (size_t i = 0; i < G_N_ELEMENTS(matrices); i++)
    sl_matrices_clear(matrices[i]);
  sl_band_clear(&predictor->band_room);
  sl_beamformer_free(predictor->beamformer);
  g_free(predictor);
}

void sl_sinr_predictor_start(SlSinrPredictor *predictor, SlCoscheduled users, SlAllocation *allocation,
                             bool whole_carrier) {
  predictor->users = users;
  predictor->allocation = allocation;
  predictor->alone = users.count == 1 && whole_carrier;
  predictor->h = NULL;
}

static double reported_snr(const SlSinrPredictor *predictor) {
  return predictor->allocation->ue->csi.report.channel.snr;
}

/* What the others send does not depend on their MCS under equal loading: it fills their basis evenly. */
static void whiten_other_users(SlSinrPredictor *predictor) {
  sl_covariance_start(&predictor->covariance, predictor->h->rows, predictor->band->count, NULL);
  for (uint32_t i = 0; i < predictor->users.count; i++) {
    const SlAllocation *other = &predictor->users.members[i];
    if (other == predictor->allocation)
      continue;
    sl_band_precode(predictor->band, predictor->h, &other->basis, sl_allocation_amplitude(other), &predictor->precoders,
                    &predictor->g);
    sl_covariance_add(&predictor->covariance, &predictor->g, (float)reported_snr(predictor));
  }
  sl_whitening(&predictor->covariance, &predictor->whitening);
  sl_matrices_multiply(&predictor->whitening, predictor->h, 1, &predictor->h_room);
  predictor->h = &predictor->h_room;
}

static void read_report(SlSinrPredictor *predictor) {
  const SlAllocation *allocation = predictor->allocation;
  predictor->band = allocation->ue->config.csi_band;
  predictor->h = sl_ue_context_reported_channel(allocation->ue);
  if (predictor->users.count > 1) {
    whiten_other_users(predictor);
    return;
  }
  sl_steer(predictor->beamformer, predictor->users, SL_REPORTED_SOUNDING);
  if (predictor->alone)
    return;
  predictor->band = sl_band_part(predictor->band, predictor->rbgs, &allocation->rbgs, &predictor->band_room);
  sl_matrices_gather(predictor->h, predictor->band->map[SL_BAND_TONE], predictor->band->count, &predictor->h_room);
  predictor->h = &predictor->h_room;
}

static void note_rbg_shares(const SlSinrPredictor *predictor) {
  const SlMatrices *capacities = &predictor->capacities;
  float *shares = predictor->allocation->ue->csi.rbg_shares;
  memset(shares, 0, predictor->rbgs.count * sizeof *shares);
  float total = 0;
  for (uint32_t tone = 0; tone < capacities->count; tone++) {
    float bits = 1e-20F;
    for (uint32_t layer = 0; layer < capacities->cols; layer++)
      bits += sl_matrices_re(capacities, 0, layer)[tone];
    shares[sl_rbg_of_subcarrier(predictor->rbgs, predictor->band->map[SL_BAND_SUBCARRIER][tone])] += bits;
    total += bits;
  }
  for (uint32_t rbg = 0; rbg < predictor->rbgs.count; rbg++)
    shares[rbg] /= total;
}

/* Under lc mapping the worst layer decides the block. Under nr mapping every codeblock meets them all. */
static float effective_sinr_db(SlSinrPredictor *predictor, const SlMcsThreshold *row) {
  SlAllocation *allocation = predictor->allocation;
  const SlLinkSettings *link = allocation->ue->config.link;
  if (!predictor->h)
    read_report(predictor);
  sl_precode(predictor->beamformer, allocation, &row->constellation);
  sl_band_precode(predictor->band, predictor->h, &allocation->precoders,
                  sqrt(reported_snr(predictor)) * sl_allocation_amplitude(allocation), &predictor->precoders,
                  &predictor->g);
  sl_layer_capacities(&predictor->g, 1, sl_receiver_cancels(link->receiver), &predictor->capacities);
  if (predictor->alone && predictor->rbgs.count > 1)
    note_rbg_shares(predictor);
  double least = HUGE_VAL;
  double mean = 0;
  for (uint32_t layer = 0; layer < allocation->layers; layer++) {
    const double bits = sl_information_mean(&row->information, sl_matrices_re(&predictor->capacities, 0, layer),
                                            predictor->band->count);
    least = fmin(least, bits);
    mean += bits / allocation->layers;
  }
  return (float)sl_information_sinr_db(&row->information, link->mapping == SL_MAPPING_LC ? least : mean);
}

double sl_predict_sinr_db(SlSinrPredictor *predictor, uint32_t row) {
  const SlUeContext *ue = predictor->allocation->ue;
  float unknown = NAN;
  float *sinr_db =
      predictor->alone ? &ue->csi.sinr_db[(predictor->allocation->layers - 1) * ue->thresholds->count + row] : &unknown;
  if (isnan(*sinr_db))
    *sinr_db = effective_sinr_db(predictor, &ue->thresholds->rows[row]);
  return (double)*sinr_db;
}
