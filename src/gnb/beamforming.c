#include "gnb/beamforming.h"

#include "algebra/products.h"
#include "gnb/mu_pairing.h"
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
  return allocation->sounding->channel.snr / allocation->ue->csi.report.noise_rise;
}

static const SlMatrices *sounded(const SlAllocation *allocation) {
  return sl_sounded_channel(&allocation->ue->soundings, allocation->sounding);
}

static void scale_copy(SlMatrices *to, const SlMatrices *from, float factor) {
  sl_matrices_copy(to, from);
  float *values = to->buffer.data;
  for (size_t i = 0; i < 2 * to->stride * to->rows * to->cols; i++)
    values[i] *= factor;
}

static void steer_by_slnr(SlBeamformer *beamformer, SlCoscheduled users, SlAllocation *member) {
  const double snr = known_snr(member);
  const SlMatrices *others[SL_MAX_SHARING_USERS];
  uint32_t count = 0;
  for (const SlAllocation *other = users.members; other < users.members + users.count; other++) {
    if (other == member)
      continue;
    /* Leakage matters as much as it is loud. */
    scale_copy(&beamformer->others[count], sounded(other), (float)sqrt(known_snr(other) / snr));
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

void sl_steer(SlBeamformer *beamformer, SlCoscheduled users, SlSoundingChoice choice) {
  SlAllocation *const end = users.members + users.count;
  uint32_t layers = 0;
  for (const SlAllocation *member = users.members; member < end; member++)
    layers += member->layers;
  for (SlAllocation *member = users.members; member < end; member++) {
    member->power_share = sl_mu_power_share(member->layers, layers);
    member->sounding = choice == SL_LATEST_SOUNDING ? &member->ue->soundings.latest : &member->ue->csi.report.sounding;
  }
  for (SlAllocation *member = users.members; member < end; member++) {
    if (users.count > 1)
      steer_by_slnr(beamformer, users, member);
    else
      member->beams = sl_sounded_beams(&member->ue->soundings, member->sounding, member->ue->config.most_layers,
                                       &beamformer->scratch);
  }
}

void sl_precode(SlBeamformer *beamformer, SlAllocation *allocation, const SlConstellation *constellation) {
  const SlLinkSettings *link = allocation->ue->config.link;
  const SlPrecoderDesign design = {.precoder = link->precoder,
                                   .loading = link->power_loading,
                                   .layers = allocation->layers,
                                   .snr = allocation->power_share * known_snr(allocation),
                                   .constellation = *constellation,
                                   .assumed_energy = sl_assumed_energy(link, constellation)};
  const bool in_basis = allocation->beams == &allocation->beams_in_basis;
  sl_precoder_design(&design, allocation->beams, in_basis ? &beamformer->in_basis : &allocation->precoders);
  if (in_basis)
    sl_matrices_multiply(&allocation->basis, &beamformer->in_basis, 1, &allocation->precoders);
}
