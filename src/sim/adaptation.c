#include "sim/adaptation.h"

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "detection/capacity.h"
#include "sim/knowledge.h"

enum { NO_RUNG = -1 };

/* A transmission that is being considered. */
typedef struct {
  SlSim *sim;
  SlUser *user;
  SlParty party;
  SlAssignment *assignment;
  SlFormatKey key;
  bool alone;         /* on the whole carrier, which is worth remembering */
  const SlBand *band; /* these two are found when they are first needed */
  const SlMatrices *h;
} Outlook;

static Outlook start_outlook(SlSim *sim, SlParty party, SlAssignment *assignment, uint32_t prbs) {
  SlUser *user = assignment->user;
  return (Outlook){.sim = sim,
                   .user = user,
                   .party = party,
                   .assignment = assignment,
                   .key = sl_format_key(sim->settings, user->settings, prbs, assignment->layers),
                   .alone = party.count == 1 && prbs == sim->settings->carrier.prbs};
}

static double reported_snr(const Outlook *outlook) {
  return sl_user_snr(outlook->sim, outlook->user, sl_latest_report(&outlook->user->knowledge)->slot);
}

/* What the others send does not depend on their MCS under equal loading: it fills their basis evenly. */
static void whiten_company(Outlook *outlook) {
  SlScratch *scratch = &outlook->sim->scratch;
  const uint32_t count = outlook->band->count;
  sl_covariance_start(&scratch->covariance, outlook->h->rows, count, sl_unit_noise(scratch, count));
  for (uint32_t i = 0; i < outlook->party.count; i++) {
    const SlAssignment *other = &outlook->party.members[i];
    if (other == outlook->assignment)
      continue;
    sl_apply_precoders(outlook->sim, outlook->band, outlook->h, &other->basis, sl_assignment_amplitude(other),
                       &scratch->product);
    sl_covariance_add(&scratch->covariance, &scratch->product, (float)reported_snr(outlook));
  }
  sl_whitening(&scratch->covariance, &scratch->prediction.whitening);
  sl_matrices_multiply(&scratch->prediction.whitening, outlook->h, 1, &scratch->prediction.h);
  outlook->h = &scratch->prediction.h;
}

static void read_report(Outlook *outlook) {
  SlSim *sim = outlook->sim;
  outlook->band = &outlook->user->propagation->coarse;
  outlook->h = sl_reported_channel(sim, outlook->user);
  if (outlook->party.count > 1) {
    whiten_company(outlook);
    return;
  }
  sl_steer(sim, outlook->party, SL_REPORTED_SOUNDING);
  if (outlook->alone)
    return;
  outlook->band =
      sl_band_part(outlook->band, sim->settings, &outlook->assignment->groups, &sim->scratch.prediction.band);
  sl_matrices_gather(outlook->h, outlook->band->map[SL_BAND_TONE], outlook->band->count, &sim->scratch.prediction.h);
  outlook->h = &sim->scratch.prediction.h;
}

static void note_group_shares(const Outlook *outlook, const SlMatrices *capacities) {
  const SlSettings *settings = outlook->sim->settings;
  float *shares = outlook->user->knowledge.group_shares;
  memset(shares, 0, sl_group_count(settings) * sizeof *shares);
  float total = 0;
  for (uint32_t tone = 0; tone < capacities->count; tone++) {
    float bits = 1e-20F;
    for (uint32_t layer = 0; layer < capacities->cols; layer++)
      bits += sl_matrices_re(capacities, 0, layer)[tone];
    shares[sl_group_of_prb(settings, outlook->band->map[SL_BAND_SUBCARRIER][tone] / SL_PRB_SUBCARRIERS)] += bits;
    total += bits;
  }
  for (uint32_t group = 0; group < sl_group_count(settings); group++)
    shares[group] /= total;
}

/* Under lc mapping the worst layer decides the block. Under nr mapping every codeblock meets them all. */
static double predict_sinr_db(Outlook *outlook, const SlMcsThreshold *rung) {
  SlScratch *scratch = &outlook->sim->scratch;
  SlAssignment *assignment = outlook->assignment;
  if (!outlook->h)
    read_report(outlook);
  sl_precode(outlook->sim, assignment, &rung->constellation);
  sl_apply_precoders(outlook->sim, outlook->band, outlook->h, &assignment->precoders,
                     sqrt(reported_snr(outlook)) * sl_assignment_amplitude(assignment), &scratch->prediction.g);
  sl_layer_capacities(&scratch->prediction.g, 1, sl_receiver_cancels(outlook->user->settings->link.receiver),
                      &scratch->capacities);
  if (outlook->alone && sl_group_count(outlook->sim->settings) > 1)
    note_group_shares(outlook, &scratch->capacities);
  double least = HUGE_VAL;
  double mean = 0;
  for (uint32_t layer = 0; layer < assignment->layers; layer++) {
    const double bits =
        sl_information_mean(&rung->information, sl_matrices_re(&scratch->capacities, 0, layer), outlook->band->count);
    least = fmin(least, bits);
    mean += bits / assignment->layers;
  }
  return sl_information_sinr_db(&rung->information, outlook->key.mapping == SL_MAPPING_LC ? least : mean);
}

static double margin_db(Outlook *outlook, int32_t index) {
  const SlMcsThresholds *ladder = outlook->user->ladder;
  SlKnowledge *knowledge = &outlook->user->knowledge;
  float unknown = NAN;
  float *sinr_db =
      outlook->alone ? &knowledge->sinr_db[(outlook->key.layers - 1) * ladder->count + (uint32_t)index] : &unknown;
  if (isnan(*sinr_db))
    *sinr_db = (float)predict_sinr_db(outlook, &ladder->rows[index]);
  return (double)*sinr_db + knowledge->offset_db - ladder->rows[index].threshold_db;
}

static const SlFormat *format_at(Outlook *outlook, int32_t index) {
  outlook->key.mcs = outlook->user->ladder->rows[index].mcs;
  return sl_format_cache_get(outlook->sim->formats, &outlook->key);
}

/* The nearest rung beyond `index`, up or down, that fits the allocation. */
static int32_t next_rung(Outlook *outlook, int32_t index, int32_t step) {
  for (index += step; index >= 0 && index < (int32_t)outlook->user->ladder->count; index += step)
    if (format_at(outlook, index))
      return index;
  return NO_RUNG;
}

/* The highest rung with a margin, or else the lowest. Each has its own precoder, and so its own SINR. */
static int32_t climb(Outlook *outlook) {
  uint32_t *last = &outlook->user->knowledge.rung[outlook->key.layers - 1];
  int32_t index = next_rung(outlook, (int32_t)*last + 1, -1);
  if (index == NO_RUNG && (index = next_rung(outlook, (int32_t)*last, 1)) == NO_RUNG)
    return NO_RUNG;
  const int32_t start = index;
  for (int32_t below = 0; (below = next_rung(outlook, index, -1)) != NO_RUNG && margin_db(outlook, index) < 0;)
    index = below;
  const bool fell = index < start;
  for (int32_t above = 0; !fell && (above = next_rung(outlook, index, 1)) != NO_RUNG && margin_db(outlook, above) >= 0;)
    index = above;
  *last = (uint32_t)index;
  return index;
}

/* What the user would be sent alone on the carrier. The payload is 0 if no MCS fits. */
typedef struct {
  double payload_bits, threshold_db, margin_db;
  bool highest;
} Prospect;

static Prospect lone_prospect(SlSim *sim, SlUser *user, uint32_t layers) {
  SlAssignment *trial = &sim->scratch.prediction.trial;
  trial->user = user;
  trial->layers = layers;
  Outlook outlook = start_outlook(sim, (SlParty){trial, 1}, trial, sim->settings->carrier.prbs);
  const int32_t index = climb(&outlook);
  if (index == NO_RUNG)
    return (Prospect){0};
  Prospect prospect = {.threshold_db = user->ladder->rows[index].threshold_db};
  prospect.payload_bits = format_at(&outlook, index)->payload_bits;
  prospect.margin_db = margin_db(&outlook, index);
  prospect.highest = next_rung(&outlook, index, 1) == NO_RUNG;
  return prospect;
}

uint32_t sl_choose_rank(SlSim *sim, SlUser *user) {
  const uint32_t most = sl_most_layers(sim->settings, user->settings);
  uint32_t best = sl_least_layers(user->settings);
  double best_bits = 0;
  for (uint32_t layers = best; layers <= most && user->settings->link.layers == SL_LAYERS_ADAPTIVE; layers++) {
    /* If even the lowest rung is too high, each dB that it lacks lets through about a tenth as many blocks. */
    const Prospect prospect = lone_prospect(sim, user, layers);
    const double bits = prospect.payload_bits * pow(10, fmin(prospect.margin_db, 0));
    if (bits > best_bits) {
      best = layers;
      best_bits = bits;
    }
  }
  return best;
}

/* A rate that follows the channel alone. With the table's steps and the outer loop's jitter in it, a scheduler would
 * favour a user just when their MCS is about to fail. */
static double smooth_bits(const Prospect *prospect, const SlKnowledge *knowledge) {
  const double rung_db = 1;
  double surplus_db = prospect->margin_db - knowledge->offset_db + knowledge->mean_offset_db - rung_db;
  if (prospect->highest)
    surplus_db = fmin(surplus_db, 0);
  return prospect->payload_bits * log1p(sl_from_db(prospect->threshold_db + surplus_db)) /
         log1p(sl_from_db(prospect->threshold_db));
}

const float *sl_expected_group_bits(SlSim *sim, SlUser *user, uint32_t layers) {
  SlKnowledge *knowledge = &user->knowledge;
  const uint32_t groups = sl_group_count(sim->settings);
  const Prospect prospect = lone_prospect(sim, user, layers);
  const float bits = (float)smooth_bits(&prospect, knowledge);
  for (uint32_t group = 0; group < groups; group++)
    knowledge->group_bits[group] = groups > 1 && bits > 0 ? bits * knowledge->group_shares[group] : bits;
  return knowledge->group_bits;
}

void sl_choose_mcs(SlSim *sim, SlParty party, SlAssignment *assignment, SlFlight *flight) {
  const SlUserSettings *user = assignment->user->settings;
  uint32_t prbs = 0;
  for (uint32_t prb = 0; prb < sim->settings->carrier.prbs; prb++)
    prbs += sl_rbg_set_has(&assignment->groups, sl_group_of_prb(sim->settings, prb));
  Outlook outlook = start_outlook(sim, party, assignment, prbs);
  const int32_t index = climb(&outlook);
  flight->format = index == NO_RUNG ? NULL : format_at(&outlook, index);
  flight->ends = (SlTableEnds){
      .lowest = next_rung(&outlook, index, -1) == NO_RUNG && assignment->layers == sl_least_layers(user),
      .highest = next_rung(&outlook, index, 1) == NO_RUNG && assignment->layers == sl_most_layers(sim->settings, user)};
}
