#include "channel/burg.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

static double power(double complex x) {
  return creal(x) * creal(x) + cimag(x) * cimag(x);
}

/* Takes the errors of forward and backward prediction to the next order, and returns its reflection coefficient. */
static double complex raise_order(const SlRuns *runs, double complex *backward, uint32_t order) {
  double complex *forward = runs->values;
  const size_t end = (size_t)runs->count * runs->length;
  double complex cross = 0;
  double energy = 0;
  for (size_t run = 0; run < end; run += runs->length) {
    for (size_t i = run + order; i < run + runs->length; i++) {
      cross += forward[i] * conj(backward[i - order]);
      energy += power(forward[i]) + power(backward[i - order]);
    }
  }
  const double complex reflection = energy > 0 ? 2 * cross / energy : 1;
  for (size_t run = 0; run < end; run += runs->length) {
    for (size_t i = run + order; i < run + runs->length; i++) {
      const double complex ahead = forward[i];
      forward[i] -= reflection * backward[i - order];
      backward[i - order] -= conj(reflection) * ahead;
    }
  }
  return reflection;
}

/* A few orders predict a smooth sequence down to its rounding, and then leave the long lags to chance. With a white
 * floor 100 dB down, every order can be fitted. A chirp at the golden ratio is white, and the same on every run. */
static void add_floor(double complex *values, size_t count) {
  double total = 0;
  for (size_t i = 0; i < count; i++)
    total += power(values[i]);
  const double amplitude = 1e-5 * sqrt(total / (double)count);
  for (size_t i = 0; i < count; i++)
    values[i] += amplitude * cexp(G_PI * fmod((double)i * (double)i * (1 + sqrt(5)), 2) * (double complex)I);
}

/* From too few pairs of values, an order would fit their noise. */
static bool can_fit(const SlRuns *runs, uint32_t order) {
  return order <= runs->length && (size_t)runs->count * (runs->length - order) >= runs->length / 2;
}

void sl_burg_correlation(const SlRuns *runs, uint32_t size, double complex *lags) {
  const size_t values = (size_t)runs->count * runs->length;
  g_autofree double complex *backward = g_new(double complex, values);
  g_autofree double complex *predictor = g_new0(double complex, size); /* [j] weighs x[i - j] */
  g_autofree double complex *previous = g_new(double complex, size);
  add_floor(runs->values, values);
  memcpy(backward, runs->values, values * sizeof *backward);
  double unexplained = 1;
  lags[0] = 1;
  /* Levinson's recursion, from the reflection coefficients to the lags. */
  for (uint32_t order = 1; order < size; order++) {
    const double complex reflection = can_fit(runs, order) ? raise_order(runs, backward, order) : 0;
    memcpy(previous, predictor, size * sizeof *previous);
    lags[order] = reflection * unexplained;
    for (uint32_t j = 1; j < order; j++) {
      lags[order] += previous[j] * lags[order - j];
      predictor[j] -= reflection * conj(previous[order - j]);
    }
    predictor[order] = reflection;
    unexplained *= 1 - power(reflection);
  }
}
