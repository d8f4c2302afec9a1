#include "algebra/whitening.h"

#include <math.h>

#include "support/batch.h"

enum { COUNT = 203 };

/* Checks W C W^H against the identity, with C worked out again in double precision. Its diagonal may fall short by
 * `shortfall`, which is to overrate the noise. */
static void check_whitening(uint32_t rx, uint32_t streams, float energy, double tolerance, double shortfall) {
  SlRandom random = test_random(rx * 8 + streams);
  g_auto(SlMatrices) g = batch_awkward(&random, rx, streams, COUNT);
  g_auto(SlMatrices) c = {0};
  g_auto(SlMatrices) w = {0};
  float noise[COUNT];
  for (size_t i = 0; i < COUNT; i++)
    noise[i] = 1 + (float)i / COUNT;
  sl_covariance_start(&c, rx, COUNT, noise);
  sl_covariance_add(&c, &g, energy / 4);
  sl_covariance_add(&c, &g, energy * 3 / 4);
  sl_whitening(&c, &w);
  for (size_t i = 0; i < COUNT; i++) {
    for (uint32_t row = 0; row < rx; row++) {
      for (uint32_t col = 0; col <= row; col++) {
        double complex entry = 0;
        for (uint32_t k = 0; k < rx; k++)
          entry += (double)noise[i] * sl_matrices_get(&w, i, row, k) * conj(sl_matrices_get(&w, i, col, k));
        for (uint32_t k = 0; k < streams; k++)
          entry += (double)energy * batch_product(&w, &g, i, row, k) * conj(batch_product(&w, &g, i, col, k));
        if (row == col)
          CHECK_BETWEEN(creal(entry), 1 - shortfall, 1 + tolerance);
        else
          CHECK_BETWEEN(cabs(entry), 0, tolerance);
      }
    }
  }
}

KERNEL_TEST(whitening_leaves_unit_covariance) {
  sl_isa_use(isa);
  for (uint32_t rx = 1; rx <= SL_MAX_RX; rx++)
    check_whitening(rx, 1 + rx % 4, 10, 2e-4, 2e-4);
}

KERNEL_TEST(whitening_never_underrates_interference_100_db_above_the_noise) {
  sl_isa_use(isa);
  for (uint32_t rx = 2; rx <= SL_MAX_RX; rx += 2)
    for (uint32_t streams = 1; streams < rx; streams += 2)
      check_whitening(rx, streams, 1e10F, 1, 1);
}
