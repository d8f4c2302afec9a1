#include "channel/delays.h"

#include <lapacke.h>
#include <math.h>

#include "support/batch.h"
#include "support/npy.h"

enum { LAGS = SL_CORRELATION_LAGS, TAPS = 3 };
static const double spacing_hz = 30e3;
static const double delays_ns[TAPS] = {0, 200, 900}, powers[TAPS] = {0.6, 0.3, 0.1};

static double complex delayed(double delay_ns, uint32_t subcarrier) {
  return cexp(-2e-9 * G_PI * I * spacing_hz * delay_ns * subcarrier);
}

static double complex true_correlation(uint32_t lag) {
  double complex sum = 0;
  for (int tap = 0; tap < TAPS; tap++)
    sum += powers[tap] * delayed(delays_ns[tap], lag);
  return sum;
}

static SlChannelModel profile_after(double common_ns) {
  SlChannelModel model = {.kind = SL_CHANNEL_TAPS, .profile.tap_count = TAPS};
  for (int tap = 0; tap < TAPS; tap++) /* the earliest comes last, and is a ray */
    model.profile.taps[TAPS - 1 - tap] = (SlTap){common_ns + delays_ns[tap], 10 * log10(powers[tap]), tap == 0};
  return model;
}

static SlMatrices response_of(const SlChannelModel *model) {
  SlChannel *channel = sl_channel_new(&(SlChannelSettings){.model = model}, &(SlChannelShape){1, 1, 96, spacing_hz, 1});
  SlTones *tones = sl_tones_new(channel, (const uint32_t[]){0, 7, 95}, 3);
  SlFading *fading = sl_fading_new(channel);
  SlMatrices h = {0};
  sl_fading_draw(fading, test_random(1));
  sl_fading_response(fading, 0, tones, 0, 3, &h);
  sl_fading_free(fading);
  sl_tones_free(tones);
  sl_channel_free(channel);
  return h;
}

TEST(a_delay_that_all_taps_share_changes_nothing) {
  const SlChannelModel early = profile_after(0), late = profile_after(1500);
  g_auto(SlMatrices) expected = response_of(&early);
  g_auto(SlMatrices) h = response_of(&late);
  CHECK_EQUAL(batch_distance(&h, &expected), 0);
  for (uint32_t lag = 0; lag < LAGS; lag++)
    CHECK_NEAR(cabs(sl_frequency_correlation(&(SlChannelSettings){&late}, spacing_hz, lag) - true_correlation(lag)), 0,
               1e-12);
  CHECK_NEAR(sl_profile_spread(&late.profile), sqrt(0.3 * 200 * 200 + 0.1 * 900 * 900 - 150 * 150), 1e-9);
}

TEST(the_timing_passes_over_a_noise_floor_and_no_tap_of_the_standards) {
  SlChannelModel model = profile_after(1500);
  for (int i = 0; i < 9; i++)
    model.profile.taps[model.profile.tap_count++] = (SlTap){100 * i, -30, false};
  CHECK_EQUAL(sl_profile_timing(&model.profile), 1500);
  model.profile.taps[model.profile.tap_count++] = (SlTap){1200, -25, false};
  CHECK_EQUAL(sl_profile_timing(&model.profile), 1200);

  const char *const names[] = {"tdl-a", "tdl-b", "tdl-c", "tdl-d", "tdl-e", "tdla30", "tdlb100", "tdlc300"};
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
    CHECK(sl_channel_model_builtin(names[i], &model) && sl_profile_timing(&model.profile) == 0);
}

/* Independent Rayleigh draws of the taps, with their delays stretched and then shifted. */
static SlRecording *record(TestNpyShape shape, double stretch, double common_ns, uint64_t seed) {
  const size_t antennas = (size_t)shape.rx * shape.tx;
  g_autofree double complex *h = g_malloc0_n(antennas * shape.slots * shape.subcarriers, sizeof *h);
  SlRandom random = test_random(seed);
  for (size_t draw = 0; draw < antennas * shape.slots; draw++) {
    for (int tap = 0; tap < TAPS; tap++) {
      const double re = sl_random_normal(&random);
      double complex gain = sqrt(powers[tap] / 2) * (re + I * sl_random_normal(&random));
      const double complex step = delayed(common_ns + stretch * delays_ns[tap], 1);
      for (size_t k = 0; k < shape.subcarriers; k++, gain *= step)
        h[(draw / antennas * shape.subcarriers + k) * antennas + draw % antennas] += gain;
    }
  }
  return test_npy_recording(shape, h);
}

/* From 1,000 draws, each tap's share of the power is good to about 0.01. */
TEST(a_recording_gives_the_correlation_of_its_taps) {
  const TestNpyShape shapes[] = {{1000, 48, 1, 1}, {256, 204, 2, 2}};
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
    g_autoptr(SlRecording) recording = record(shapes[i], 1, 0, i);
    const SlChannelModel model = {.kind = SL_CHANNEL_RECORDED, .recording = recording};
    for (uint32_t lag = 0; lag < LAGS; lag++)
      CHECK_NEAR(cabs(sl_frequency_correlation(&(SlChannelSettings){&model}, spacing_hz, lag) - true_correlation(lag)),
                 0, 0.06);
    CHECK_EQUAL(sl_recording_statistics(recording)->common_delay, 0);
  }
}

/* The estimator designs for up to 90 dB, so an eigenvalue below -1e-9 would break it. */
TEST(the_correlation_of_a_single_draw_is_valid) {
  for (uint32_t trial = 0; trial < 120; trial++) {
    const TestNpyShape shape = {1, 12 << trial % 4, 1, 1};
    g_autoptr(SlRecording) recording = record(shape, pow(1.08, trial) * 1e-3, trial % 3 * 700, trial);
    const double complex *lags = sl_recording_statistics(recording)->correlation;
    double complex matrix[LAGS + 1][LAGS] = {0}; /* OpenBLAS reads ahead */
    double eigenvalues[LAGS];
    for (uint32_t col = 0; col < LAGS; col++)
      for (uint32_t row = col; row < LAGS; row++)
        matrix[col][row] = lags[row - col];
    CHECK(LAPACKE_zheev(LAPACK_COL_MAJOR, 'N', 'L', (int)MIN(shape.subcarriers, LAGS), matrix[0], LAGS, eigenvalues) ==
          0);
    CHECK_BETWEEN(eigenvalues[0], -1e-10, 1);
  }
}

/* The floor of -100 dB looks like a spread of 1.4e-5 radians per subcarrier, and that much is left. */
TEST(a_recorded_path_loses_its_delay) {
  g_auto(SlMatrices) h = {0};
  for (int common_ns = -1500; common_ns <= 12000; common_ns += 4500) {
    g_autoptr(SlRecording) recording = record((TestNpyShape){3, 48, 1, 1}, 0, common_ns, 1);
    sl_recording_read(recording, true, 2, (const uint32_t[]){0, 47}, 2, &h);
    CHECK_NEAR(cabs(sl_matrices_get(&h, 1, 0, 0) - sl_matrices_get(&h, 0, 0, 0)), 0, 1e-3);
    CHECK_NEAR(cabs(sl_recording_statistics(recording)->correlation[LAGS - 1] - 1), 0, 1e-3);
  }
}

/* The taps have a mean delay of 150 ns and a spread of 266 ns. */
TEST(recorded_taps_are_brought_within_a_spread_of_zero) {
  g_autoptr(SlRecording) recording = record((TestNpyShape){1000, 48, 1, 1}, 1, 1500, 1);
  CHECK_NEAR(sl_recording_statistics(recording)->common_delay / spacing_hz * 1e9, 1500 + 150 - 266, 15);
}
