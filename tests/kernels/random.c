#include <string.h>

#include "support/test.h"

enum { MOST = 9000 };

typedef struct {
  uint8_t bits[MOST];
  float re[MOST], im[MOST];
} Draws;

static Draws *draw(SlIsa isa, size_t count) {
  Draws *draws = g_new0(Draws, 1);
  SlRandom random = test_random(count);
  sl_isa_use(isa);
  sl_random_bits(&random, draws->bits, count);
  sl_random_add_noise(&random, 1, draws->re, draws->im, count);
  return draws;
}

KERNEL_TEST(random_numbers_match_random123) {
  const size_t counts[] = {0, 1, 31, 32, 65, 333, 2048, 8999};
  for (size_t i = 0; i < G_N_ELEMENTS(counts); i++) {
    g_autofree Draws *plain = draw(SL_ISA_PLAIN, counts[i]);
    g_autofree Draws *vector = draw(isa, counts[i]);
    CHECK(memcmp(plain->bits, vector->bits, sizeof plain->bits) == 0);
    for (size_t j = 0; j < MOST; j++) {
      CHECK_NEAR(vector->re[j], plain->re[j], 2e-5);
      CHECK_NEAR(vector->im[j], plain->im[j], 2e-5);
    }
  }
}
