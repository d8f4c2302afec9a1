#include "abstract/protograph_kernel.h"
#include "coding/trial.h"
#include "support/test.h"

/* Some bits are certain, and nothing is known of others. */
static float random_noise(SlRandom *random) {
  const float noise = (float)random_between(random, 0, 1200) / 1000 - 0.15F;
  return CLAMP(noise, 0, 1);
}

static SlProtograph *random_protograph(SlRandom *random, uint32_t classes) {
  SlProtograph *protograph = g_new0(SlProtograph, 1);
  const SlLdpcCode code = random_code(random, 8448);
  SlGraph *graph = &protograph->graph;
  sl_graph_select(&code, sl_random_u64(random), graph);
  protograph->classes = classes;
  for (uint32_t edge = 0; edge < graph->first[graph->rows]; edge++)
    graph->edges[edge].shift = (uint16_t)(graph->edges[edge].shift % classes);
  for (uint32_t i = 0; i < SL_MAX_LAYERS; i++) {
    for (uint32_t column = 0; column < SL_LDPC_MAX_CORE_COLUMNS; column++)
      protograph->beliefs[column][i] = random_noise(random);
    for (uint32_t row = 0; row < graph->rows; row++)
      protograph->parity_duals[row][i] = 1 - random_noise(random);
  }
  return protograph;
}

KERNEL_TEST(protograph_beliefs_match) {
  SlRandom random = test_random(1);
  for (uint32_t trial = 0; trial < 80; trial++) {
    g_autofree SlProtograph *plain = random_protograph(&random, 1 + trial % SL_MAX_LAYERS);
    g_autofree SlProtograph *vector = g_memdup2(plain, sizeof *plain);
    sl_isa_use(isa);
    for (int iteration = 0; iteration < 3; iteration++) {
      sl_protograph_kernels_plain.iterate(plain, iteration == 0);
      sl_protograph_kernels()->iterate(vector, iteration == 0);
    }
    for (uint32_t column = 0; column < SL_LDPC_MAX_CORE_COLUMNS; column++)
      for (uint32_t i = 0; i < plain->classes; i++)
        CHECK_NEAR(vector->beliefs[column][i], plain->beliefs[column][i], 1e-3);
  }
}
