#include "sim/propagation.h"

#include <math.h>

#include "algebra/products.h"
#include "sim/derived.h"

enum { MOST_SAMPLES = 32 };

/* The channel is held for this part of a Doppler period, over which it changes by less than -37 dB in the mean. */
static const double hold_periods = 0.01;

static SlSampling sample(const SlChannel *channel, uint32_t prbs, uint32_t tones_per_prb, uint32_t precoder_width) {
  SlSampling sampling = {0};
  sl_band_cover(&sampling.band, prbs, tones_per_prb, precoder_width);
  sampling.tones = sl_tones_new(channel, sampling.band.map[SL_BAND_SUBCARRIER], sampling.band.count);
  return sampling;
}

static SlTones *sounded_tones(const SlChannel *channel, SlResolution resolution, uint32_t subcarriers) {
  const uint32_t count = resolution.samples * resolution.precoders;
  uint32_t *chosen = g_new(uint32_t, count);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t first = i % resolution.precoders * resolution.width;
    const uint32_t sample = i / resolution.precoders;
    chosen[i] = first + (2 * sample + 1) * MIN(resolution.width, subcarriers - first) / (2 * resolution.samples);
  }
  SlTones *tones = sl_tones_new(channel, chosen, count);
  g_free(chosen);
  return tones;
}

static uint32_t segment_count(const SlSettings *settings, const SlChannelSettings *channel) {
  if (channel->model->kind != SL_CHANNEL_TAPS)
    return 1;
  const double segments = ceil(channel->doppler_hz * sl_carrier_slot_s(&settings->carrier) / hold_periods);
  return (uint32_t)CLAMP(segments, 1, sl_data_layout(&settings->carrier, 1).symbols);
}

SlResolution sl_resolution(const SlSettings *settings, const SlUserSettings *user) {
  const uint32_t subcarriers = settings->carrier.prbs * SL_PRB_SUBCARRIERS;
  const uint32_t asked = user->link.precoder_subcarriers;
  const uint32_t width = asked == SL_PRECODER_WIDEBAND ? subcarriers : MIN(asked, subcarriers);
  return (SlResolution){.precoders = (subcarriers + width - 1) / width,
                        .width = width,
                        .samples = MIN((width + SL_PRB_SUBCARRIERS - 1) / SL_PRB_SUBCARRIERS, MOST_SAMPLES),
                        .segments = segment_count(settings, &user->channel)};
}

static SlPropagation *make_propagation(const SlSettings *settings, const SlUserSettings *user) {
  const SlCarrier *carrier = &settings->carrier;
  const SlChannelShape shape = sl_channel_shape(settings, user);
  const SlResolution resolution = sl_resolution(settings, user);
  SlChannel *channel = sl_channel_new(&user->channel, &shape);
  SlPropagation *propagation = g_new(SlPropagation, 1);
  *propagation = (SlPropagation){
      .first_user = user,
      .channel = channel,
      .fine = sample(channel, carrier->prbs, SL_PRB_SUBCARRIERS, resolution.width),
      .coarse = sample(channel, carrier->prbs, sl_coarse_tones_per_prb(carrier->prbs), resolution.width),
      .resolution = resolution,
      .sounded = sounded_tones(channel, resolution, shape.subcarriers)};
  if (user->link.estimation != SL_ESTIMATION_IDEAL)
    propagation->estimator = sl_estimator_new(&(SlEstimatorSettings){
        .method = user->link.estimation,
        .statistics = &user->channel,
        .shape = shape,
        .carrier = *carrier,
        .segments = resolution.segments,
        .rx_correlation = user->channel.model->kind == SL_CHANNEL_TAPS ? user->channel.rx_correlation : 0});
  return propagation;
}

static void free_propagation(gpointer data) {
  SlPropagation *propagation = data;
  g_clear_pointer(&propagation->estimator, sl_estimator_free);
  sl_tones_free(propagation->sounded);
  sl_tones_free(propagation->fine.tones);
  sl_tones_free(propagation->coarse.tones);
  sl_band_clear(&propagation->fine.band);
  sl_band_clear(&propagation->coarse.band);
  sl_channel_free(propagation->channel);
  g_free(propagation);
}

GPtrArray *sl_propagations_new(void) {
  return g_ptr_array_new_with_free_func(free_propagation);
}

bool sl_share_propagation(const SlUserSettings *first, const SlUserSettings *second) {
  const SlChannelSettings *a = &first->channel;
  const SlChannelSettings *b = &second->channel;
  return a->model == b->model && a->delay_spread_ns == b->delay_spread_ns && a->doppler_hz == b->doppler_hz &&
         a->tx_correlation == b->tx_correlation && a->rx_correlation == b->rx_correlation &&
         a->normalise == b->normalise && first->rx_antennas == second->rx_antennas &&
         first->link.estimation == second->link.estimation &&
         first->link.precoder_subcarriers == second->link.precoder_subcarriers;
}

const SlPropagation *sl_propagation_for(GPtrArray *propagations, const SlSettings *settings,
                                        const SlUserSettings *user) {
  for (guint i = 0; i < propagations->len; i++)
    if (sl_share_propagation(((const SlPropagation *)propagations->pdata[i])->first_user, user))
      return propagations->pdata[i];
  g_ptr_array_add(propagations, make_propagation(settings, user));
  return propagations->pdata[propagations->len - 1];
}

void sl_channel_view_response(const SlChannelView *view, SlFading *fading, SlMatrices *room, SlMatrices *h) {
  const SlBand *band = view->band;
  const uint32_t *tones = band->map[SL_BAND_TONE];
  if (tones[band->count - 1] - tones[0] == band->count - 1) {
    sl_fading_response(fading, view->time_s, view->tones, tones[0], band->count, h);
    return;
  }
  sl_fading_response(fading, view->time_s, view->tones, 0, band->carrier_count, room);
  sl_matrices_gather(room, tones, band->count, h);
}
