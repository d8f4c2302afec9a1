#include "channel/delays.h"

#include "base/units.h"
#include "channel/recording.h"

static double excess_delay(const SlProfile *profile, const SlTap *tap) {
  double earliest = tap->delay;
  for (uint32_t i = 0; i < profile->tap_count; i++)
    earliest = MIN(earliest, profile->taps[i].delay);
  return tap->delay - earliest;
}

double sl_tap_delay_ns(const SlChannelSettings *settings, const SlTap *tap) {
  const SlProfile *profile = &settings->model->profile;
  return excess_delay(profile, tap) * (profile->normalised ? settings->delay_spread_ns : 1);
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
  double complex sum = 0;
  double total = 0;
  for (const SlTap *tap = profile->taps; tap < profile->taps + profile->tap_count; tap++) {
    const double power = sl_from_db(tap->power_db);
    sum += power * cexp(-radians_per_ns * sl_tap_delay_ns(settings, tap) * (double complex)I);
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
