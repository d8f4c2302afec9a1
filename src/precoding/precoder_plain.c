#include <math.h>

#include "base/limits.h"
#include "precoding/precoder_kernel.h"

/* The water stands at the lowest of the levels that it would reach over the first 1, 2, ... floors. */
static void fill_water(const double *snr, uint32_t layers, double *power) {
  double level = HUGE_VAL;
  double total = layers;
  for (uint32_t i = 0; i < layers; i++) {
    power[i] = 1 / snr[i] - 1 / snr[0];
    total += power[i];
    level = fmin(level, total / (i + 1));
  }
  for (uint32_t i = 0; i < layers; i++)
    power[i] = fmax(level - power[i], 0);
}

/* Jiang, Hager and Li, 2005, on the squared diagonal, which is falling. Each step rotates what is carried with the
 * weakest or the strongest mode left, whichever lies across the mean, and so gives one column just the mean. */
static void equalise(const double *squares, uint32_t layers, double p[][SL_MAX_LAYERS]) {
  double mean = 1;
  for (uint32_t i = 0; i < layers; i++)
    mean *= pow(squares[i], 1.0 / layers);
  double carried = squares[0];
  for (uint32_t col = 0, strongest = 1, weakest = layers - 1; col + 1 < layers; col++) {
    const bool level = fabs(carried - mean) <= (double)SL_EQUAL_MODES * mean;
    const uint32_t partner = carried > mean && !level ? weakest-- : strongest++;
    const double sine2 = level ? 0 : fmin(fabs((carried - mean) / (carried - squares[partner])), 1);
    for (uint32_t row = 0; row < layers; row++) {
      const double own = p[row][col];
      p[row][col] = sqrt(1 - sine2) * own + sqrt(sine2) * (row == partner);
      p[row][col + 1] = sqrt(1 - sine2) * (row == partner) - sqrt(sine2) * own;
    }
    carried *= squares[partner] / mean;
  }
}

static void mix_one(const SlMixing *mixing, const SlBeams *beams, size_t index, SlMatrices *f) {
  const uint32_t layers = f->cols;
  double snr[SL_MAX_LAYERS];
  double power[SL_MAX_LAYERS];
  double squares[SL_MAX_LAYERS] = {0};
  double p[SL_MAX_LAYERS][SL_MAX_LAYERS] = {0};
  for (uint32_t i = 0; i < layers; i++) {
    const double value = creal(sl_matrices_get(&beams->values, index, 0, i));
    snr[i] = fmax((double)mixing->layer_snr * value * value, (double)SL_LEAST_SNR);
    power[i] = p[i][i] = 1;
  }
  if (mixing->water_filling)
    fill_water(snr, layers, power);
  for (uint32_t i = 0; i < layers; i++)
    squares[i] = fmax(snr[i] * power[i] + (double)mixing->offset, (double)SL_WEAKEST_MODE * squares[0]);
  if (mixing->equalise)
    equalise(squares, layers, p);
  for (uint32_t row = 0; row < f->rows; row++) {
    for (uint32_t col = 0; col < layers; col++) {
      double complex sum = 0;
      for (uint32_t i = 0; i < layers; i++)
        sum += sl_matrices_get(&beams->v, index, row, i) * sqrt(power[i]) * p[i][col];
      sl_matrices_set(f, index, row, col, sum);
    }
  }
}

static void mix(const SlMixing *mixing, const SlBeams *beams, SlMatrices *f) {
  for (size_t i = 0; i < f->count; i++)
    mix_one(mixing, beams, i, f);
}

const SlPrecoderKernels sl_precoder_kernels_plain = {.mix = mix};
