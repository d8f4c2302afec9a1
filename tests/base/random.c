#include <math.h>

#include "support/test.h"

TEST(every_part_of_the_name_gives_another_stream) {
  SlRandom streams[] = {
      sl_random_stream((SlRandomKey){1, 0, 0}, SL_RANDOM_NOISE, 0),
      sl_random_stream((SlRandomKey){1 + (1ULL << 32), 0, 0}, SL_RANDOM_NOISE, 0),
      sl_random_stream((SlRandomKey){1, 1, 0}, SL_RANDOM_NOISE, 0),
      sl_random_stream((SlRandomKey){1, 0, 1}, SL_RANDOM_NOISE, 0),
      sl_random_stream((SlRandomKey){1, 0, 0}, SL_RANDOM_FADING, 0),
      sl_random_stream((SlRandomKey){1, 0, 0}, SL_RANDOM_NOISE, -1),
      sl_random_stream((SlRandomKey){1, 0, 0}, SL_RANDOM_NOISE, 1LL << 32),
  };
  uint64_t first[G_N_ELEMENTS(streams)];
  for (size_t i = 0; i < G_N_ELEMENTS(streams); i++) {
    first[i] = sl_random_u64(&streams[i]);
    for (size_t j = 0; j < i; j++)
      CHECK(first[i] != first[j]);
  }
}

TEST(noise_has_the_power_and_tails_of_a_gaussian) {
  enum { COUNT = 1 << 16, ROUNDS = 128 };
  const double total = 2.0 * COUNT * ROUNDS;
  SlRandom random = test_random(1);
  double power = 0, cross = 0, beyond[6] = {0};
  for (int round = 0; round < ROUNDS; round++) {
    g_autofree float *x = g_new0(float, 2 * COUNT);
    sl_random_add_noise(&random, 2, x, x + COUNT, COUNT);
    for (int i = 0; i < 2 * COUNT; i++) {
      power += x[i] * x[i];
      cross += x[i] * x[(i + COUNT) % (2 * COUNT)];
      for (int sigmas = 1; sigmas < 6 && fabsf(x[i]) > (float)sigmas; sigmas++)
        beyond[sigmas]++;
    }
  }
  CHECK_NEAR(power / total, 1, 4 * sqrt(2 / total));
  CHECK_NEAR(cross / total, 0, 4 * sqrt(2 / total));
  for (int sigmas = 1; sigmas < 6; sigmas++) {
    const double expected = total * erfc(sigmas / M_SQRT2);
    CHECK_NEAR(beyond[sigmas], expected, 4 * sqrt(expected));
  }
}

TEST(bits_are_balanced_and_unrelated_to_those_of_the_same_byte) {
  enum { COUNT = 1 << 20 };
  g_autofree uint8_t *bits = g_malloc(COUNT + 256);
  SlRandom random = test_random(2);
  sl_random_bits(&random, bits, COUNT + 256);
  double ones = 0, changes = 0;
  for (int i = 0; i < COUNT; i++) {
    ones += bits[i];
    changes += bits[i] ^ bits[i + 256];
  }
  CHECK_NEAR(ones, COUNT / 2.0, 2 * sqrt(COUNT));
  CHECK_NEAR(changes, COUNT / 2.0, 2 * sqrt(COUNT));
}
