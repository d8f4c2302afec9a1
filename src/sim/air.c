#include "sim/air.h"

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "detection/capacity.h"
#include "sim/interference.h"
#include "sim/precoding.h"

/* One user's view of a slot. scratch->air.g holds G for each member of the party, on this user's channel. */
typedef struct {
  SlSim *sim;
  SlUser *user;
  const SlAssignment *assignment;
  SlParty party;
  size_t self;             /* in the party */
  const SlSignal *signals; /* of the party */
  const SlBand *band;
} Path;

void sl_air_send(SlSim *sim, SlCell *cell) {
  for (uint32_t i = 0; i < cell->assignment_count; i++) {
    const SlAssignment *assignment = &cell->assignments[i];
    const SlFlight *flight = sl_assignment_flight(assignment);
    if (!sl_user_is_bit_true(sim, assignment->user))
      continue;
    if (assignment->version.number == 1)
      sl_modem_load(sim->modem, flight->format, sl_random_stream(assignment->user->key, SL_RANDOM_PAYLOAD, sim->slot),
                    &flight->block->sent);
    sl_modem_transmit(sim->modem, &flight->block->sent, &assignment->version, &sim->scratch.air.signals[i]);
  }
}

/* H at this part of the slot, after a front end that leaves the noise and the other cells white with unit variance. */
static const SlMatrices *channel_at(const Path *path, double fraction) {
  SlSim *sim = path->sim;
  SlScratch *scratch = &sim->scratch;
  const double time_s = sl_sim_time_s(sim, sim->slot, fraction);
  sl_band_response(path->band, path->user->fading, time_s, &scratch->response, &scratch->air.raw);
  if (sl_whiten_neighbours(sim, path->user, path->band, time_s, &scratch->air.front_end) <= 1)
    return &scratch->air.raw;
  sl_matrices_multiply(&scratch->air.front_end, &scratch->air.raw, 1, &scratch->air.h);
  return &scratch->air.h;
}

/* G = alpha H F / sigma, for symbols on the odd-integer grid. */
static void precoded_channel(const Path *path, const SlMatrices *h, const SlAssignment *sender, SlMatrices *g) {
  const double snr = sl_user_snr(path->sim, path->user, path->sim->slot);
  sl_apply_precoders(path->sim, path->band, h, &sender->precoders,
                     sl_assignment_amplitude(sender) * sqrt(snr / sender->version.constellation.energy), g);
}

static void find_channels(const Path *path) {
  const uint32_t segments = path->user->propagation->segments;
  for (uint32_t segment = 0; segment < segments; segment++) {
    const SlMatrices *h =
        channel_at(path, sl_segment_fraction(segment, segments, path->sim->settings->carrier.data_symbols));
    for (uint32_t i = 0; i < path->party.count; i++) {
      SlSlotMatrices *g = &path->sim->scratch.air.g[i];
      g->segments = segments;
      precoded_channel(path, h, &path->party.members[i], &g->segment[segment]);
    }
  }
}

/* Sets scratch->air.whitening against noise of these levels and the rest of the party, and returns it times `g`. */
static const SlSlotMatrices *whiten(const Path *path, const float *levels, const SlSlotMatrices *g) {
  SlScratch *scratch = &path->sim->scratch;
  scratch->air.whitening.segments = scratch->air.whitened.segments = g->segments;
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    sl_covariance_start(&scratch->covariance, path->user->settings->rx_antennas, path->band->count, levels);
    for (uint32_t i = 0; i < path->party.count; i++)
      if (i != path->self)
        sl_covariance_add(&scratch->covariance, &scratch->air.g[i].segment[segment],
                          (float)path->party.members[i].version.constellation.energy);
    SlMatrices *whitening = &scratch->air.whitening.segment[segment];
    sl_whitening(&scratch->covariance, whitening);
    sl_matrices_multiply(whitening, &g->segment[segment], 1, &scratch->air.whitened.segment[segment]);
  }
  return &scratch->air.whitened;
}

/* Each layer's mean capacity over the slot's REs. */
static void mean_capacities(const Path *path, const SlSlotMatrices *g, bool cancellation, double *bits) {
  const uint32_t symbols = path->sim->settings->carrier.data_symbols;
  SlMatrices *capacities = &path->sim->scratch.capacities;
  memset(bits, 0, path->assignment->layers * sizeof *bits);
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    const uint32_t held =
        sl_segment_start(segment + 1, g->segments, symbols) - sl_segment_start(segment, g->segments, symbols);
    sl_layer_capacities(&g->segment[segment], path->assignment->version.constellation.energy, cancellation, capacities);
    for (uint32_t layer = 0; layer < capacities->cols; layer++)
      bits[layer] += sl_matrices_mean_re(capacities, 0, layer) * held / symbols;
  }
}

static SlOutcome assess(const Path *path, const SlSlotMatrices *g) {
  SlOutcome outcome = {0};
  double bits[SL_MAX_LAYERS];
  mean_capacities(path, g, true, bits);
  for (uint32_t layer = 0; layer < path->assignment->layers; layer++)
    outcome.capacity_bits += bits[layer] * sl_assignment_flight(path->assignment)->format->res;
  if (!sl_receiver_cancels(path->user->settings->link.receiver))
    mean_capacities(path, g, false, bits);
  for (uint32_t layer = 0; layer < path->assignment->layers; layer++)
    outcome.sinr_db[layer] = sl_to_db(expm1(G_LN2 * bits[layer]));
  return outcome;
}

static const SlSlotMatrices *channel_at_pilots(const Path *path) {
  SlScratch *scratch = &path->sim->scratch;
  if (path->user->propagation->segments == 1)
    return &scratch->air.g[path->self];
  SlSlotMatrices *g = &scratch->air.at_pilots;
  g->segments = path->sim->settings->carrier.dmrs_symbols;
  for (uint32_t symbol = 0; symbol < g->segments; symbol++)
    precoded_channel(path, channel_at(path, sl_slot_fraction(symbol, g->segments)), path->assignment,
                     &g->segment[symbol]);
  return g;
}

/* The estimate of G, whitened with its own error counted as noise. */
static const SlSlotMatrices *estimate_channel(const Path *path) {
  SlSim *sim = path->sim;
  SlScratch *scratch = &sim->scratch;
  const SlBand *band = path->band;
  /* In a network the front end changes with the neighbours' precoders, which may be at any PRB. */
  uint32_t *windows = sl_buffer_reserve(&scratch->air.windows, band->count * sizeof *windows);
  for (uint32_t i = 0; i < band->count; i++)
    windows[i] = band->map[SL_BAND_PRECODER][i] + (sl_is_network(sim->settings) ? i / SL_PRB_SUBCARRIERS : 0);
  SlPilots pilots = {.g = channel_at_pilots(path),
                     .subcarriers = band->map[SL_BAND_SUBCARRIER],
                     .groups = windows,
                     .symbol_energy = (float)path->assignment->version.constellation.energy,
                     .random = sl_random_stream(path->user->key, SL_RANDOM_PILOT_NOISE, sim->slot)};
  pilots.noise = sl_unit_noise(scratch, band->count);
  for (uint32_t i = 0; i < path->party.count; i++) {
    pilots.first_port += i < path->self ? path->party.members[i].layers : 0;
    pilots.ports += path->party.members[i].layers;
  }
  float *levels = sl_buffer_reserve(&scratch->air.error, band->count * sizeof *levels);
  sl_estimator_run(path->user->propagation->estimator, &pilots, &scratch->air.estimate, levels);
  for (uint32_t i = 0; i < band->count; i++)
    levels[i] += 1;
  return whiten(path, levels, &scratch->air.estimate);
}

static const SlGrid *propagate(const Path *path) {
  SlScratch *scratch = &path->sim->scratch;
  SlGrid *y = &scratch->air.y;
  sl_grid_transform(&scratch->air.g[0], &path->signals[0].symbols, y);
  for (uint32_t i = 1; i < path->party.count; i++)
    sl_grid_accumulate(&scratch->air.g[i], &path->signals[i].symbols, y);
  SlRandom noise = sl_random_stream(path->user->key, SL_RANDOM_NOISE, path->sim->slot);
  for (uint32_t antenna = 0; antenna < y->streams; antenna++)
    sl_random_add_noise(&noise, 1, sl_grid_re(y, antenna), sl_grid_im(y, antenna), sl_grid_res(y));
  return y;
}

static SlReception receive_bits(const Path *path, const SlSlotMatrices *g) {
  SlScratch *scratch = &path->sim->scratch;
  SlArrival arrival = {.link = &path->user->settings->link,
                       .format = sl_assignment_flight(path->assignment)->format,
                       .version = &path->assignment->version,
                       .g = path->user->propagation->estimator ? estimate_channel(path) : g,
                       .y = propagate(path),
                       .sent = &path->signals[path->self]};
  if (arrival.g == &scratch->air.whitened) {
    sl_grid_transform(&scratch->air.whitening, arrival.y, &scratch->air.whitened_y);
    arrival.y = &scratch->air.whitened_y;
  }
  return sl_modem_receive(path->sim->modem, &arrival, &sl_assignment_flight(path->assignment)->block->received);
}

static SlReception receive_abstractly(const Path *path, const SlSlotMatrices *g) {
  const SlSim *sim = path->sim;
  const SlFlight *flight = sl_assignment_flight(path->assignment);
  const SlAbstractArrival arrival = {.link = &path->user->settings->link,
                                     .format = flight->format,
                                     .version = &path->assignment->version,
                                     .g = g,
                                     .random = sl_random_stream(path->user->key, SL_RANDOM_BLOCK_ERRORS, sim->slot)};
  return sl_abstract_receive(sim->abstract_link, &arrival, &flight->block->received);
}

SlOutcome sl_air_receive(SlSim *sim, SlCell *cell, SlAssignment *assignment) {
  SlScratch *scratch = &sim->scratch;
  SlUser *user = assignment->user;
  const SlParty party = sl_party_of(cell, assignment);
  const bool bit_true = sl_user_is_bit_true(sim, user);
  const SlBand *carrier = bit_true ? &user->propagation->fine : &user->propagation->coarse;
  const Path path = {.sim = sim,
                     .user = user,
                     .assignment = assignment,
                     .party = party,
                     .self = (size_t)(assignment - party.members),
                     .signals = &scratch->air.signals[party.members - cell->assignments],
                     .band = sl_band_part(carrier, sim->settings, &assignment->groups, &scratch->air.band)};
  find_channels(&path);
  const SlSlotMatrices *g = &scratch->air.g[path.self];
  if (party.count > 1)
    g = whiten(&path, sl_unit_noise(scratch, path.band->count), g);
  SlOutcome outcome = assess(&path, g);
  outcome.reception = bit_true ? receive_bits(&path, g) : receive_abstractly(&path, g);
  return outcome;
}
