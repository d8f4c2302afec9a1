#include <lapacke.h>
#include <math.h>

#include "algebra/products.h"
#include "precoding/beams.h"
#include "support/batch.h"

static void lapack_singular_values(const SlMatrices *h, size_t index, double values[SL_MAX_TX]) {
  g_autofree double complex *a = g_malloc_n((size_t)h->rows * (h->cols + 1), sizeof *a); /* OpenBLAS reads ahead */
  double spare[SL_MAX_TX];
  for (uint32_t col = 0; col < h->cols; col++) {
    values[col] = 0;
    for (uint32_t row = 0; row < h->rows; row++)
      a[col * h->rows + row] = sl_matrices_get(h, index, row, col);
  }
  const int rows = (int)h->rows;
  CHECK(LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', rows, (int)h->cols, a, rows, values, NULL, 1, NULL, 1, spare) == 0);
}

/* Orthonormal vectors with the gains of the strongest modes are those modes' vectors. The errors allowed are a few
 * roundings of the largest value; going through H^H H in single precision would leave a hundred times as much. */
static void check_against_lapack(const SlMatrices *h, uint32_t modes) {
  SlBeams beams = batch_beams(h, modes);
  CHECK_BETWEEN(batch_orthonormal_error(&beams.v), 0, 3e-6);
  for (size_t i = 0; i < h->count; i++) {
    double expected[SL_MAX_TX] = {0};
    lapack_singular_values(h, i, expected);
    for (uint32_t mode = 0; mode < modes; mode++) {
      const double value = creal(sl_matrices_get(&beams.values, i, 0, mode));
      double gain = 0;
      for (uint32_t row = 0; row < h->rows; row++)
        gain = hypot(gain, cabs(batch_product(h, &beams.v, i, row, mode)));
      CHECK_NEAR(value, expected[mode], 3e-6 * expected[0]);
      CHECK_NEAR(gain, expected[mode], 3e-6 * expected[0]);
      CHECK(mode == 0 || value <= creal(sl_matrices_get(&beams.values, i, 0, mode - 1)));
    }
  }
  sl_beams_clear(&beams);
}

KERNEL_TEST(beams_match_lapack_on_channels_of_any_shape_and_rank) {
  const uint32_t shapes[][3] = {{1, 1, 1}, {1, 4, 1}, {4, 1, 1},  {2, 2, 2},  {2, 4, 4},  {3, 5, 2},  {4, 4, 4},
                                {8, 2, 2}, {8, 8, 8}, {8, 64, 8}, {48, 4, 4}, {25, 7, 3}, {20, 16, 8}};
  SlRandom random = test_random(1);
  sl_isa_use(isa);
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
    g_auto(SlMatrices) h = batch_awkward(&random, shapes[i][0], shapes[i][1], 37);
    check_against_lapack(&h, shapes[i][2]);
  }
}

TEST(beams_match_lapack_on_stacked_soundings_of_64_antennas) {
  SlRandom random = test_random(2);
  g_auto(SlMatrices) h = batch_awkward(&random, 96, 64, 6);
  check_against_lapack(&h, 8);
}

/* As under strong antenna correlation: rows and columns so alike that the values fall far below the rounding. */
KERNEL_TEST(beams_match_lapack_on_nearly_singular_channels) {
  SlRandom random = test_random(5);
  sl_isa_use(isa);
  for (uint32_t size = 2; size <= SL_MAX_RX; size++) {
    g_auto(SlMatrices) left = batch_gaussian(&random, size + size % 3, size, 64, 1);
    g_auto(SlMatrices) right = batch_gaussian(&random, size, size, 64, 1);
    g_auto(SlMatrices) h = {0};
    for (uint32_t i = 0; i < right.count; i++)
      for (uint32_t row = 0; row < size; row++)
        for (uint32_t col = 0; col < size; col++)
          sl_matrices_set(&right, i, row, col, sl_matrices_get(&right, i, row, col) * pow(0.8, i * row));
    sl_matrices_multiply(&left, &right, 1, &h);
    check_against_lapack(&h, size);
    check_against_lapack(&right, size);
  }
}

TEST(beams_do_not_depend_on_the_scale_of_the_channel) {
  SlRandom random = test_random(3);
  const float powers[] = {1e-24F, 1e24F};
  for (size_t i = 0; i < 2 * G_N_ELEMENTS(powers); i++) {
    g_auto(SlMatrices) h = batch_gaussian(&random, i % 2 ? 4 : 12, 4, 20, powers[i / 2]);
    check_against_lapack(&h, 4);
  }
}

TEST(each_beam_follows_the_phase_of_the_one_before) {
  SlRandom random = test_random(4);
  g_auto(SlMatrices) h = batch_gaussian(&random, 4, 4, 3276, 1);
  SlBeams beams = batch_beams(&h, 4);
  CHECK_BETWEEN(batch_orthonormal_error(&beams.v), 0, 3e-6);
  for (size_t i = 1; i < h.count; i++) {
    for (uint32_t mode = 0; mode < 4; mode++) {
      double complex overlap = 0;
      for (uint32_t row = 0; row < 4; row++)
        overlap += conj(sl_matrices_get(&beams.v, i - 1, row, mode)) * sl_matrices_get(&beams.v, i, row, mode);
      CHECK_NEAR(cabs(overlap - cabs(overlap)), 0, 2e-6);
    }
  }
  sl_beams_clear(&beams);
}
