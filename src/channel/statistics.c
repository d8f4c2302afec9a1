#include "channel/statistics.h"

#include <math.h>

#include "base/limits.h"
#include "base/units.h"
#include "channel/delays.h"
#include "channel/toeplitz.h"

/* TS 38.101-4 B.2.3.1: the correlation of antennas i and k of n is x^(((i - k) / (n - 1))^2). */
static SlArray make_array(uint32_t antennas, double correlation) {
  SlArray array = {.correlation = correlation};
  if (antennas == 1 || correlation == 0)
    return array;
  double complex lags[SL_MAX_TX];
  for (uint32_t lag = 0; lag < antennas; lag++)
    lags[lag] = sl_antenna_correlation(correlation, lag, antennas);
  g_autofree double complex *columns = g_new0(double complex, antennas *antennas);
  sl_toeplitz_factor(&(SlToeplitz){.lags = lags, .size = antennas, .max_rank = antennas, .tolerance = 1e-14}, columns);
  array.root = g_new(float, antennas *antennas);
  for (uint32_t row = 0; row < antennas; row++)
    for (uint32_t col = 0; col < antennas; col++)
      array.root[row * antennas + col] = (float)creal(columns[col * antennas + row]);
  return array;
}

/* The tap's part of the profile's power. */
static double tap_share(const SlProfile *profile, const SlTap *tap) {
  double total = 0;
  for (uint32_t i = 0; i < profile->tap_count; i++)
    total += sl_from_db(profile->taps[i].power_db - tap->power_db);
  return 1 / total;
}

/* response[k] += gain exp(-j 2 pi k spacing delay) */
static void add_tap(const SlChannelShape *shape, double delay_ns, double gain, double complex *response) {
  const double complex step = sl_phasor(-shape->subcarrier_spacing_hz * delay_ns * 1e-9);
  double complex value = gain;
  for (uint32_t k = 0; k < shape->subcarriers; k++, value *= step)
    response[k] += value;
}

static void make_shapes(SlChannel *channel, const SlChannelSettings *settings) {
  const SlProfile *profile = &settings->model->profile;
  const SlTap *end = profile->taps + profile->tap_count;
  const double timing = sl_profile_timing(profile);
  const uint32_t size = channel->shape.subcarriers;
  g_autofree double complex *lags = g_new0(double complex, size);
  g_autofree double complex *shapes = g_new0(double complex, (size_t)size * profile->tap_count);

  /* Leaving out -80 dB changes the covariance by less than rounding it to a float would. */
  SlToeplitz covariance = {.lags = lags, .size = size, .tolerance = 1e-8};
  for (const SlTap *tap = profile->taps; tap < end; tap++) {
    if (!tap->line_of_sight) {
      add_tap(&channel->shape, sl_tap_delay_ns(settings, timing, tap), tap_share(profile, tap), lags);
      covariance.max_rank++;
    }
  }
  uint32_t modes = channel->scattered = sl_toeplitz_factor(&covariance, shapes);
  for (const SlTap *tap = profile->taps; tap < end; tap++)
    if (tap->line_of_sight)
      add_tap(&channel->shape, sl_tap_delay_ns(settings, timing, tap), sqrt(tap_share(profile, tap)),
              shapes + (size_t)size * modes++);
  channel->rays = modes - channel->scattered;

  sl_matrices_shape(&channel->shapes, 1, modes, size);
  for (uint32_t mode = 0; mode < modes; mode++)
    for (uint32_t k = 0; k < size; k++)
      sl_matrices_set(&channel->shapes, k, 0, mode, shapes[(size_t)mode * size + k]);
}

SlChannel *sl_channel_new(const SlChannelSettings *settings, const SlChannelShape *shape) {
  g_assert(shape->rx <= SL_MAX_TX && shape->tx <= SL_MAX_TX);
  SlChannel *channel = g_new(SlChannel, 1);
  *channel = (SlChannel){.kind = settings->model->kind,
                         .recording = settings->model->recording,
                         .normalise = settings->normalise,
                         .shape = *shape,
                         .doppler_hz = settings->doppler_hz};
  if (channel->kind == SL_CHANNEL_TAPS) {
    channel->rx = make_array(shape->rx, settings->rx_correlation);
    channel->tx = make_array(shape->tx, settings->tx_correlation);
    make_shapes(channel, settings);
  }
  return channel;
}

void sl_channel_free(SlChannel *channel) {
  if (!channel)
    return;
  g_free(channel->rx.root);
  g_free(channel->tx.root);
  sl_matrices_clear(&channel->shapes);
  g_free(channel);
}

uint32_t sl_channel_modes(const SlChannel *channel) {
  return channel->shapes.cols;
}

SlTones *sl_tones_new(const SlChannel *channel, const uint32_t *subcarriers, uint32_t count) {
  SlTones *tones = g_new(SlTones, 1);
  *tones = (SlTones){.count = count, .subcarriers = g_new(uint32_t, count)};
  sl_matrices_shape(&tones->shapes, 1, channel->shapes.cols, count);
  for (uint32_t i = 0; i < count; i++) {
    g_assert(subcarriers[i] < channel->shape.subcarriers);
    tones->subcarriers[i] = subcarriers[i];
    for (uint32_t mode = 0; mode < channel->shapes.cols; mode++)
      sl_matrices_set(&tones->shapes, i, 0, mode, sl_matrices_get(&channel->shapes, subcarriers[i], 0, mode));
  }
  return tones;
}

void sl_tones_free(SlTones *tones) {
  if (!tones)
    return;
  g_free(tones->subcarriers);
  sl_matrices_clear(&tones->shapes);
  g_free(tones);
}
