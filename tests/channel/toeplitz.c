#include "channel/toeplitz.h"

#include <math.h>

#include "support/test.h"

enum { SIZE = 200 };

/* Returns the rank. */
static uint32_t check_factor(const double complex *lags, double tolerance) {
  g_autofree double complex *columns = g_malloc_n(SIZE, SIZE * sizeof *columns);
  const uint32_t rank = sl_toeplitz_factor(&(SlToeplitz){lags, SIZE, SIZE, tolerance}, columns);
  for (uint32_t i = 0; i < SIZE; i++) {
    for (uint32_t k = 0; k <= i; k += 7) {
      double complex sum = 0;
      for (uint32_t column = 0; column < rank; column++)
        sum += columns[column * SIZE + i] * conj(columns[column * SIZE + k]);
      CHECK_NEAR(cabs(sum - lags[i - k]), 0, 2 * tolerance);
    }
  }
  return rank;
}

TEST(the_factor_has_a_column_for_each_tap_that_can_be_resolved) {
  const double spacings[] = {0.03, 1e-3, 0};
  const uint32_t ranks[][2] = {{20, 20}, {8, 12}, {1, 1}};
  for (size_t i = 0; i < G_N_ELEMENTS(spacings); i++) {
    double complex lags[SIZE] = {0};
    for (uint32_t tap = 0; tap < 20; tap++)
      for (uint32_t lag = 0; lag < SIZE; lag++)
        lags[lag] += cexp(-2 * G_PI * I * spacings[i] * tap * lag) / 20;
    CHECK_BETWEEN(check_factor(lags, 1e-8), ranks[i][0], ranks[i][1]);
  }
}

TEST(a_gaussian_curve_is_factored_however_nearly_singular) {
  const double ends[] = {1e-300, 0.01, 0.3874, 0.9, 0.999999, 1};
  for (size_t i = 0; i < G_N_ELEMENTS(ends); i++) {
    double complex lags[SIZE];
    for (uint32_t lag = 0; lag < SIZE; lag++)
      lags[lag] = pow(ends[i], pow(lag / (SIZE - 1.0), 2));
    check_factor(lags, 1e-14);
  }
}
