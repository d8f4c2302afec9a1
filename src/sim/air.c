#include "sim/air.h"

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "estimation/dmrs.h"

/* The channels at some instants of a slot. */
typedef struct {
  SlSlotMatrices g[SL_MAX_SHARING_USERS];
  bool coloured;
  SlSlotMatrices noise; /* its covariance, if it is coloured */
} Snapshots;

struct SlAir {
  SlInterference *interference;
  SlSignal signals[SL_MAX_SHARING_USERS];
  SlBand band, fine_band;
  SlPilotSlot pilot_slot;
  SlMatrices room, h, whitening, whitened_h;
  Snapshots at_data, at_pilots;
  SlSlotMatrices scaled_g, colouring;
  SlGrid y, sent_pilots, pilots, white_noise;
};

SlAir *sl_air_new(SlInterference *interference) {
  SlAir *air = g_new0(SlAir, 1);
  air->interference = interference;
  return air;
}

void sl_air_free(SlAir *air) {
  for (size_t i = 0; i < SL_MAX_SHARING_USERS; i++) {
    sl_signal_clear(&air->signals[i]);
    sl_slot_matrices_clear(&air->at_data.g[i]);
    sl_slot_matrices_clear(&air->at_pilots.g[i]);
  }
  sl_band_clear(&air->band);
  sl_band_clear(&air->fine_band);
  sl_pilot_slot_clear(&air->pilot_slot);
  sl_matrices_clear(&air->room);
  sl_matrices_clear(&air->h);
  sl_matrices_clear(&air->whitening);
  sl_matrices_clear(&air->whitened_h);
  sl_slot_matrices_clear(&air->at_data.noise);
  sl_slot_matrices_clear(&air->at_pilots.noise);
  sl_slot_matrices_clear(&air->colouring);
  sl_slot_matrices_clear(&air->scaled_g);
  sl_grid_clear(&air->y);
  sl_grid_clear(&air->sent_pilots);
  sl_grid_clear(&air->pilots);
  sl_grid_clear(&air->white_noise);
  g_free(air);
}

SlSignal *sl_air_signal(SlAir *air, uint32_t grant) {
  return &air->signals[grant];
}

/* The way to one user, in one slot. */
typedef struct {
  SlAir *air;
  const SlRadioLink *link;
  int64_t slot;
  const SlTones *tones;
  const SlBand *band;
  const SlSlotPlan *plan;
  uint32_t first, count; /* of the plan's grants, those on the user's REs */
} Path;

/* Leaves the colour in the noise. The segments before the first that has any are white. */
static void keep_covariance(const SlInterferedNoise *noise, const SlMatrices *h, uint32_t segment, Snapshots *to) {
  for (uint32_t i = to->coloured ? segment : 0; i < segment + (noise->rise <= 1); i++)
    sl_covariance_start(&to->noise.segment[i], h->rows, h->count, NULL);
  if (noise->rise > 1)
    sl_matrices_copy(&to->noise.segment[segment], noise->covariance);
  to->coloured = true;
}

/* H at this part of the slot. Whitening changes from tone to tone in a way that no estimator's prior knows of, so one
 * who estimates H gets it as it is. For the others, a front end leaves the noise white with unit variance. */
static const SlMatrices *channel_at(const Path *path, double fraction, uint32_t segment, Snapshots *to) {
  SlAir *air = path->air;
  const SlChannelView view = {path->tones, path->band,
                              sl_carrier_time_s(&path->link->settings->carrier, path->slot, fraction)};
  sl_channel_view_response(&view, path->link->fading, &air->room, &air->h);
  const SlInterferedNoise noise = sl_interference_at(air->interference, path->link, &view);
  const bool raw = path->link->propagation->estimator;
  if (raw && (noise.rise > 1 || to->coloured))
    keep_covariance(&noise, &air->h, segment, to);
  if (raw || noise.rise <= 1)
    return &air->h;
  sl_whitening(noise.covariance, &air->whitening);
  sl_matrices_multiply(&air->whitening, &air->h, 1, &air->whitened_h);
  return &air->whitened_h;
}

/* G = alpha H F / sigma, for symbols of unit energy. */
static void precode(const Path *path, const SlMatrices *h, uint32_t grant, SlMatrices *g) {
  const SlPrecoding *precoding = &path->plan->precodings[grant];
  const double gain = precoding->amplitude * sqrt(sl_radio_link_snr(path->link, path->slot));
  sl_band_precode(path->band, h, precoding->precoders, gain, &path->air->room, g);
}

static const Snapshots *look(const Path *path, bool at_pilots) {
  const SlCarrier *carrier = &path->link->settings->carrier;
  const uint32_t segments = at_pilots ? carrier->dmrs_symbols : path->link->propagation->resolution.segments;
  Snapshots *to = at_pilots ? &path->air->at_pilots : &path->air->at_data;
  to->coloured = false;
  to->noise.segments = segments;
  for (uint32_t segment = 0; segment < segments; segment++) {
    const double fraction =
        at_pilots ? sl_dmrs_fraction(carrier, segment) : sl_segment_fraction(carrier, segment, segments);
    const SlMatrices *h = channel_at(path, fraction, segment, to);
    for (uint32_t i = 0; i < path->count; i++) {
      to->g[i].segments = segments;
      precode(path, h, path->first + i, &to->g[i].segment[segment]);
    }
  }
  return to;
}

static void add_noise(const Path *path, const Snapshots *channels, SlRandom random, SlGrid *y) {
  SlAir *air = path->air;
  SlGrid *white = channels->coloured ? &air->white_noise : y;
  if (channels->coloured) {
    sl_grid_shape(white, y->streams, y->subcarriers, y->symbols);
    sl_grid_zero(white);
  }
  for (uint32_t antenna = 0; antenna < y->streams; antenna++)
    sl_random_add_noise(&random, 1, sl_grid_re(white, antenna), sl_grid_im(white, antenna), sl_grid_res(y));
  if (!channels->coloured)
    return;
  air->colouring.segments = channels->noise.segments;
  for (uint32_t segment = 0; segment < channels->noise.segments; segment++) {
    sl_whitening(&channels->noise.segment[segment], &air->whitening);
    sl_colouring(&air->whitening, &air->colouring.segment[segment]);
  }
  sl_grid_accumulate(&air->colouring, white, y);
}

static const SlGrid *received_samples(const Path *path) {
  SlAir *air = path->air;
  for (uint32_t i = 0; i < path->count; i++) {
    const SlGrant *grant = &path->plan->grants[path->first + i];
    sl_version_scale_channel(&grant->version, grant->format, &air->at_data.g[i], &air->scaled_g);
    (i == 0 ? sl_grid_transform : sl_grid_accumulate)(&air->scaled_g, &air->signals[path->first + i].symbols, &air->y);
  }
  add_noise(path, &air->at_data, sl_random_stream(path->link->key, SL_RANDOM_NOISE, path->slot), &air->y);
  return &air->y;
}

static void send_pilots(const Path *path, SlDownlink *downlink) {
  SlAir *air = path->air;
  const SlCarrier *carrier = &path->link->settings->carrier;
  const Snapshots *channels = path->link->propagation->resolution.segments == 1 ? &air->at_data : look(path, true);
  downlink->pilot_noise = sl_random_stream(path->link->key, SL_RANDOM_PILOT_NOISE, path->slot);
  if (carrier->dmrs == SL_DMRS_COMBS && !channels->coloured &&
      path->link->user->link.interference_covariance == SL_COVARIANCE_IDEAL) {
    downlink->g_at_pilots = &channels->g[downlink->own];
    return;
  }
  for (uint32_t i = 0; i < path->count; i++) {
    const SlPorts ports = sl_downlink_ports(downlink, i);
    sl_pilot_slot_start(&air->pilot_slot, carrier, &ports);
    sl_pilot_slot_send(&air->pilot_slot, &air->sent_pilots);
    (i == 0 ? sl_grid_transform : sl_grid_accumulate)(&channels->g[i], &air->sent_pilots, &air->pilots);
  }
  add_noise(path, channels, downlink->pilot_noise, &air->pilots);
  downlink->pilots = &air->pilots;
}

SlDownlink sl_air_propagate(SlAir *air, const SlSlotPlan *plan, uint32_t grant, const SlRadioLink *link, int64_t slot) {
  const bool bit_true = sl_radio_link_is_bit_true(link);
  const SlSampling *carrier = bit_true ? &link->propagation->fine : &link->propagation->coarse;
  const Path path = {.air = air,
                     .link = link,
                     .slot = slot,
                     .tones = carrier->tones,
                     .band =
                         sl_band_part(&carrier->band, sl_rbgs(link->settings), &plan->grants[grant].rbgs, &air->band),
                     .plan = plan,
                     .first = plan->mu_mimo ? 0 : grant,
                     .count = plan->mu_mimo ? plan->count : 1};
  SlDownlink downlink = {.grants = &plan->grants[path.first],
                         .count = path.count,
                         .own = grant - path.first,
                         .band = path.band,
                         .fine_band = path.band,
                         .g = look(&path, false)->g};
  downlink.noise = air->at_data.coloured ? &air->at_data.noise : NULL;
  if (!bit_true) {
    if (link->propagation->estimator)
      downlink.fine_band = sl_band_part(&link->propagation->fine.band, sl_rbgs(link->settings),
                                        &plan->grants[grant].rbgs, &air->fine_band);
    downlink.block_errors = sl_random_stream(link->key, SL_RANDOM_BLOCK_ERRORS, slot);
    return downlink;
  }
  if (link->propagation->estimator)
    send_pilots(&path, &downlink);
  downlink.y = received_samples(&path);
  downlink.sent = &air->signals[grant];
  return downlink;
}
