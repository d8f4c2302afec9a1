#include "channel/delays.h"

#include "base/units.h"
#include "channel/recording.h"

/* A receiver does not lock on to a noise floor. Every profile of the standards has more than this in its first tap. */
static const double unheard_share = 0.01;

double sl_profile_timing(const SlProfile *profile) {
  double powers[SL_MAX_TAPS];
  double total = 0;
  for (uint32_t i = 0; i < profile->tap_count; i++)
    total += powers[i] = sl_from_db(profile->taps[i].power_db);
  double timing = INFINITY;
  for (const SlTap *tap = profile->taps; tap < profile->taps + profile->tap_count; tap++) {
    double arrived = 0;
    for (uint32_t i = 0; i < profile->tap_count && tap->delay < timing; i++)
      arrived += profile->taps[i].delay <= tap->delay ? powers[i] : 0;
    if (arrived >= unheard_share * total)
      timing = tap->delay;
  }
  return timing;
}

double sl_tap_delay_ns(const SlChannelSettings *settings, double timing, const SlTap *tap) {
  return (tap->delay - timing) * (settings->model->profile.normalised ? settings->delay_spread_ns : 1);
}

double sl_profile_spread(const SlProfile *profile) {
  double total = 0;
  double sum = 0;
  double squares = 0;
  for (const SlTap *tap = profile->taps; tap < profile->taps + profile->tap_count; tap++) {
    const double power = sl_from_db(tap->power_db);
    const double delay = tap->delay - profile->taps[0].delay;
    total += power;
    sum += power * delay;
    squares += power * delay * delay;
  }
  return sqrt(fmax(squares * total - sum * sum, 0)) / total;
}

static double complex profile_correlation(const SlChannelSettings *settings, double offset_hz) {
  const SlProfile *profile = &settings->model->profile;
  const double radians_per_ns = 2e-9 * G_PI * offset_hz;
  const double timing = sl_profile_timing(profile);
  double complex sum = 0;
  double total = 0;
  for (const SlTap *tap = profile->taps; tap < profile->taps + profile->tap_count; tap++) {
    const double power = sl_from_db(tap->power_db);
    sum += power * cexp(-radians_per_ns * sl_tap_delay_ns(settings, timing, tap) * (double complex)I);
    total += power;
  }
  return sum / total;
}

double complex sl_frequency_correlation(const SlChannelSettings *settings, double spacing_hz, uint32_t offset) {
  g_assert(offset < SL_CORRELATION_LAGS);
  if (settings->model->kind == SL_CHANNEL_RECORDED)
    return sl_recording_statistics(settings->model->recording)->correlation[offset];
  return settings->model->kind == SL_CHANNEL_TAPS ? profile_correlation(settings, offset * spacing_hz) : 1;
}
