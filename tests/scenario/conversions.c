/* Settings in people's units. */
#include <string.h>

#include "scenario/support.h"

TEST(a_speed_gives_the_doppler_shift_at_the_carriers_frequency) {
  CHECK_NEAR(USER("carrier.frequency_ghz: 28\nchannel.speed_kmh: 3 km/h")->channel.doppler_hz, 77.8316, 1e-4);
  CHECK_NEAR(USER("network: {sites: 1, frequency_ghz: 2}\nchannel.speed_kmh: 54")->channel.doppler_hz, 100.0692, 1e-4);
  CHECK_EQUAL(POINT(0, "network.sites: 1\ncarrier.frequency_ghz: 6")->settings.network.deployment.frequency_ghz, 6);
  CHECK_NEAR(USER("channel.speed_kmh: 30")->channel.doppler_hz, 97.2895, 1e-4);
  CHECK_CONTAINS(WARNINGS("channel.speed_kmh: 30"),
                 "s.yaml:1: channel.speed_kmh: the Doppler shift is that at 3.5 GHz");
  CHECK_TEXT(WARNINGS("channel.speed_kmh: 30\ncarrier.frequency_ghz: 3.5"), "");
  CHECK_CONTAINS(WARNINGS("carrier.frequency_ghz: 28"), "has no effect without channel.speed_kmh");
  CHECK_CONTAINS(FAULTS("carrier.frequency_ghz: 60\nchannel.speed_kmh: 500"), "s.yaml:2: channel.speed_kmh: at 60 GHz");

  const SlUserSettings *users = USER("channel.speed_kmh: 30\nusers: [{}, {channel: {doppler_hz: 5}}]");
  CHECK(users[0].channel.doppler_hz > 97 && users[1].channel.doppler_hz == 5);
}

static uint32_t prbs_of(const char *carrier) {
  return POINT(0, FORMAT("carrier: {%s}", carrier))->settings.carrier.prbs;
}

TEST(a_bandwidth_is_filled_as_in_the_standard) {
  CHECK_EQUAL(prbs_of("bandwidth_mhz: 20"), 51);
  CHECK_EQUAL(prbs_of("bandwidth_mhz: 100"), 273);
  CHECK_EQUAL(prbs_of("bandwidth_mhz: 10, subcarrier_spacing_khz: 15"), 52);
  CHECK_EQUAL(prbs_of("bandwidth_mhz: 100, subcarrier_spacing_khz: 60"), 135);
  CHECK_EQUAL(prbs_of("bandwidth_mhz: 100, subcarrier_spacing_khz: 60, frequency_ghz: 28"), 132);
  CHECK_EQUAL(prbs_of("bandwidth_mhz: 400, subcarrier_spacing_khz: 120"), 264);
  CHECK_CONTAINS(
      FAULTS("\ncarrier: {bandwidth_mhz: 100, subcarrier_spacing_khz: 15}"),
      "s.yaml:2: carrier.bandwidth_mhz: NR has no carrier of 100 MHz at a spacing of 15 kHz; allowed: 5, 10");
}

/* The two guard bands take 0.5 to 3.4 MHz of a channel in FR1, and up to a twelfth of it in FR2. */
TEST(every_bandwidth_is_nearly_filled) {
  int carriers = 0;
  for (int khz = 15; khz <= 120; khz *= 2) {
    for (int mhz = 5; mhz <= 400; mhz += 5) {
      const char *carrier = FORMAT("bandwidth_mhz: %d, subcarrier_spacing_khz: %d", mhz, khz);
      if (*FAULTS(FORMAT("carrier: {%s}", carrier)))
        continue;
      carriers++;
      CHECK_BETWEEN(mhz - prbs_of(carrier) * 12e-3 * khz, 0.5, khz < 120 ? 3.4 : mhz / 12.0);
    }
  }
  CHECK_EQUAL(carriers, 10 + 15 + 14 + 4);
}

TEST(periods_in_milliseconds_follow_the_slot) {
  const char *study = "srs.period_ms: 5\ncqi.period_ms: 1\nsweep: {carrier.subcarrier_spacing_khz: [15, 120]}";
  CHECK(POINT(0, study)->settings.srs.period_slots == 5 && POINT(0, study)->settings.cqi.period_slots == 1);
  CHECK(POINT(1, study)->settings.srs.period_slots == 40 && POINT(1, study)->settings.cqi.period_slots == 8);
  CHECK_CONTAINS(FAULTS(study, "cqi.period_ms=2.5"),
                 "2.5 ms is not a whole number of slots, which last 1 ms at 15 kHz");
}

TEST(a_correlation_level_sets_both_ends) {
  const char *study = "sweep: {channel.correlation: [low, medium, Medium A, high]}";
  const double expected[][2] = {{0, 0}, {0.3, 0.9}, {0.3, 0.3874}, {0.9, 0.9}};
  for (size_t i = 0; i < G_N_ELEMENTS(expected); i++) {
    const SlChannelSettings *channel = &POINT(i, study)->settings.users->channel;
    CHECK(channel->tx_correlation == expected[i][0] && channel->rx_correlation == expected[i][1]);
  }
  CHECK_EQUAL(USER("channel.rx_correlation: 0.5", "channel.correlation=low")->channel.rx_correlation, 0);
  CHECK_CONTAINS(FAULTS("channel.correlation: high", "channel.rx_correlation=0.5"), "which sets both ends");
  CHECK_CONTAINS(FAULTS("channel.correlation: high\nusers: [{channel: {tx_correlation: 0}}]"), "which sets both ends");
  CHECK_CONTAINS(FAULTS(study, "channel.rx_correlation=0"),
                 "channel.rx_correlation: cannot go with channel.correlation");
  CHECK_CONTAINS(FAULTS("schemes: [{name: A, channel.correlation: high}]", "channel.tx_correlation=0"),
                 "cannot go with");
}

TEST(both_forms_in_one_step_are_refused_and_a_later_step_replaces) {
  const char *const pairs[][2] = {{"channel.doppler_hz: 50", "channel.speed_kmh: 3"},
                                  {"carrier.prbs: 6", "carrier.bandwidth_mhz: 5"},
                                  {"srs.period_slots: 6", "srs.period_ms: 5"},
                                  {"cqi.period_slots: 6", "cqi.period_ms: 5"},
                                  {"network.frequency_ghz: 2", "carrier.frequency_ghz: 6"},
                                  {"channel.rx_correlation: 0.1", "channel.correlation: high"}};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(pairs); i++) {
    const char *first = pairs[i / 2][i % 2], *second = pairs[i / 2][1 - i % 2];
    CHECK_CONTAINS(FAULTS(FORMAT("network.sites: 1\n%s\n%s", first, second)), "they give the same thing");
    CHECK_CONTAINS(FAULTS(FORMAT("network.sites: 1\nsweep: {%s, %s}", first, second)), "they give the same thing");
    CHECK_CONTAINS(FAULTS("network.sites: 1", FORMAT("sweep={%s, %s}", first, second)), "they give the same thing");
    if (i + 1 < 2 * G_N_ELEMENTS(pairs))
      CHECK_TEXT(IDENTITY(FORMAT("network.sites: 1\n%s\nsweep: {%s}", first, second)),
                 IDENTITY(FORMAT("network.sites: 1\n%s", second)));
  }
}

TEST(the_unit_does_not_make_a_different_point_and_survives_resolving) {
  const char *study = "srs.period_ms: 5\ncqi.period_ms: 1\ncarrier.bandwidth_mhz: 5\nchannel.correlation: medium";
  CHECK_TEXT(IDENTITY(study),
             IDENTITY("srs.period_slots: 10\ncarrier.prbs: 11\nchannel: {tx_correlation: 0.3, rx_correlation: 0.9}"));
  CHECK_CONTAINS(RESOLVED(study), "  # prbs: 11\n  bandwidth_mhz: 5\n");
  CHECK_TEXT(RESOLVED(RESOLVED(study)), RESOLVED(study));
}

TEST(a_sweep_takes_ranges_as_matlab_writes_them) {
  CHECK_CONTAINS(RESOLVED("sweep: {channel.snr_db: 0:2:7}"), "channel.snr_db: [0, 2, 4, 6]");
  CHECK_CONTAINS(RESOLVED("sweep:\n  channel.snr_db: -1:1"), "channel.snr_db: [-1, 0, 1]");
  CHECK_CONTAINS(RESOLVED("", "sweep.channel.snr_db=[0.3:-0.1:0, 5]"), "channel.snr_db: [0.3, 0.2, 0.1, 0, 5]");
  CHECK_CONTAINS(RESOLVED("sweep: {seed: [1:3]}"), "seed: [1, 2, 3]");
  CHECK_CONTAINS(FAULTS("sweep: {channel.snr_db: 0:20:x}"), "s.yaml:1: channel.snr_db: \"x\"");
  CHECK_CONTAINS(FAULTS("sweep: {channel.snr_db: 9:1}"), "never leads from 9 to 1");
  CHECK_CONTAINS(FAULTS("sweep: {slots: [1:60000, 60001:120000]}"), "more than the limit");
}
