#include "gnb/doppler_spectrum.h"

#include <math.h>
#include <string.h>

enum { SIZE = SL_STORED_SOUNDINGS, FIRST_ITERATIONS = 30, LATER_ITERATIONS = 8, MEMORY_FITS = 16 };

/* In cycles per period of the soundings. The last two bands are beyond what they can follow, and take some of the
 * power of a channel that is sounded too rarely. */
static const double edges[SL_DOPPLER_BANDS + 1] = {0,     0.002, 0.004, 0.008, 0.012, 0.018, 0.026, 0.036, 0.048,
                                                   0.062, 0.08,  0.1,   0.125, 0.155, 0.19,  0.225, 0.26,  0.3,
                                                   0.34,  0.38,  0.42,  0.46,  0.5,   1,     2};

/* Of the channel's power: soundings are in single precision, and no band is ever ruled out for good. */
static const double least_noise = 1e-6, least_band = 1e-9;

typedef struct {
  double of[SIZE][SIZE];
} Matrix;

static void band_correlations(const SlDopplerSpectrum *spectrum, int64_t lag_slots, double *correlations) {
  const double angle = 2 * G_PI * (double)lag_slots / spectrum->period_slots;
  double below = 0;
  for (size_t band = 0; band < SL_DOPPLER_BANDS; band++) {
    const double above = sin(angle * edges[band + 1]);
    correlations[band] = lag_slots == 0 ? 1 : (above - below) / (angle * (edges[band + 1] - edges[band]));
    below = above;
  }
}

static double weigh(const double *power, const double *correlations) {
  double sum = 0;
  for (size_t band = 0; band < SL_DOPPLER_BANDS; band++)
    sum += power[band] * correlations[band];
  return sum;
}

static double total_power(const double *power) {
  double sum = 0;
  for (size_t band = 0; band < SL_DOPPLER_BANDS; band++)
    sum += power[band];
  return sum;
}

/* What each band adds to the covariance of two soundings. Only the lower triangle is set. */
typedef struct {
  uint32_t size;
  double noise;
  double bands[SIZE][SIZE][SL_DOPPLER_BANDS];
} Model;

static void make_model(const SlDopplerSpectrum *spectrum, const SlSounding *sounding, Model *model) {
  const int64_t *slots = sounding->slots;
  model->size = sounding->stored;
  model->noise = sounding->noise;
  for (uint32_t i = 0; i < model->size; i++) {
    for (uint32_t j = 0; j <= i; j++) {
      if (j > 0 && slots[j] - slots[i] == slots[j - 1] - slots[i - 1])
        memcpy(model->bands[i][j], model->bands[i - 1][j - 1], sizeof model->bands[i][j]);
      else
        band_correlations(spectrum, slots[j] - slots[i], model->bands[i][j]);
    }
  }
}

/* Gauss-Jordan needs no pivots, since the covariance is positive definite. */
static Matrix inverse_covariance(const Model *model, const double *power) {
  const uint32_t size = model->size;
  Matrix a = {0};
  for (uint32_t i = 0; i < size; i++) {
    for (uint32_t j = 0; j <= i; j++)
      a.of[i][j] = a.of[j][i] = weigh(power, model->bands[i][j]);
    a.of[i][i] += model->noise + least_noise * a.of[i][i];
  }
  for (uint32_t pivot = 0; pivot < size; pivot++) {
    const double reciprocal = 1 / a.of[pivot][pivot];
    a.of[pivot][pivot] = 1;
    for (uint32_t j = 0; j < SIZE; j++)
      a.of[pivot][j] *= reciprocal;
    for (uint32_t i = 0; i < size; i++) {
      if (i == pivot)
        continue;
      const double factor = a.of[i][pivot];
      a.of[i][pivot] = 0;
      for (uint32_t j = 0; j < SIZE; j++)
        a.of[i][j] -= factor * a.of[pivot][j];
    }
  }
  return a;
}

static Matrix product(const double a[SIZE][SIZE], const double b[SIZE][SIZE]) {
  Matrix c = {0};
  for (uint32_t i = 0; i < SIZE; i++)
    for (uint32_t k = 0; k < SIZE; k++)
      for (uint32_t j = 0; j < SIZE; j++)
        c.of[i][j] += a[i][k] * b[k][j];
  return c;
}

/* The likelihood's slope in a band's power is the difference of two traces, so their ratio says which way to go. */
static void improve(const Model *model, const SlSoundingCovariance *covariance, double *power) {
  const Matrix inverse = inverse_covariance(model, power);
  const Matrix half = product(inverse.of, covariance->of);
  const Matrix whole = product(half.of, inverse.of);
  double seen[SL_DOPPLER_BANDS] = {0};
  double expected[SL_DOPPLER_BANDS] = {0};
  for (uint32_t i = 0; i < model->size; i++) {
    for (uint32_t j = 0; j <= i; j++) {
      const double copies = i == j ? 1 : 2;
      for (size_t band = 0; band < SL_DOPPLER_BANDS; band++) {
        seen[band] += copies * whole.of[i][j] * model->bands[i][j][band];
        expected[band] += copies * inverse.of[i][j] * model->bands[i][j][band];
      }
    }
  }
  const double floor = least_band * total_power(power);
  for (size_t band = 0; band < SL_DOPPLER_BANDS; band++)
    power[band] = fmax(power[band] * sqrt(fmax(seen[band] / expected[band], 0)), floor);
}

/* One window may hold little more than one fade, so the spectrum is the mean of the fits to many. */
void sl_doppler_spectrum_learn(SlDopplerSpectrum *spectrum, const SlSounding *sounding,
                               const SlSoundingCovariance *covariance) {
  const double least_power = 1e-30;
  const uint32_t gaps = sounding->stored - 1;
  if (spectrum->fits == 0) {
    spectrum->period_slots = (double)(sounding->slots[0] - sounding->slots[gaps]) / gaps;
    for (size_t band = 0; band < SL_DOPPLER_BANDS; band++)
      spectrum->power[band] = fmax(covariance->of[0][0], least_power) / SL_DOPPLER_BANDS;
  }
  Model model;
  make_model(spectrum, sounding, &model);
  double fit[SL_DOPPLER_BANDS];
  memcpy(fit, spectrum->power, sizeof fit);
  for (uint32_t i = 0; i < (spectrum->fits == 0 ? FIRST_ITERATIONS : LATER_ITERATIONS); i++)
    improve(&model, covariance, fit);
  spectrum->fits += spectrum->fits < MEMORY_FITS;
  for (size_t band = 0; band < SL_DOPPLER_BANDS; band++)
    spectrum->power[band] += (fmax(fit[band], least_power) - spectrum->power[band]) / spectrum->fits;
}

double sl_wiener_weights(const SlDopplerSpectrum *spectrum, const SlSounding *sounding, int64_t slot, double *weights) {
  Model model;
  make_model(spectrum, sounding, &model);
  const Matrix inverse = inverse_covariance(&model, spectrum->power);
  double with_slot[SIZE];
  for (uint32_t i = 0; i < model.size; i++) {
    double correlations[SL_DOPPLER_BANDS];
    band_correlations(spectrum, slot - sounding->slots[i], correlations);
    with_slot[i] = weigh(spectrum->power, correlations);
  }
  double explained = 0;
  for (uint32_t i = 0; i < model.size; i++) {
    weights[i] = 0;
    for (uint32_t j = 0; j < model.size; j++)
      weights[i] += inverse.of[i][j] * with_slot[j];
    explained += weights[i] * with_slot[i];
  }
  return explained / total_power(spectrum->power);
}

/* Soundings that are too rare show a fast channel as a slower one, which is then predicted well at the next sounding
 * and wrongly until then. What gives them away is power at every frequency, beyond that of the noise. */
static bool may_be_aliased(const SlDopplerSpectrum *spectrum, const SlSounding *sounding) {
  const double tolerated_share = 0.001, noise_doubt = 0.05;
  const double beyond = spectrum->power[SL_DOPPLER_BANDS - 2] + spectrum->power[SL_DOPPLER_BANDS - 1];
  return beyond > tolerated_share * total_power(spectrum->power) + noise_doubt * sounding->noise;
}

/* A precoder that moves makes the reports age faster, so a slightly better one is a loss. */
bool sl_prediction_pays(const SlDopplerSpectrum *spectrum, const SlSounding *sounding) {
  enum { SAMPLES = 4 };
  const double worthwhile_ratio = 0.7;
  if (may_be_aliased(spectrum, sounding))
    return false;
  const double power = total_power(spectrum->power);
  double predicted_error = 0, held_error = 0;
  for (uint32_t i = 0; i < SAMPLES; i++) {
    const int64_t age = sounding->delay_slots + (int64_t)(spectrum->period_slots * (i + 0.5) / SAMPLES);
    double weights[SIZE], correlations[SL_DOPPLER_BANDS];
    predicted_error += 1 - sl_wiener_weights(spectrum, sounding, sounding->slots[0] + age, weights);
    band_correlations(spectrum, age, correlations);
    held_error += 1 - pow(weigh(spectrum->power, correlations), 2) / (power * (power + sounding->noise));
  }
  return predicted_error < worthwhile_ratio * held_error;
}
