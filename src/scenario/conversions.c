#include "scenario/conversions.h"

#include <math.h>

#include "base/error.h"

static double frequency_ghz(const SlKeyValues *values) {
  return values->point.settings.network.deployment.frequency_ghz;
}

bool sl_convert_frequency(SlKeyValues *values, GError **error G_GNUC_UNUSED) {
  values->point.settings.network.deployment.frequency_ghz = values->frequency_ghz;
  return true;
}

enum { BANDWIDTHS = 17 };
static const double bandwidths_mhz[BANDWIDTHS] = {5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 200, 400};

/* Table 5.3.2-1 of TS 38.101-1 and, for the millimetre waves of FR2, of TS 38.101-2. 0 where there is no such carrier.
 */
static const uint32_t *prbs_of_bandwidths(uint32_t spacing_khz, double ghz) {
  static const uint32_t fr1_15[BANDWIDTHS] = {25, 52, 79, 106, 133, 160, 188, 216, 242, 270};
  static const uint32_t fr1_30[BANDWIDTHS] = {11, 24, 38, 51, 65, 78, 92, 106, 119, 133, 162, 189, 217, 245, 273};
  static const uint32_t fr1_60[BANDWIDTHS] = {0, 11, 18, 24, 31, 38, 44, 51, 58, 65, 79, 93, 107, 121, 135};
  static const uint32_t fr2_60[BANDWIDTHS] = {[9] = 66, [14] = 132, 264};
  static const uint32_t fr2_120[BANDWIDTHS] = {[9] = 32, [14] = 66, 132, 264};
  const double fr2_from_ghz = 24.25;
  if (spacing_khz == 60)
    return ghz < fr2_from_ghz ? fr1_60 : fr2_60;
  return spacing_khz == 15 ? fr1_15 : spacing_khz == 30 ? fr1_30 : fr2_120;
}

bool sl_convert_bandwidth(SlKeyValues *values, GError **error) {
  SlCarrier *carrier = &values->point.settings.carrier;
  const uint32_t *prbs = prbs_of_bandwidths(carrier->subcarrier_spacing_khz, frequency_ghz(values));
  for (size_t i = 0; i < BANDWIDTHS; i++) {
    if (prbs[i] && bandwidths_mhz[i] == values->bandwidth_mhz) {
      carrier->prbs = prbs[i];
      return true;
    }
  }
  g_autoptr(GString) allowed = g_string_new(NULL);
  for (size_t i = 0; i < BANDWIDTHS; i++)
    if (prbs[i])
      g_string_append_printf(allowed, "%.0f, ", bandwidths_mhz[i]);
  return sl_refuse(error, "NR has no carrier of %s MHz at a spacing of %u kHz; allowed: %sor carrier.prbs in its place",
                   sl_digits(values->bandwidth_mhz).text, carrier->subcarrier_spacing_khz, allowed->str);
}

bool sl_convert_speed(SlKeyValues *values, GError **error) {
  const double light_m_per_s = 299792458;
  const double doppler_hz = values->speed_kmh / 3.6 * 1e9 * frequency_ghz(values) / light_m_per_s;
  if (doppler_hz > SL_MAX_DOPPLER_HZ)
    return sl_refuse(error, "at %s GHz it makes a Doppler shift of %.0f Hz, above the limit of %d",
                     sl_digits(frequency_ghz(values)).text, doppler_hz, SL_MAX_DOPPLER_HZ);
  values->user.channel.doppler_hz = doppler_hz;
  return true;
}

/* TS 38.101-4 Table B.2.3.1.2-1, in the order of the key's choices. */
bool sl_convert_correlation(SlKeyValues *values, GError **error G_GNUC_UNUSED) {
  static const struct { double alpha, beta; } levels[] = {{0, 0}, {0.3, 0.9}, {0.3, 0.3874}, {0.9, 0.9}};
  values->user.channel.tx_correlation = levels[values->correlation_level].alpha;
  values->user.channel.rx_correlation = levels[values->correlation_level].beta;
  return true;
}

static bool convert_period(const SlCarrier *carrier, double period_ms, SlCadence *cadence, GError **error) {
  const double slot_ms = 1e3 * sl_carrier_slot_s(carrier), slots = round(period_ms / slot_ms);
  if (slots < 1 || fabs(period_ms / slot_ms - slots) > 1e-6)
    return sl_refuse(error, "%s ms is not a whole number of slots, which last %s ms at %u kHz",
                     sl_digits(period_ms).text, sl_digits(slot_ms).text, carrier->subcarrier_spacing_khz);
  cadence->period_slots = (uint32_t)slots;
  return true;
}

bool sl_convert_srs_period(SlKeyValues *values, GError **error) {
  return convert_period(&values->point.settings.carrier, values->srs_period_ms, &values->point.settings.srs, error);
}

bool sl_convert_cqi_period(SlKeyValues *values, GError **error) {
  return convert_period(&values->point.settings.carrier, values->cqi_period_ms, &values->point.settings.cqi, error);
}
