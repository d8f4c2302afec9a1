#include "sim/precoding.h"

#include "algebra/products.h"
#include "precoding/slnr.h"
#include "sim/knowledge.h"

/* The SNR that the base station reckons with. */
static double known_snr(const SlSim *sim, const SlAssignment *assignment) {
  const SlUser *user = assignment->user;
  return sl_user_snr(sim, user, assignment->sounding_slot) / sl_latest_report(&user->knowledge)->noise;
}

static const SlMatrices *sounded(SlSim *sim, const SlAssignment *assignment) {
  return sl_sounded_channel(sim, assignment->user, assignment->sounding_slot);
}

static void scale_copy(SlMatrices *to, const SlMatrices *from, float factor) {
  sl_matrices_copy(to, from);
  float *values = to->buffer.data;
  for (size_t i = 0; i < 2 * to->stride * to->rows * to->cols; i++)
    values[i] *= factor;
}

static void steer_in_company(SlSim *sim, SlParty party, SlAssignment *member) {
  SlScratch *scratch = &sim->scratch;
  const double snr = known_snr(sim, member);
  const SlMatrices *others[SL_MAX_SHARING_USERS];
  uint32_t count = 0;
  for (const SlAssignment *other = party.members; other < party.members + party.count; other++) {
    if (other == member)
      continue;
    /* Leakage matters as much as it is loud. */
    scale_copy(&scratch->precoding.others[count], sounded(sim, other), (float)sqrt(known_snr(sim, other) / snr));
    others[count] = &scratch->precoding.others[count];
    count++;
  }
  const SlSlnrProblem leakage = {.h = sounded(sim, member),
                                 .others = others,
                                 .other_count = count,
                                 .layers = member->layers,
                                 .noise = member->user->settings->rx_antennas / (member->share * snr)};
  sl_slnr_basis(&leakage, &scratch->precoding.scratch, &member->basis);
  sl_matrices_multiply(leakage.h, &member->basis, 1, &scratch->product);
  sl_beams_find(&scratch->product, member->layers, &scratch->precoding.scratch, &member->beams_in_basis);
  member->beams = &member->beams_in_basis;
}

void sl_steer(SlSim *sim, SlParty party, SlSoundingChoice choice) {
  uint32_t layers = 0;
  for (uint32_t i = 0; i < party.count; i++)
    layers += party.members[i].layers;
  for (uint32_t i = 0; i < party.count; i++) {
    SlAssignment *member = &party.members[i];
    const SlKnowledge *knowledge = &member->user->knowledge;
    member->share = (double)member->layers / layers;
    member->sounding_slot =
        choice == SL_LATEST_SOUNDING ? knowledge->sounding_slot : sl_latest_report(knowledge)->sounding_slot;
  }
  if (party.count == 1)
    party.members->beams = sl_sounded_beams(sim, party.members->user, party.members->sounding_slot);
  for (uint32_t i = 0; i < party.count && party.count > 1; i++)
    steer_in_company(sim, party, &party.members[i]);
}

void sl_precode(SlSim *sim, SlAssignment *assignment, const SlConstellation *constellation) {
  const SlLinkSettings *link = &assignment->user->settings->link;
  const SlPrecoderDesign design = {.precoder = link->precoder,
                                   .loading = link->power_loading,
                                   .layers = assignment->layers,
                                   .snr = assignment->share * known_snr(sim, assignment),
                                   .constellation = *constellation,
                                   .assumed_energy = sl_assumed_energy(link, constellation)};
  const bool in_basis = assignment->beams == &assignment->beams_in_basis;
  sl_precoder_design(&design, assignment->beams, in_basis ? &sim->scratch.product : &assignment->precoders);
  if (in_basis)
    sl_matrices_multiply(&assignment->basis, &sim->scratch.product, 1, &assignment->precoders);
}

void sl_apply_precoders(SlSim *sim, const SlBand *band, const SlMatrices *h, const SlMatrices *precoders, double gain,
                        SlMatrices *out) {
  const uint32_t *map = band->map[SL_BAND_PRECODER];
  bool one_each = precoders->count == band->count;
  for (uint32_t i = 0; i < band->count && one_each; i++)
    one_each = map[i] == i;
  if (!one_each)
    sl_matrices_gather(precoders, map, band->count, &sim->scratch.gathered);
  sl_matrices_multiply(h, one_each ? precoders : &sim->scratch.gathered, (float)gain, out);
}
