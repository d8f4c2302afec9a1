#include "gnb/beamforming.h"

#include "algebra/products.h"
#include "gnb/codebook_beams.h"
#include "precoding/slnr.h"

struct SlBeamformer {
  SlMatrices others[SL_MAX_SHARING_USERS], in_basis;
  SlBeams distorted; /* which owns only its values */
  SlBuffer scratch;
};

SlBeamformer *sl_beamformer_new(void) {
  return g_new0(SlBeamformer, 1);
}

void sl_beamformer_free(SlBeamformer *beamformer) {
  for (size_t i = 0; i < G_N_ELEMENTS(beamformer->others); i++)
    sl_matrices_clear(&beamformer->others[i]);
  sl_matrices_clear(&beamformer->in_basis);
  sl_matrices_clear(&beamformer->distorted.values);
  sl_buffer_clear(&beamformer->scratch);
  g_free(beamformer);
}

void sl_allocation_clear(SlAllocation *allocation) {
  sl_matrices_clear(&allocation->basis);
  sl_beams_clear(&allocation->beams_in_basis);
  sl_beams_clear(&allocation->codebook_beams);
  sl_matrices_clear(&allocation->precoders);
}

/* A sounding tells the signal's power, and a report the interference. */
static double known_snr(const SlAllocation *allocation) {
  return allocation->outlook.sounding->channel.snr / allocation->ue->csi.noise_rise;
}

static const SlMatrices *sounded(const SlAllocation *allocation) {
  return sl_sounded_channel(&allocation->ue->soundings, allocation->outlook);
}

/* The transmitter's distortion takes the same modes as its signal, so the strong ones have more noise. */
static const SlBeams *distorted(SlBeamformer *beamformer, const SlUeContext *ue, const SlBeams *beams, double snr) {
  if (ue->gnb->distortion == 0 || sl_precoder_uses_codebook(ue->config.link->precoder))
    return beams;
  const float level = (float)(ue->gnb->distortion * snr / ue->gnb->tx_antennas);
  SlMatrices *values = &beamformer->distorted.values;
  beamformer->distorted.v = beams->v;
  sl_matrices_copy(values, &beams->values);
  for (uint32_t mode = 0; mode < values->cols; mode++)
    for (float *value = sl_matrices_re(values, 0, mode), *end = value + values->count; value < end; value++)
      *value /= sqrtf(1 + level * *value * *value);
  return &beamformer->distorted;
}

static void steer_by_slnr(SlBeamformer *beamformer, SlCoscheduled users, SlAllocation *member) {
  const double snr = known_snr(member);
  const SlMatrices *others[SL_MAX_SHARING_USERS];
  uint32_t count = 0;
  for (const SlAllocation *other = users.members; other < users.members + users.count; other++) {
    if (other == member)
      continue;
    /* Leakage matters as much as it is loud. */
    sl_matrices_copy(&beamformer->others[count], sounded(other));
    sl_matrices_scale(&beamformer->others[count], (float)sqrt(known_snr(other) / snr));
    others[count] = &beamformer->others[count];
    count++;
  }
  const SlSlnrProblem problem = {.h = sounded(member),
                                 .others = others,
                                 .other_count = count,
                                 .layers = member->layers,
                                 .noise = member->ue->config.rx_antennas / (member->power_share * snr)};
  sl_slnr_basis(&problem, &beamformer->scratch, &member->basis);
  sl_matrices_multiply(problem.h, &member->basis, 1, &beamformer->in_basis);
  sl_beams_find(&beamformer->in_basis, member->layers, &beamformer->scratch, &member->beams_in_basis);
  member->beams = &member->beams_in_basis;
}

static SlOutlook outlook_for(const SlUeContext *ue, int64_t slot, SlSteering steering) {
  if (steering == SL_STEER_TO_JUDGE)
    return sl_ue_context_judging_outlook(ue, slot);
  return (SlOutlook){steering == SL_STEER_TO_SEND ? &ue->soundings.latest : &ue->csi.report.sounding, slot};
}

static void steer_alone(SlBeamformer *beamformer, SlAllocation *allocation) {
  SlUeContext *ue = allocation->ue;
  if (sl_precoder_uses_codebook(ue->config.link->precoder)) {
    allocation->csi_slot =
        sl_codebook_beams(ue, allocation->layers, allocation->outlook.slot, &allocation->codebook_beams.v);
    allocation->beams = &allocation->codebook_beams;
  } else {
    allocation->beams =
        sl_sounded_beams(&ue->soundings, allocation->outlook, ue->config.most_layers, &beamformer->scratch);
  }
}

void sl_steer(SlBeamformer *beamformer, SlCoscheduled users, SlSteering steering) {
  SlAllocation *const end = users.members + users.count;
  uint32_t layers = 0;
  for (const SlAllocation *member = users.members; member < end; member++)
    layers += member->layers;
  for (SlAllocation *member = users.members; member < end; member++) {
    member->power_share = (double)member->layers / layers; /* the same for every layer */
    member->outlook = outlook_for(member->ue, users.slot, steering);
    member->csi_slot = member->outlook.sounding->channel.slot;
  }
  for (SlAllocation *member = users.members; member < end; member++) {
    if (users.count > 1)
      steer_by_slnr(beamformer, users, member);
    else
      steer_alone(beamformer, member);
  }
}

double sl_sounded_sinr_db(SlBeamformer *beamformer, SlUeContext *ue, SlOutlook outlook, uint32_t layers) {
  const double least_sinr = 1e-20;
  const SlBeams *beams = sl_sounded_beams(&ue->soundings, outlook, ue->config.most_layers, &beamformer->scratch);
  const double snr = outlook.sounding->channel.snr / ue->csi.noise_rise;
  const SlMatrices *values = &distorted(beamformer, ue, beams, snr)->values;
  const float layer_snr = (float)(snr / layers);
  double nats = 0;
  for (uint32_t layer = 0; layer < layers; layer++)
    for (const float *value = sl_matrices_re(values, 0, layer), *end = value + values->count; value < end; value++)
      nats += (double)log1pf(layer_snr * *value * *value);
  return sl_to_db(fmax(expm1(nats / values->count / layers), least_sinr));
}

double sl_predicted_trend_db(SlBeamformer *beamformer, const SlAllocation *allocation, int64_t slot) {
  SlUeContext *ue = allocation->ue;
  if (!ue->soundings.predictor)
    return 0;
  const SlOutlook then = {&ue->soundings.latest, ue->csi.report.channel.slot}, now = {&ue->soundings.latest, slot};
  const double then_db = sl_sounded_sinr_db(beamformer, ue, then, allocation->layers);
  return sl_sounded_sinr_db(beamformer, ue, now, allocation->layers) - then_db;
}

void sl_precode(SlBeamformer *beamformer, SlAllocation *allocation, const SlConstellation *constellation,
                double estimation_rise) {
  const SlLinkSettings *link = allocation->ue->config.link;
  const double snr = known_snr(allocation) / estimation_rise;
  const SlPrecoderDesign design = {.precoder = link->precoder,
                                   .loading = link->power_loading,
                                   .layers = allocation->layers,
                                   .snr = allocation->power_share * snr,
                                   .constellation = *constellation,
                                   .assumed_energy = sl_assumed_energy(link, constellation)};
  const bool in_basis = allocation->beams == &allocation->beams_in_basis;
  sl_precoder_design(&design, distorted(beamformer, allocation->ue, allocation->beams, snr),
                     in_basis ? &beamformer->in_basis : &allocation->precoders);
  if (in_basis)
    sl_matrices_multiply(&allocation->basis, &beamformer->in_basis, 1, &allocation->precoders);
}
