#include "ue/csi_measurement.h"

#include "support/batch.h"

enum { TONES = 96, ANTENNAS = 4 };

/* Of a channel of unit power that turns by this much from tone to tone. */
static double error_after(double turn, double variance) {
  g_auto(SlMatrices) h = {0};
  g_auto(SlMatrices) room = {0};
  sl_matrices_shape(&h, ANTENNAS, ANTENNAS, TONES);
  for (uint32_t i = 0; i < TONES * ANTENNAS * ANTENNAS; i++)
    sl_matrices_set(&h, i % TONES, i / TONES % ANTENNAS, i / TONES / ANTENNAS, cexp(I * turn * i));
  sl_measure_csi(&h, variance, test_random(1), &room);
  double error = 0, power = 0;
  for (uint32_t i = 0; i < TONES * ANTENNAS * ANTENNAS; i++) {
    const double complex entry = sl_matrices_get(&h, i % TONES, i / TONES % ANTENNAS, i / TONES / ANTENNAS);
    error += pow(cabs(entry - cexp(I * turn * i)), 2) / (TONES * ANTENNAS * ANTENNAS);
    power += pow(cabs(entry), 2) / (TONES * ANTENNAS * ANTENNAS);
  }
  CHECK_NEAR(power, 1, 0.15);
  return error;
}

TEST(a_measurement_is_smoothed_as_far_as_the_channel_is_flat_and_keeps_its_power) {
  CHECK_BETWEEN(error_after(0, 1), 1 / 40.0, 1 / 15.0);
  CHECK_BETWEEN(error_after(0.2, 1), 0.1, 0.25);
  CHECK_NEAR(error_after(2, 0.01), 0.01, 0.001);
}
