#include "detection/chase_combining.h"

#include "algebra/products.h"
#include "support/batch.h"

enum { TONES = 36, SYMBOLS = 2 };

static SlGrid noise_grid(SlRandom *random, uint32_t streams) {
  SlGrid grid = {0};
  sl_grid_shape(&grid, streams, TONES, SYMBOLS);
  for (uint32_t stream = 0; stream < streams; stream++)
    sl_random_add_noise(random, 1, sl_grid_re(&grid, stream), sl_grid_im(&grid, stream), sl_grid_res(&grid));
  return grid;
}

/* An entry of G^H y, in the slot's second segment. */
static double complex matched(const SlSlotMatrices *g, const SlGrid *y, uint32_t tone, uint32_t layer) {
  double complex sum = 0;
  for (uint32_t row = 0; row < y->streams; row++)
    sum += conj(sl_matrices_get(&g->segment[1], tone, row, layer)) * sl_grid_get(y, row, TONES + tone);
  return sum;
}

/* G^H G and G^H y are all that the likelihood of the symbols depends on. */
TEST(merging_adds_the_sufficient_statistics) {
  SlRandom random = test_random(1);
  for (uint32_t layers = 1; layers <= SL_MAX_LAYERS; layers++) {
    const uint32_t rx = MIN(layers + layers % 3, SL_MAX_RX);
    SlSlotMatrices g[3] = {{.segments = SYMBOLS}, {.segments = SYMBOLS}};
    SlGrid y[3] = {noise_grid(&random, rx), noise_grid(&random, rx)};
    for (uint32_t i = 0; i < 2 * SYMBOLS; i++)
      g[i % 2].segment[i / 2] = batch_gaussian(&random, rx, layers, TONES, 1);
    sl_slot_matrices_copy(&g[2], &g[0]);
    sl_grid_copy(&y[2], &y[0]);
    SlChaseCombiner combiner = {0};
    sl_chase_combine_channels(&combiner, &g[2], &g[1]);
    sl_chase_combine_samples(&combiner, &y[2], &y[1]);
    for (uint32_t i = 0; i < TONES * layers; i++) {
      const uint32_t tone = i % TONES;
      const uint32_t layer = i / TONES;
      double complex gram = 0;
      double complex samples = 0;
      for (size_t copy = 0; copy < 3; copy++) {
        gram += (copy < 2 ? 1 : -1) * batch_inner(&g[copy].segment[1], &g[copy].segment[1], tone, layer, layer / 2);
        samples += (copy < 2 ? 1 : -1) * matched(&g[copy], &y[copy], tone, layer);
      }
      CHECK_NEAR(cabs(gram), 0, 2e-4);
      CHECK_NEAR(cabs(samples), 0, 2e-4);
    }
    sl_chase_combiner_clear(&combiner);
    for (size_t copy = 0; copy < 3; copy++) {
      sl_slot_matrices_clear(&g[copy]);
      sl_grid_clear(&y[copy]);
    }
  }
}
