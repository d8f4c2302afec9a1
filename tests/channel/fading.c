#include <math.h>

#include "channel/channel.h"
#include "support/batch.h"

enum { SUBCARRIERS = 576, TONES = 8 };

static const uint32_t tone_numbers[TONES] = {0, 1, 7, 40, 133, 290, 451, 575};

typedef struct {
  SlChannelModel model;
  SlChannel *channel;
  SlTones *tones;
  SlFading *fading;
  SlMatrices h;
} Link;

static Link *link_of_model(const SlChannelModel *model, SlChannelSettings settings, uint32_t rx, uint32_t tx) {
  Link *link = g_new0(Link, 1);
  link->model = *model;
  settings.model = &link->model;
  link->channel = sl_channel_new(&settings, &(SlChannelShape){rx, tx, SUBCARRIERS, 30e3, 0.5e-3});
  link->tones = sl_tones_new(link->channel, tone_numbers, TONES);
  link->fading = sl_fading_new(link->channel);
  return link;
}

static Link *link_new(const char *name, SlChannelSettings settings, uint32_t rx, uint32_t tx) {
  SlChannelModel model;
  CHECK(sl_channel_model_builtin(name, &model));
  return link_of_model(&model, settings, rx, tx);
}

static void link_free(Link *link) {
  sl_fading_free(link->fading);
  sl_tones_free(link->tones);
  sl_channel_free(link->channel);
  sl_matrices_clear(&link->h);
  g_free(link);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Link, link_free)

static void draw(Link *link, uint32_t drop) {
  sl_fading_draw(link->fading, sl_random_stream((SlRandomKey){.seed = 1, .drop = drop}, SL_RANDOM_FADING, 0));
}

static const SlMatrices *respond(Link *link, double time_s) {
  sl_fading_response(link->fading, time_s, link->tones, 0, TONES, &link->h);
  return &link->h;
}

/* The mean over the antennas of a[first] conj(b[second]). */
static double complex mean_product(const SlMatrices *a, size_t first, const SlMatrices *b, size_t second) {
  double complex sum = 0;
  for (uint32_t rx = 0; rx < a->rows; rx++)
    for (uint32_t tx = 0; tx < a->cols; tx++)
      sum += sl_matrices_get(a, first, rx, tx) * conj(sl_matrices_get(b, second, rx, tx));
  return sum / (a->rows * a->cols);
}

static double complex frequency_correlation(const SlProfile *profile, double spread_ns, double offset_hz) {
  double complex sum = 0;
  double total = 0;
  for (const SlTap *tap = profile->taps; tap < profile->taps + profile->tap_count; tap++) {
    const double delay_s = tap->delay * (profile->normalised ? spread_ns : 1) * 1e-9;
    sum += pow(10, tap->power_db / 10) * cexp(-2 * G_PI * I * offset_hz * delay_s);
    total += pow(10, tap->power_db / 10);
  }
  return sum / total;
}

TEST(the_built_in_profiles_have_their_stated_delay_spreads) {
  const double spreads[] = {0, 0, 1, 1, 1, 0.994, 1, 30, 100, 300};
  SlChannelModel model;
  CHECK(sl_channel_model_names[G_N_ELEMENTS(spreads)] == NULL && !sl_channel_model_builtin("tdl-f", &model));
  for (size_t i = 1; i < G_N_ELEMENTS(spreads); i++) {
    CHECK(sl_channel_model_builtin(sl_channel_model_names[i], &model));
    double moments[3] = {0};
    for (const SlTap *tap = model.profile.taps; tap < model.profile.taps + model.profile.tap_count; tap++)
      for (int order = 0; order < 3; order++)
        moments[order] += pow(10, tap->power_db / 10) * pow(tap->delay, order);
    CHECK_NEAR(sqrt(moments[2] / moments[0] - pow(moments[1] / moments[0], 2)), spreads[i], 0.004 * spreads[i]);
    CHECK(model.profile.normalised == g_str_has_prefix(sl_channel_model_names[i], "tdl-"));
  }
}

TEST(awgn_is_the_identity_scaled_by_the_root_of_the_transmit_antennas) {
  for (uint32_t rx = 1; rx <= 5; rx += 2) {
    g_autoptr(Link) link = link_new("awgn", (SlChannelSettings){0}, rx, 4);
    draw(link, 0);
    const SlMatrices *h = respond(link, 1);
    for (uint32_t entry = 0; entry < rx * 4; entry++)
      CHECK(sl_matrices_get(h, TONES - 1, entry / 4, entry % 4) == (entry / 4 == entry % 4 ? 2 : 0));
  }
}

/* 32,000 samples have a standard error of 0.0056. */
TEST(power_and_frequency_correlation_follow_each_profile) {
  enum { DROPS = 500 };
  for (size_t i = 1; sl_channel_model_names[i]; i++) {
    const double spread_ns = i % 2 ? 300 : 30;
    g_autoptr(Link) link = link_new(sl_channel_model_names[i], (SlChannelSettings){.delay_spread_ns = spread_ns}, 8, 8);
    double complex sums[TONES][2] = {0};
    for (uint32_t drop = 0; drop < DROPS; drop++) {
      draw(link, drop);
      const SlMatrices *h = respond(link, 0);
      for (size_t tone = 0; tone < TONES; tone++) {
        sums[tone][0] += mean_product(h, tone, h, tone) / DROPS;
        sums[tone][1] += mean_product(h, tone, h, 2) / DROPS;
      }
    }
    for (size_t tone = 0; tone < TONES; tone++) {
      const double offset_hz = 30e3 * ((double)tone_numbers[tone] - tone_numbers[2]);
      CHECK_NEAR(creal(sums[tone][0]), 1, 0.02);
      CHECK_NEAR(cabs(sums[tone][1] - frequency_correlation(&link->model.profile, spread_ns, offset_hz)), 0, 0.02);
    }
  }
}

/* The smallest lag is what ages a precoder, so there the distance from 1 is what must be right. */
static void check_jakes(Link *link, uint32_t samples, bool one_drop, double tolerance) {
  const double lags[] = {0, 0.01, 0.1, 0.25, 0.383, 0.61, 1.12, 2.1, 4.6};
  double complex sums[G_N_ELEMENTS(lags)] = {0};
  g_auto(SlMatrices) start = {0};
  for (uint32_t sample = 0; sample < samples; sample++) {
    const double periods = one_drop ? 1.37 * sample : -1;
    if (sample == 0 || !one_drop)
      draw(link, sample);
    sl_matrices_copy(&start, respond(link, periods / 100));
    for (size_t i = 0; i < G_N_ELEMENTS(lags); i++) {
      const SlMatrices *h = respond(link, (periods + lags[i]) / 100);
      sums[i] += mean_product(h, 0, &start, 0);
      if (i == 1)
        sums[i] += (mean_product(&start, 0, &start, 0) - mean_product(h, 0, h, 0)) / 2;
    }
  }
  for (size_t i = 0; i < G_N_ELEMENTS(lags); i++)
    CHECK_NEAR(cabs(sums[i] / samples - j0(2 * G_PI * lags[i])), 0, tolerance);
  CHECK_NEAR(creal(sums[0] - sums[1]) / samples / (1 - j0(2 * G_PI * lags[1])), 1, tolerance);
}

TEST(the_autocorrelation_across_drops_is_j0) {
  g_autoptr(Link) link = link_new("tdla30", (SlChannelSettings){.doppler_hz = 100}, 4, 4);
  check_jakes(link, 3000, false, 0.02);
}

TEST(a_single_long_drop_has_unit_power_and_about_j0) {
  g_autoptr(Link) link = link_new("rayleigh", (SlChannelSettings){.doppler_hz = 100}, 1, 1);
  check_jakes(link, 40000, true, 0.03);
}

/* With n independent branches, P(power < x) = 1 - exp(-x) (1 + x + ... + x^(n-1) / (n-1)!). */
static void check_outage(double doppler_hz, bool one_drop) {
  enum { SAMPLES = 20000, RX = 2, TX = 8 };
  const double levels[] = {1e-4, 1e-3, 1e-2, 0.1, 1, 4, 8};
  double below[G_N_ELEMENTS(levels)][RX] = {0};
  g_autoptr(Link) link = link_new("rayleigh", (SlChannelSettings){.doppler_hz = doppler_hz}, RX, TX);
  for (uint32_t sample = 0; sample < SAMPLES; sample++) {
    if (sample == 0 || !one_drop)
      draw(link, sample);
    const SlMatrices *h = respond(link, one_drop ? 53.1 * sample / doppler_hz : 0);
    for (uint32_t tx = 0; tx < TX; tx++) {
      double power = 0;
      for (uint32_t rx = 0; rx < RX; rx++) {
        power += pow(cabs(sl_matrices_get(h, 0, rx, tx)), 2);
        for (size_t i = 0; i < G_N_ELEMENTS(levels); i++)
          below[i][rx] += power < levels[i];
      }
    }
  }
  for (size_t i = 0; i < G_N_ELEMENTS(levels); i++) {
    for (uint32_t rx = 0; rx < RX; rx++) {
      const double odds = 1 - exp(-levels[i]) * (1 + rx * levels[i]);
      CHECK_NEAR(below[i][rx], SAMPLES * TX * odds, 4 * sqrt(SAMPLES * TX * odds * (1 - odds)) + 1);
    }
  }
}

TEST(outage_is_rayleigh_down_to_40_db_with_and_without_motion) {
  check_outage(0, false);
  check_outage(70, true);
}

static void check_antenna_correlation(const char *name, uint32_t rx, uint32_t tx, double beta, double alpha) {
  enum { DROPS = 1500 };
  const SlChannelSettings settings = {.delay_spread_ns = 1, .tx_correlation = alpha, .rx_correlation = beta};
  g_autoptr(Link) link = link_new(name, settings, rx, tx);
  double complex sums[SL_MAX_RX][SL_MAX_TX] = {0};
  for (uint32_t drop = 0; drop < DROPS; drop++) {
    draw(link, drop);
    const SlMatrices *h = respond(link, 0);
    for (uint32_t i = 0; i < rx; i++)
      for (uint32_t k = 0; k < tx; k++)
        sums[i][k] += sl_matrices_get(h, 3, i, k) * conj(sl_matrices_get(h, 3, rx / 2, tx - 1)) / DROPS;
  }
  for (uint32_t i = 0; i < rx; i++) {
    for (uint32_t k = 0; k < tx; k++) {
      const uint32_t middle = rx / 2;
      const double expected = pow(beta, pow(((double)i - middle) / MAX(rx - 1, 1), 2)) *
                              pow(alpha, pow((k + 1.0 - tx) / MAX(tx - 1, 1), 2));
      CHECK_NEAR(cabs(sums[i][k] - expected), 0, 3.5 / sqrt(DROPS));
    }
  }
}

TEST(antenna_correlation_is_that_of_ts_38_101_4) {
  check_antenna_correlation("tdl-a", 4, 4, 0, 0);
  check_antenna_correlation("tdl-a", 4, 4, 0.3874, 0);
  check_antenna_correlation("tdl-c", 2, 4, 0.9, 0.3);
  check_antenna_correlation("tdl-b", 1, 3, 0.5, 0.5);
  check_antenna_correlation("rayleigh", 8, 64, 0.01, 0.3);
  check_antenna_correlation("tdl-e", 3, 4, 0, 0);
  check_antenna_correlation("tdl-d", 4, 8, 0.3, 0.6);
}

TEST(fully_correlated_antennas_see_the_same_channel) {
  const SlChannelSettings settings = {
      .delay_spread_ns = 100, .doppler_hz = 9, .tx_correlation = 1, .rx_correlation = 1};
  g_autoptr(Link) link = link_new("tdl-d", settings, 8, 64);
  draw(link, 0);
  const SlMatrices *h = respond(link, 0.3);
  CHECK(cabs(sl_matrices_get(h, 5, 0, 0)) > 0.1);
  for (uint32_t entry = 0; entry < 8 * 64; entry++)
    CHECK_NEAR(cabs(sl_matrices_get(h, 5, entry / 64, entry % 64) - sl_matrices_get(h, 5, 0, 0)), 0, 1e-6);
}

TEST(a_later_ray_turns_over_frequency_by_its_delay) {
  const SlChannelModel model = {SL_CHANNEL_TAPS,
                                {.tap_count = 2, .taps = {{.delay = 200, 0, true}, {.delay = 0, 0, true}}}};
  g_autoptr(Link) link = link_of_model(&model, (SlChannelSettings){0}, 1, 1);
  draw(link, 0);
  const SlMatrices *h = respond(link, 0);
  const double complex first = sl_matrices_get(h, 0, 0, 0), step = -2 * G_PI * I * 30e3 * 200e-9;
  const double complex ratio = (sl_matrices_get(h, TONES - 1, 0, 0) - first) / (sl_matrices_get(h, 3, 0, 0) - first);
  CHECK_NEAR(cabs(ratio - (cexp(575 * step) - 1) / (cexp(40 * step) - 1)), 0, 1e-6);
}

TEST(a_line_of_sight_tap_is_a_plane_wave_at_seven_tenths_of_the_doppler) {
  const SlChannelModel model = {SL_CHANNEL_TAPS, {.tap_count = 1, .taps = {{.delay = 200, -7, true}}}};
  g_autoptr(Link) link = link_of_model(&model, (SlChannelSettings){.doppler_hz = 50, .tx_correlation = 0.3}, 2, 2);
  draw(link, 0);
  const double complex start = sl_matrices_get(respond(link, 0), 0, 1, 1);
  const SlMatrices *h = respond(link, 0.013);
  const double complex turn = cexp(2 * G_PI * I * 0.7 * 50 * 0.013);
  CHECK_NEAR(cabs(start), 1, 1e-6);
  CHECK_NEAR(cabs(sl_matrices_get(h, TONES - 1, 1, 1) - start * turn), 0, 1e-6);
  CHECK_NEAR(cabs(sl_matrices_get(h, 0, 0, 0) * sl_matrices_get(h, 0, 1, 1) -
                  sl_matrices_get(h, 0, 0, 1) * sl_matrices_get(h, 0, 1, 0)),
             0, 1e-6);
}

TEST(the_response_depends_on_the_draw_and_the_time_alone) {
  const SlChannelSettings settings = {.delay_spread_ns = 30, .doppler_hz = 100, .rx_correlation = 0.5};
  const double times_s[] = {0.2, -3, 0.45, 1e6, 0, 0.21, -0.03, 0.21};
  g_autoptr(Link) used = link_new("tdl-d", settings, 3, 2);
  draw(used, 1);
  respond(used, times_s[0]);
  draw(used, 2);
  for (size_t i = 0; i < G_N_ELEMENTS(times_s); i++) {
    g_autoptr(Link) fresh = link_new("tdl-d", settings, 3, 2);
    draw(fresh, 2);
    CHECK_EQUAL(batch_distance(respond(used, times_s[i]), respond(fresh, times_s[i])), 0);
    sl_fading_response(fresh->fading, times_s[i], fresh->tones, 3, 2, &fresh->h);
    CHECK(sl_matrices_get(&fresh->h, 1, 2, 1) == sl_matrices_get(&used->h, 4, 2, 1));
  }
}

TEST(a_still_channel_stays_where_a_moving_one_starts) {
  g_autoptr(Link) still = link_new("tdl-a", (SlChannelSettings){.delay_spread_ns = 30}, 2, 2);
  g_autoptr(Link) moving = link_new("tdl-a", (SlChannelSettings){.delay_spread_ns = 30, .doppler_hz = 11}, 2, 2);
  draw(still, 0);
  draw(moving, 0);
  CHECK_EQUAL(batch_distance(respond(still, 1000), respond(moving, 0)), 0);
}

/* A step of a hundredth of a period moves an entry by 0.044, in root mean square. */
TEST(the_channel_never_jumps) {
  g_autoptr(Link) link = link_new("rayleigh", (SlChannelSettings){.doppler_hz = 1}, 2, 2);
  g_auto(SlMatrices) before = {0};
  draw(link, 0);
  respond(link, -60);
  for (int step = -5999; step < 6000; step++) {
    sl_matrices_copy(&before, &link->h);
    CHECK_BETWEEN(batch_distance(&before, respond(link, step / 100.0)), 0, 0.2);
  }
}
