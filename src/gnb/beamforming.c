#include "gnb/beamforming.h"

#include "algebra/products.h"
#include "precoding/slnr.h"

struct SlBeamformer {
  SlMatrices others[SL_MAX_SHARING_USERS], in_basis;
  SlBuffer scratch;
};

SlBeamformer *sl_beamformer_new(void) {
  return g_new0(SlBeamformer, 1);
}

void sl_beamformer_free(SlBeamformer *beamformer) {
  for (size_t i = 0; i < G_N_ELEMENTS(beamformer->others); i++)
    sl_matrices_clear(&beamformer->others[i]);
  sl_matrices_clear(&beamformer->in_basis);
  sl_buffer_clear(&beamformer->scratch);
  g_free(beamformer);
}

void sl_allocation_clear(SlAllocation *allocation) {
  sl_matrices_clear(&allocation->basis);
  sl_beams_clear(&allocation->beams_in_basis);
  sl_matrices_clear(&allocation->precoders);
}

/* A sounding tells the signal's power, and a report the interference. */
static double known_snr(const SlAllocation *allocation) {
  return allocation->outlook.sounding->channel.snr / allocation->ue->csi.report.noise_rise;
}

static const SlMatrices *sounded(const SlAllocation *allocation) {
  return sl_sounded_channel(&allocation->ue->soundings, allocation->outlook);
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

void sl_steer(SlBeamformer *beamformer, SlCoscheduled users, SlSteering steering) {
  SlAllocation *const end = users.members + users.count;
  uint32_t layers = 0;
  for (const SlAllocation *member = users.members; member < end; member++)
    layers += member->layers;
  for (SlAllocation *member = users.members; member < end; member++) {
    member->power_share = (double)member->layers / layers; /* the same for every layer */
    member->outlook = steering == SL_STEER_TO_SEND ? (SlOutlook){&member->ue->soundings.latest, users.slot}
                                                   : sl_ue_context_judging_outlook(member->ue, users.slot);
  }
  for (SlAllocation *member = users.members; member < end; member++) {
    if (users.count > 1)
      steer_by_slnr(beamformer, users, member);
    else
      member->beams = sl_sounded_beams(&member->ue->soundings, member->outlook, member->ue->config.most_layers,
                                       &beamformer->scratch);
  }
}

/* Of the flat channel with the mean capacity of the strongest modes. */
static double predicted_sinr_db(SlBeamformer *beamformer, const SlAllocation *allocation, int64_t slot) {
  SlUeContext *ue = allocation->ue;
  const SlOutlook outlook = {&ue->soundings.latest, slot};
  const SlMatrices *values =
      &sl_sounded_beams(&ue->soundings, outlook, ue->config.most_layers, &beamformer->scratch)->values;
  const double least_sinr = 1e-20;
  const float layer_snr = (float)(outlook.sounding->channel.snr / ue->csi.report.noise_rise / allocation->layers);
  double nats = 0;
  for (uint32_t layer = 0; layer < allocation->layers; layer++)
    for (const float *value = sl_matrices_re(values, 0, layer), *end = value + values->count; value < end; value++)
      nats += (double)log1pf(layer_snr * *value * *value);
  return sl_to_db(fmax(expm1(nats / values->count / allocation->layers), least_sinr));
}

double sl_predicted_trend_db(SlBeamformer *beamformer, const SlAllocation *allocation, int64_t slot) {
  const SlUeContext *ue = allocation->ue;
  if (!ue->soundings.predictor)
    return 0;
  const double then_db = predicted_sinr_db(beamformer, allocation, ue->csi.report.channel.slot);
  return predicted_sinr_db(beamformer, allocation, slot) - then_db;
}

void sl_precode(SlBeamformer *beamformer, SlAllocation *allocation, const SlConstellation *constellation,
                double estimation_rise) {
  const SlLinkSettings *link = allocation->ue->config.link;
  const SlPrecoderDesign design = {.precoder = link->precoder,
                                   .loading = link->power_loading,
                                   .layers = allocation->layers,
                                   .snr = allocation->power_share * known_snr(allocation) / estimation_rise,
                                   .constellation = *constellation,
                                   .assumed_energy = sl_assumed_energy(link, constellation)};
  const bool in_basis = allocation->beams == &allocation->beams_in_basis;
  sl_precoder_design(&design, allocation->beams, in_basis ? &beamformer->in_basis : &allocation->precoders);
  if (in_basis)
    sl_matrices_multiply(&allocation->basis, &beamformer->in_basis, 1, &allocation->precoders);
}
