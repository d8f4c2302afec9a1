#include "algebra/products.h"

#include <math.h>

#include "support/batch.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlGrid, sl_grid_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlSlotMatrices, sl_slot_matrices_clear)

KERNEL_TEST(gathers_match_plain_exactly) {
  SlRandom random = test_random(1);
  g_auto(SlMatrices) from = batch_gaussian(&random, 3, 2, 48, 1);
  for (uint32_t repeat = 0; repeat <= 12; repeat++) {
    uint32_t index[576];
    const uint32_t count = repeat ? 48 * repeat - repeat % 2 : 101;
    for (uint32_t i = 0; i < count; i++)
      index[i] = repeat ? i / repeat : (uint32_t)(sl_random_u64(&random) % 48);
    g_auto(SlMatrices) plain = {0};
    g_auto(SlMatrices) vector = {0};
    sl_isa_use(SL_ISA_PLAIN);
    sl_matrices_gather(&from, index, count, &plain);
    sl_isa_use(isa);
    sl_matrices_gather(&from, index, count, &vector);
    CHECK_EQUAL(batch_distance(&plain, &vector), 0);
    CHECK(sl_matrices_get(&vector, count - 1, 2, 1) == sl_matrices_get(&from, index[count - 1], 2, 1));
  }
}

KERNEL_TEST(products_match_plain) {
  SlRandom random = test_random(2);
  for (uint32_t size = 1; size <= 9; size++) {
    g_auto(SlMatrices) a = batch_gaussian(&random, 1 + size % 4, size == 9 ? 64 : size, 5 * size, 1);
    g_auto(SlMatrices) b = batch_awkward(&random, a.cols, size, a.count);
    g_auto(SlMatrices) plain = {0};
    g_auto(SlMatrices) vector = {0};
    sl_isa_use(SL_ISA_PLAIN);
    sl_matrices_multiply(&a, &b, 0.5F, &plain);
    sl_isa_use(isa);
    sl_matrices_multiply(&a, &b, 0.5F, &vector);
    CHECK_NEAR(batch_distance(&plain, &vector), 0, 1e-5);
    CHECK_NEAR(cabs(sl_matrices_get(&vector, 0, 0, size - 1) - batch_product(&a, &b, 0, 0, size - 1) / 2), 0, 1e-5);
    for (size_t i = a.count; i < vector.stride; i++)
      CHECK(isfinite(cabs(sl_matrices_get(&vector, i, 0, 0))));
  }
}

KERNEL_TEST(combinations_of_columns_match_plain) {
  SlRandom random = test_random(5);
  const float complex weights[] = {1, -2 * I, 0.5F + I, 3};
  for (uint32_t terms = 0; terms <= 4; terms++) {
    g_auto(SlMatrices) from = batch_gaussian(&random, 3, 6, 7 + 9 * terms, 1);
    g_auto(SlMatrices) plain = batch_gaussian(&random, 3, 2, from.count, 1);
    g_auto(SlMatrices) vector = {0};
    sl_matrices_copy(&vector, &plain);
    sl_isa_use(SL_ISA_PLAIN);
    sl_matrices_combine(&from, 2, weights, terms, &plain, 1);
    sl_isa_use(isa);
    sl_matrices_combine(&from, 2, weights, terms, &vector, 1);
    CHECK_NEAR(batch_distance(&plain, &vector), 0, 1e-5);
  }
}

static double complex sample(const SlGrid *grid, uint32_t stream, size_t element) {
  return sl_grid_re(grid, stream)[element] + sl_grid_im(grid, stream)[element] * I;
}

static void check_transform(SlIsa isa, uint32_t subcarriers, uint32_t symbols, uint32_t segments) {
  SlRandom random = test_random(subcarriers);
  g_auto(SlSlotMatrices) g = {.segments = segments};
  g_auto(SlGrid) in = {0};
  g_auto(SlGrid) out = {0};
  for (uint32_t i = 0; i < segments; i++)
    g.segment[i] = batch_gaussian(&random, 3, 2, subcarriers, 1);
  sl_grid_shape(&in, 2, subcarriers, symbols);
  for (uint32_t stream = 0; stream < 2; stream++)
    sl_random_add_noise(&random, 1, sl_grid_re(&in, stream), sl_grid_im(&in, stream), sl_grid_res(&in));
  sl_isa_use(isa);
  sl_grid_transform(&g, &in, &out);
  sl_grid_transform(&g, &in, &out);
  sl_grid_accumulate(&g, &in, &out);
  for (size_t i = 0, segment = 0; i < sl_grid_res(&in); i++) {
    segment += i / subcarriers == sl_segment_start((uint32_t)segment + 1, segments, symbols);
    for (uint32_t row = 0; row < 3; row++) {
      double complex expected = 0;
      for (uint32_t col = 0; col < 2; col++)
        expected += 2 * sl_matrices_get(&g.segment[segment], i % subcarriers, row, col) * sample(&in, col, i);
      CHECK_NEAR(cabs(sample(&out, row, i) - expected), 0, 1e-5);
    }
  }
}

KERNEL_TEST(grids_are_transformed_by_the_matrix_of_each_segment) {
  const uint32_t shapes[][3] = {{1, 14, 1}, {5, 9, 2}, {12, 12, 1}, {12, 14, 14}, {36, 11, 3}, {48, 1, 1}, {72, 13, 2}};
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
    check_transform(SL_ISA_PLAIN, shapes[i][0], shapes[i][1], shapes[i][2]);
    check_transform(isa, shapes[i][0], shapes[i][1], shapes[i][2]);
  }
}
