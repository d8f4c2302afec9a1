#include "algebra/dense.h"

#include <lapacke.h>
#include <math.h>

#include "support/test.h"

static double complex gaussian(SlRandom *random) {
  const double re = sl_random_normal(random);
  return re + I * sl_random_normal(random);
}

/* As among pilots: a covariance of low rank, and noise on its diagonal. */
static double complex *covariance(SlRandom *random, uint32_t size, double noise) {
  enum { RANK = 5 };
  double complex *a = g_malloc0_n((size_t)size * size, sizeof *a);
  g_autofree double complex *column = g_new(double complex, size);
  for (uint32_t term = 0; term < RANK; term++) {
    for (uint32_t i = 0; i < size; i++)
      column[i] = gaussian(random);
    for (uint32_t i = 0; i < size * size; i++)
      a[i] += column[i / size] * conj(column[i % size]) + (i / size == i % size ? noise / RANK : 0);
  }
  return a;
}

static void check_against_lapack(SlRandom *random, uint32_t size, double noise) {
  enum { COUNT = 3 };
  g_autofree double complex *a = covariance(random, size, noise);
  g_autofree double complex *by_columns = g_malloc0_n((size_t)size * (size + 1), sizeof *a); /* OpenBLAS reads ahead */
  g_autofree double complex *x = g_malloc_n((size_t)size * COUNT, sizeof *x);
  g_autofree double complex *expected = g_malloc0_n((size_t)size * (COUNT + 1), sizeof *x);
  for (uint32_t i = 0; i < size * size; i++)
    by_columns[i] = conj(a[i]);
  for (uint32_t i = 0; i < size * COUNT; i++)
    x[i] = expected[i] = gaussian(random);
  CHECK(LAPACKE_zposv(LAPACK_COL_MAJOR, 'L', (int)size, COUNT, by_columns, (int)size, expected, (int)size) == 0);
  sl_dense_solve(a, size, x, COUNT);
  double error = 0;
  double power = 0;
  for (uint32_t i = 0; i < size * COUNT; i++) {
    error += pow(cabs(x[i] - expected[i]), 2);
    power += pow(cabs(expected[i]), 2);
  }
  const double condition = 1 + 10 * size / noise;
  CHECK_BETWEEN(sqrt(error / power), 0, 1e-14 * condition);
}

TEST(hermitian_solves_match_lapack) {
  const uint32_t sizes[] = {1, 2, 7, 48, 192};
  SlRandom random = test_random(1);
  for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++)
    for (int exponent = -9; exponent <= 9; exponent += 6)
      check_against_lapack(&random, sizes[i], pow(10, exponent));
}
