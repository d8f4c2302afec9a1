/* Sums of sinusoids with Gaussian amplitudes, renewed from epoch to epoch.
 *
 * The amplitudes make every sample exactly Gaussian, so deep fades are as likely as they should be. The angles of
 * arrival are evenly spaced under a random rotation, which makes the autocorrelation J0 on average at every lag. One
 * such sum would keep its own mean power for ever, so each epoch fades into an independent one, at constant power and
 * slowly against the Doppler. A single long drop then has the right statistics too. */
#include "channel/jakes.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "channel/fading_kernel.h"

enum {
  FREQUENCIES = 8,
  TERMS = 2 * FREQUENCIES, /* a cosine and a sine of each */
  EPOCH_PERIODS = 24,
  FADE_PERIODS = 8, /* the end of an epoch, which it shares with the next */
  LEAD_PERIODS = 2, /* from the start of epoch 0 to time 0, so that a short drop and its soundings need no other */
};

typedef struct {
  double number; /* NaN until drawn */
  double cosines[FREQUENCIES];
} Epoch;

struct SlJakes {
  size_t length; /* the processes, rounded up to whole vectors */
  SlRandomKey key;
  Epoch epochs[2];   /* the latest even and odd ones */
  float *amplitudes; /* [2][TERMS][length] */
};

SlJakes *sl_jakes_new(size_t count) {
  SlJakes *jakes = g_new0(SlJakes, 1);
  jakes->length = sl_round_up(count, SL_MAX_LANES);
  jakes->amplitudes = sl_aligned_new(jakes->length * 2 * TERMS * sizeof(float));
  jakes->epochs[0].number = jakes->epochs[1].number = (double)NAN;
  return jakes;
}

void sl_jakes_free(SlJakes *jakes) {
  if (jakes)
    sl_aligned_free(jakes->amplitudes);
  g_free(jakes);
}

void sl_jakes_draw(SlJakes *jakes, SlRandom *random) {
  jakes->key.seed = sl_random_u64(random);
  jakes->key.drop = (uint32_t)sl_random_u64(random);
  jakes->epochs[0].number = jakes->epochs[1].number = (double)NAN;
}

static size_t parity(double number) {
  return (uint64_t)(int64_t)number % 2;
}

static float *amplitudes_of(const SlJakes *jakes, double number) {
  return jakes->amplitudes + parity(number) * TERMS * jakes->length;
}

static void draw_epoch(SlJakes *jakes, double number) {
  Epoch *epoch = &jakes->epochs[parity(number)];
  SlRandom random = sl_random_stream(jakes->key, SL_RANDOM_FADING, (int64_t)number);
  const double rotation = sl_random_uniform(&random);
  epoch->number = number;
  for (uint32_t i = 0; i < FREQUENCIES; i++)
    epoch->cosines[i] = cos(G_PI * (i + rotation) / FREQUENCIES);
  const size_t half = FREQUENCIES * jakes->length;
  float *amplitudes = memset(amplitudes_of(jakes, number), 0, 2 * half * sizeof(float));
  sl_random_add_noise(&random, 1.0F / FREQUENCIES, amplitudes, amplitudes + half, half);
}

static void weigh_epoch(SlJakes *jakes, double number, double periods, double gain, float weights[TERMS]) {
  const Epoch *epoch = &jakes->epochs[parity(number)];
  if (epoch->number != number)
    draw_epoch(jakes, number);
  for (uint32_t i = 0; i < FREQUENCIES; i++) {
    const double phase = 2 * G_PI * epoch->cosines[i] * (periods - number * EPOCH_PERIODS);
    weights[2 * i] = (float)(gain * cos(phase));
    weights[2 * i + 1] = (float)(gain * sin(phase));
  }
}

void sl_jakes_values(SlJakes *jakes, double periods, float *values) {
  const double number = floor((periods + LEAD_PERIODS) / EPOCH_PERIODS);
  const double fade = (periods + LEAD_PERIODS - (number + 1) * EPOCH_PERIODS) / FADE_PERIODS + 1;
  float weights[2 * TERMS];
  SlMix mix = {.weights = weights, .rows = 1, .terms = fade > 0 ? 2 * TERMS : TERMS, .length = jakes->length};
  if (fade > 0) {
    weigh_epoch(jakes, number, periods, cos(G_PI_2 * fade), weights + parity(number) * TERMS);
    weigh_epoch(jakes, number + 1, periods, sin(G_PI_2 * fade), weights + parity(number + 1) * TERMS);
  } else {
    weigh_epoch(jakes, number, periods, 1, weights);
  }
  sl_fading_kernels()->mix(&mix, fade > 0 ? jakes->amplitudes : amplitudes_of(jakes, number), values);
}
