#include "sim/air.h"

#include "algebra/products.h"
#include "algebra/whitening.h"

struct SlAir {
  SlInterference *interference;
  SlSignal signals[SL_MAX_SHARING_USERS];
  SlBand band;
  SlMatrices room, h, whitening, whitened_h;
  SlSlotMatrices g[SL_MAX_SHARING_USERS], g_at_pilots, scaled_g;
  SlGrid y;
};

SlAir *sl_air_new(SlInterference *interference) {
  SlAir *air = g_new0(SlAir, 1);
  air->interference = interference;
  return air;
}

void sl_air_free(SlAir *air) {
  for (size_t i = 0; i < SL_MAX_SHARING_USERS; i++) {
    sl_signal_clear(&air->signals[i]);
    sl_slot_matrices_clear(&air->g[i]);
  }
  sl_band_clear(&air->band);
  sl_matrices_clear(&air->room);
  sl_matrices_clear(&air->h);
  sl_matrices_clear(&air->whitening);
  sl_matrices_clear(&air->whitened_h);
  sl_slot_matrices_clear(&air->g_at_pilots);
  sl_slot_matrices_clear(&air->scaled_g);
  sl_grid_clear(&air->y);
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

/* H at this part of the slot, after a front end that leaves the noise and the other cells white with unit variance. */
static const SlMatrices *channel_at(const Path *path, double fraction) {
  SlAir *air = path->air;
  const SlChannelView view = {path->tones, path->band,
                              sl_carrier_time_s(&path->link->settings->carrier, path->slot, fraction)};
  sl_channel_view_response(&view, path->link->fading, &air->room, &air->h);
  const SlInterferedNoise noise = sl_interference_at(air->interference, path->link, &view);
  if (noise.rise <= 1)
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

static const SlSlotMatrices *channels_at_data(const Path *path) {
  const uint32_t segments = path->link->propagation->resolution.segments;
  SlSlotMatrices *g = path->air->g;
  for (uint32_t segment = 0; segment < segments; segment++) {
    const SlMatrices *h =
        channel_at(path, sl_segment_fraction(segment, segments, path->link->settings->carrier.data_symbols));
    for (uint32_t i = 0; i < path->count; i++) {
      g[i].segments = segments;
      precode(path, h, path->first + i, &g[i].segment[segment]);
    }
  }
  return g;
}

static const SlSlotMatrices *channel_at_pilots(const Path *path, uint32_t grant) {
  if (path->link->propagation->resolution.segments == 1)
    return &path->air->g[grant - path->first];
  SlSlotMatrices *g = &path->air->g_at_pilots;
  g->segments = path->link->settings->carrier.dmrs_symbols;
  for (uint32_t symbol = 0; symbol < g->segments; symbol++)
    precode(path, channel_at(path, sl_slot_fraction(symbol, g->segments)), grant, &g->segment[symbol]);
  return g;
}

static const SlGrid *received_samples(const Path *path) {
  SlAir *air = path->air;
  SlGrid *y = &air->y;
  for (uint32_t i = 0; i < path->count; i++) {
    const SlGrant *grant = &path->plan->grants[path->first + i];
    sl_version_scale_channel(&grant->version, grant->format, &air->g[i], &air->scaled_g);
    (i == 0 ? sl_grid_transform : sl_grid_accumulate)(&air->scaled_g, &air->signals[path->first + i].symbols, y);
  }
  SlRandom noise = sl_random_stream(path->link->key, SL_RANDOM_NOISE, path->slot);
  for (uint32_t antenna = 0; antenna < y->streams; antenna++)
    sl_random_add_noise(&noise, 1, sl_grid_re(y, antenna), sl_grid_im(y, antenna), sl_grid_res(y));
  return y;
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
                         .g = channels_at_data(&path)};
  if (!bit_true) {
    downlink.block_errors = sl_random_stream(link->key, SL_RANDOM_BLOCK_ERRORS, slot);
    return downlink;
  }
  if (link->propagation->estimator) {
    downlink.g_at_pilots = channel_at_pilots(&path, grant);
    downlink.pilot_noise = sl_random_stream(link->key, SL_RANDOM_PILOT_NOISE, slot);
  }
  downlink.y = received_samples(&path);
  downlink.sent = &air->signals[grant];
  return downlink;
}
