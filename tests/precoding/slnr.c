#include "precoding/slnr.h"

#include <lapacke.h>
#include <math.h>

#include "support/batch.h"

/* The largest part of any of LAPACK's dominant generalised eigenvectors that lies outside the basis. */
static double part_outside(const SlSlnrProblem *leakage, const SlMatrices *basis, size_t index) {
  const uint32_t tx = basis->rows;
  g_autofree double complex *a = g_malloc0_n((size_t)tx * (tx + 1), sizeof *a); /* OpenBLAS reads ahead */
  g_autofree double complex *b = g_malloc0_n((size_t)tx * (tx + 1), sizeof *b);
  double eigenvalues[SL_MAX_TX];
  for (uint32_t col = 0; col < tx; col++) {
    for (uint32_t row = 0; row <= col; row++) {
      a[col * tx + row] = batch_inner(leakage->h, leakage->h, index, row, col);
      b[col * tx + row] = row == col ? leakage->noise : 0;
      for (uint32_t i = 0; i < leakage->other_count; i++)
        b[col * tx + row] += batch_inner(leakage->others[i], leakage->others[i], index, row, col);
    }
  }
  CHECK(LAPACKE_zhegv(LAPACK_COL_MAJOR, 1, 'V', 'U', (int)tx, a, (int)tx, b, (int)tx, eigenvalues) == 0);
  double worst = 0;
  for (double complex *x = a + (tx - leakage->layers) * tx; x < a + tx * tx; x += tx) {
    double whole = 0;
    double outside = 0;
    for (uint32_t k = 0; k < tx; k++)
      whole = hypot(whole, cabs(x[k]));
    for (uint32_t col = 0; col < basis->cols; col++) {
      double complex overlap = 0;
      for (uint32_t k = 0; k < tx; k++)
        overlap += conj(sl_matrices_get(basis, index, k, col)) * x[k];
      for (uint32_t k = 0; k < tx; k++)
        x[k] -= overlap * sl_matrices_get(basis, index, k, col);
    }
    for (uint32_t k = 0; k < tx; k++)
      outside = hypot(outside, cabs(x[k]));
    worst = fmax(worst, outside / whole);
  }
  return worst;
}

KERNEL_TEST(the_basis_spans_the_generalised_eigenvectors_of_lapack) {
  const struct {
    uint32_t rows, tx, other_rows, others, layers;
  } cases[] = {{2, 8, 2, 1, 2}, {4, 8, 4, 1, 2}, {24, 8, 24, 2, 3}, {2, 4, 3, 1, 2},
               {4, 4, 1, 0, 2}, {1, 1, 1, 1, 1}, {4, 32, 4, 2, 4}};
  SlRandom random = test_random(1);
  g_auto(SlBuffer) scratch = {0};
  g_auto(SlMatrices) basis = {0};
  sl_isa_use(isa);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(SlMatrices) h = batch_gaussian(&random, cases[i].rows, cases[i].tx, 7, 1);
    g_auto(SlMatrices) first = batch_gaussian(&random, cases[i].other_rows, cases[i].tx, 7, 1);
    g_auto(SlMatrices) second = batch_gaussian(&random, cases[i].other_rows, cases[i].tx, 7, 1);
    const SlMatrices *others[] = {&first, &second};
    for (int noise_db = 30; noise_db >= -90; noise_db -= 40) {
      const SlSlnrProblem leakage = {&h, others, cases[i].others, cases[i].layers, pow(10, noise_db / 10.0)};
      sl_slnr_basis(&leakage, &scratch, &basis);
      CHECK_BETWEEN(batch_orthonormal_error(&basis), 0, 2e-6);
      for (size_t index = 0; index < h.count; index++)
        CHECK_BETWEEN(part_outside(&leakage, &basis, index), 0, 1e-4);
    }
  }
}

TEST(at_100_db_the_other_user_is_nulled_below_the_noise) {
  SlRandom random = test_random(2);
  g_auto(SlMatrices) h = batch_gaussian(&random, 2, 8, 48, 1);
  g_auto(SlMatrices) other = batch_gaussian(&random, 2, 8, 48, 1);
  g_auto(SlBuffer) scratch = {0};
  g_auto(SlMatrices) basis = {0};
  sl_slnr_basis(&(SlSlnrProblem){&h, (const SlMatrices *[]){&other}, 1, 2, 1e-10}, &scratch, &basis);
  for (size_t i = 0; i < h.count; i++)
    for (uint32_t entry = 0; entry < 4; entry++)
      CHECK_BETWEEN(cabs(batch_product(&other, &basis, i, entry / 2, entry % 2)), 0, 2e-6);
}

KERNEL_TEST(the_basis_is_orthonormal_even_where_the_channels_lack_the_rank) {
  SlRandom random = test_random(3);
  g_auto(SlMatrices) h = batch_awkward(&random, 4, 8, 36);
  g_auto(SlMatrices) other = batch_awkward(&random, 6, 8, 36);
  g_auto(SlBuffer) scratch = {0};
  g_auto(SlMatrices) basis = {0};
  sl_isa_use(isa);
  for (uint32_t layers = 1; layers <= SL_MAX_LAYERS; layers++) {
    const SlMatrices *others[] = {&other, &h};
    sl_slnr_basis(&(SlSlnrProblem){&h, others, 1 + layers % 2, layers, layers % 3 ? 1e-10 : 1e3}, &scratch, &basis);
    CHECK_BETWEEN(batch_orthonormal_error(&basis), 0, 2e-6);
  }
}
