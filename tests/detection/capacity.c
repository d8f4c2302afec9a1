#include "detection/capacity.h"

#include <lapacke.h>

#include "support/slot.h"

/* log2(1 + SINR) of each layer from the QR decomposition of [sqrt(energy) G; I], with layer `last` moved to the end. */
static void lapack_bits(const SlMatrices *g, size_t index, double energy, uint32_t last, double *bits) {
  const uint32_t rows = g->rows + g->cols;
  double complex stacked[(SL_MAX_RX + SL_MAX_LAYERS) * SL_MAX_LAYERS] = {0};
  double complex reflectors[SL_MAX_LAYERS];
  for (uint32_t col = 0; col < g->cols; col++) {
    const uint32_t layer = col == g->cols - 1 ? last : col + (col >= last);
    for (uint32_t row = 0; row < g->rows; row++)
      stacked[col * rows + row] = sqrt(energy) * sl_matrices_get(g, index, row, layer);
    stacked[col * rows + g->rows + col] = 1;
  }
  CHECK(LAPACKE_zgeqrf(LAPACK_COL_MAJOR, (int)rows, (int)g->cols, stacked, (int)rows, reflectors) == 0);
  for (uint32_t col = 0; col < g->cols; col++)
    bits[col] = 2 * log2(cabs(stacked[col * rows + col]));
}

static void check_capacities(TestSlotShape shape, double tolerance) {
  g_autoptr(TestSlot) slot = test_slot_new(shape);
  const SlMatrices *g = &slot->g.segment[0];
  const double energy = slot->detection.layers->constellation.energy;
  SlMatrices bits = {0};
  for (int cancellation = 0; cancellation < 2; cancellation++) {
    sl_layer_capacities(g, energy, cancellation, &bits);
    for (size_t index = 0; index < g->count; index++) {
      for (uint32_t layer = 0; layer < g->cols; layer++) {
        double expected[SL_MAX_LAYERS] = {0};
        lapack_bits(g, index, energy, cancellation ? g->cols - 1 : layer, expected);
        CHECK_NEAR(creal(sl_matrices_get(&bits, index, 0, layer)), expected[cancellation ? layer : g->cols - 1],
                   tolerance);
      }
    }
  }
  sl_matrices_clear(&bits);
}

TEST(capacities_match_lapack) {
  const uint32_t sizes[][2] = {{1, 1}, {2, 2}, {4, 4}, {8, 3}, {2, 5}, {8, 8}};
  for (size_t size = 0; size < G_N_ELEMENTS(sizes); size++) {
    for (TestFading fading = TEST_RAYLEIGH; fading <= TEST_NO_CHANNEL; fading++) {
      TestSlotShape shape = {.rx = sizes[size][0], .layers = sizes[size][1], .qm = 6, .fading = fading};
      shape.snr_db = -30;
      check_capacities(shape, 3e-7);
      shape.snr_db = 25;
      check_capacities(shape, 2e-5);
      shape.snr_db = 100;
      check_capacities(shape, 5e-3);
    }
  }
}

TEST(symbols_without_energy_carry_nothing) {
  g_autoptr(TestSlot) slot = test_slot_new((TestSlotShape){.rx = 2, .layers = 2, .qm = 2, .snr_db = 30});
  SlMatrices bits = {0};
  sl_layer_capacities(&slot->g.segment[0], 0, true, &bits);
  CHECK(sl_matrices_get(&bits, 0, 0, 0) == 0 && sl_matrices_get(&bits, 0, 0, 1) == 0);
  sl_matrices_clear(&bits);
}
