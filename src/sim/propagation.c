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

static SlTones *sounded_tones(const SlPropagation *propagation, uint32_t subcarriers, uint32_t width) {
  const uint32_t count = propagation->samples * propagation->precoders;
  uint32_t *chosen = g_new(uint32_t, count);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t first = i % propagation->precoders * width;
    const uint32_t sample = i / propagation->precoders;
    chosen[i] = first + (2 * sample + 1) * MIN(width, subcarriers - first) / (2 * propagation->samples);
  }
  SlTones *tones = sl_tones_new(propagation->channel, chosen, count);
  g_free(chosen);
  return tones;
}

static uint32_t segment_count(const SlSettings *settings, const SlChannelSettings *channel) {
  if (channel->model->kind != SL_CHANNEL_TAPS)
    return 1;
  const double segments = ceil(channel->doppler_hz * sl_carrier_slot_s(&settings->carrier) / hold_periods);
  return (uint32_t)CLAMP(segments, 1, settings->carrier.data_symbols);
}

static SlPropagation *make_propagation(const SlSettings *settings, const SlUserSettings *user) {
  const SlCarrier *carrier = &settings->carrier;
  const SlChannelShape shape = sl_channel_shape(settings, user);
  const uint32_t asked = user->link.precoder_subcarriers;
  const uint32_t width = asked == SL_PRECODER_WIDEBAND ? shape.subcarriers : MIN(asked, shape.subcarriers);
  SlPropagation *propagation = g_new0(SlPropagation, 1);
  propagation->first_user = user;
  propagation->channel = sl_channel_new(&user->channel, &shape);
  propagation->fine = sample(propagation->channel, carrier->prbs, SL_PRB_SUBCARRIERS, width);
  propagation->coarse = sample(propagation->channel, carrier->prbs, sl_coarse_tones_per_prb(carrier->prbs), width);
  propagation->precoders = (shape.subcarriers + width - 1) / width;
  propagation->samples = MIN((width + SL_PRB_SUBCARRIERS - 1) / SL_PRB_SUBCARRIERS, MOST_SAMPLES);
  propagation->sounded = sounded_tones(propagation, shape.subcarriers, width);
  propagation->segments = segment_count(settings, &user->channel);
  if (user->link.estimation != SL_ESTIMATION_IDEAL)
    propagation->estimator = sl_estimator_new(&(SlEstimatorSettings){.method = user->link.estimation,
                                                                     .statistics = &user->channel,
                                                                     .shape = shape,
                                                                     .dmrs_symbols = carrier->dmrs_symbols,
                                                                     .data_symbols = carrier->data_symbols,
                                                                     .segments = propagation->segments});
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

static bool suits(const SlPropagation *propagation, const SlUserSettings *user) {
  const SlUserSettings *first = propagation->first_user;
  const SlChannelSettings *a = &first->channel;
  const SlChannelSettings *b = &user->channel;
  return a->model == b->model && a->delay_spread_ns == b->delay_spread_ns && a->doppler_hz == b->doppler_hz &&
         a->tx_correlation == b->tx_correlation && a->rx_correlation == b->rx_correlation &&
         a->normalise == b->normalise && first->rx_antennas == user->rx_antennas &&
         first->link.estimation == user->link.estimation &&
         first->link.precoder_subcarriers == user->link.precoder_subcarriers;
}

const SlPropagation *sl_propagation_for(GPtrArray *propagations, const SlSettings *settings,
                                        const SlUserSettings *user) {
  for (guint i = 0; i < propagations->len; i++)
    if (suits(propagations->pdata[i], user))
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
