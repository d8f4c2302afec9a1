#include "sim/propagation.h"

#include <math.h>

#include "sim/derived.h"

enum { MOST_SAMPLES = 32 };

/* The channel is held for this part of a Doppler period, over which it changes by less than -37 dB in the mean. */
static const double hold_periods = 0.01;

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

SlPropagation *sl_propagation_new(const SlSettings *settings, const SlUserSettings *user) {
  const SlCarrier *carrier = &settings->carrier;
  const SlChannelShape shape = sl_channel_shape(settings, user);
  const uint32_t asked = user->link.precoder_subcarriers;
  const uint32_t width = asked == SL_PRECODER_WIDEBAND ? shape.subcarriers : MIN(asked, shape.subcarriers);
  SlPropagation *propagation = g_new0(SlPropagation, 1);
  propagation->first_user = user;
  propagation->channel = sl_channel_new(&user->channel, &shape);
  sl_band_cover(&propagation->fine, propagation->channel, carrier->prbs, SL_PRB_SUBCARRIERS, width);
  sl_band_cover(&propagation->coarse, propagation->channel, carrier->prbs, sl_coarse_tones_per_prb(carrier->prbs),
                width);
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

void sl_propagation_free(SlPropagation *propagation) {
  g_clear_pointer(&propagation->estimator, sl_estimator_free);
  sl_tones_free(propagation->sounded);
  sl_tones_free(propagation->fine.tones);
  sl_tones_free(propagation->coarse.tones);
  sl_band_clear(&propagation->fine);
  sl_band_clear(&propagation->coarse);
  sl_channel_free(propagation->channel);
  g_free(propagation);
}

bool sl_propagation_suits(const SlPropagation *propagation, const SlUserSettings *user) {
  const SlUserSettings *first = propagation->first_user;
  const SlChannelSettings *a = &first->channel;
  const SlChannelSettings *b = &user->channel;
  return a->model == b->model && a->delay_spread_ns == b->delay_spread_ns && a->doppler_hz == b->doppler_hz &&
         a->tx_correlation == b->tx_correlation && a->rx_correlation == b->rx_correlation &&
         a->normalise == b->normalise && first->rx_antennas == user->rx_antennas &&
         first->link.estimation == user->link.estimation &&
         first->link.precoder_subcarriers == user->link.precoder_subcarriers;
}
