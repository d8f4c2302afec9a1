#include "estimation/residuals.h"

#include <math.h>

#include "algebra/products.h"
#include "algebra/whitening.h"

void sl_residuals_clear(SlResiduals *residuals) {
  sl_grid_clear(&residuals->values);
  sl_matrices_clear(&residuals->sums);
  sl_matrices_clear(&residuals->loaded);
  sl_matrices_clear(&residuals->whitening);
  sl_buffer_clear(&residuals->freedom_memory);
  sl_buffer_clear(&residuals->windows);
  *residuals = (SlResiduals){0};
}

void sl_residuals_start(SlResiduals *residuals, SlPilotSlot *slot, const SlPilots *pilots) {
  residuals->slot = slot;
  residuals->amplitude = sqrtf((float)sl_pilot_boost(slot->carrier, slot->ports.total) * pilots->symbol_energy);
  if (pilots->received)
    sl_grid_copy(&residuals->values, pilots->received);
  residuals->freedom = sl_buffer_reserve(&residuals->freedom_memory, slot->window_count * sizeof(float));
  for (uint32_t i = 0; i < slot->window_count; i++)
    residuals->freedom[i] = (float)sl_pilot_res(slot->carrier, slot->windows[i].width);
}

void sl_residuals_subtract(SlResiduals *residuals, uint32_t layer, const SlGrid *anchors) {
  const SlGrid *values = &residuals->values;
  const uint32_t each = anchors->streams / values->streams;
  uint32_t count = 0;
  const SlPilot *sent = sl_pilot_slot_list(residuals->slot, layer, &count);
  for (uint32_t antenna = 0; antenna < values->streams; antenna++) {
    for (const SlPilot *x = sent; x < sent + count; x++) {
      const float *g = sl_grid_re(anchors, antenna * each + MIN(x->symbol, each - 1)) + x->subcarrier;
      float *y = sl_grid_re(values, antenna) + (size_t)x->symbol * values->subcarriers + x->subcarrier;
      y[0] -= residuals->amplitude * (g[0] * x->re - g[anchors->stride] * x->im);
      y[values->stride] -= residuals->amplitude * (g[0] * x->im + g[anchors->stride] * x->re);
    }
  }
}

/* Of one antenna's residuals with the conjugates of another's, over a window. REs with data are left out. */
static double complex product(const SlResiduals *residuals, SlWindow window, uint32_t row, uint32_t col) {
  const SlGrid *values = &residuals->values;
  const size_t step = sl_data_layout(residuals->slot->carrier, 1).halved ? 2 : 1;
  double re = 0;
  double im = 0;
  for (size_t symbol = 0; symbol < values->symbols; symbol++) {
    const float *a = sl_grid_re(values, row) + symbol * values->subcarriers + window.first;
    const float *b = sl_grid_re(values, col) + symbol * values->subcarriers + window.first;
    for (size_t i = 0; i < window.width; i += step) {
      re += (double)(a[i] * b[i] + a[values->stride + i] * b[values->stride + i]);
      im += (double)(a[values->stride + i] * b[i] - a[i] * b[values->stride + i]);
    }
  }
  return re + im * (double complex)I;
}

static float freedom_of(const SlResiduals *residuals, uint32_t window) {
  return fmaxf(residuals->freedom[window], 0);
}

float sl_residuals_power(const SlResiduals *residuals) {
  const SlWindow all = {0, residuals->values.subcarriers};
  double energy = 0;
  float freedom = 0;
  for (uint32_t antenna = 0; antenna < residuals->values.streams; antenna++)
    energy += creal(product(residuals, all, antenna, antenna));
  for (uint32_t i = 0; i < residuals->slot->window_count; i++)
    freedom += freedom_of(residuals, i);
  return (float)(energy / residuals->values.streams) / fmaxf(freedom, 1);
}

/* The variance of each entry of a window's covariance, in white noise of unit power. */
static float scatter(const SlResiduals *residuals, uint32_t window, uint32_t rx) {
  const float freedom = freedom_of(residuals, window);
  const float samples = freedom + (float)rx;
  return freedom / (samples * samples);
}

/* A few samples make some directions look far quieter than they are. So they are joined by as many samples of white
 * noise at `level` as there are antennas. Shrinking towards their own mean power instead would fill an interferer's
 * null. */
static void load(SlResiduals *residuals, float level) {
  const SlMatrices *sums = &residuals->sums;
  const double prior = sums->rows;
  sl_covariance_start(&residuals->loaded, sums->rows, sums->count, NULL);
  for (uint32_t row = 0; row < sums->rows; row++)
    for (uint32_t col = 0; col < sums->cols; col++)
      for (uint32_t i = 0; i < sums->count; i++)
        sl_matrices_set(&residuals->loaded, i, row, col,
                        (sl_matrices_get(sums, i, row, col) + (row == col ? prior * (double)level : 0)) /
                            ((double)freedom_of(residuals, i) + prior));
}

/* The harmonic mean of the eigenvalues, which a few strong interferers hardly raise. */
static float white_level(SlResiduals *residuals) {
  sl_whitening(&residuals->loaded, &residuals->whitening);
  double inverse = 0;
  for (uint32_t col = 0; col < residuals->whitening.cols; col++)
    inverse += sl_matrices_column_power(&residuals->whitening, col);
  return (float)fmax(1 / inverse, 1);
}

/* A filter made from a scattered covariance R lets through more noise than R says: to first order, E[R^-2] / E[R^-1] is
 * 1 + 2 rx scatter. Without that factor the LLRs would be overconfident. */
static void allow_for_scatter(SlResiduals *residuals) {
  SlMatrices *loaded = &residuals->loaded;
  for (uint32_t i = 0; i < loaded->count; i++) {
    const float factor = 1 + 2 * (float)loaded->rows * scatter(residuals, i, loaded->rows);
    for (size_t plane = 0; plane < sl_matrices_planes(loaded); plane++)
      sl_matrices_re(loaded, 0, 0)[plane * loaded->stride + i] *= factor;
  }
}

void sl_residuals_covariance(SlResiduals *residuals, SlMatrices *covariance) {
  const SlPilotSlot *slot = residuals->slot;
  const uint32_t rx = residuals->values.streams;
  uint32_t *windows = sl_buffer_reserve(&residuals->windows, slot->ports.count * sizeof *windows);
  sl_matrices_shape(&residuals->sums, rx, rx, slot->window_count);
  for (uint32_t i = 0; i < slot->window_count; i++) {
    for (uint32_t row = 0; row < rx; row++) {
      for (uint32_t col = 0; col <= row; col++) {
        const double complex sum = product(residuals, slot->windows[i], row, col);
        sl_matrices_set(&residuals->sums, i, row, col, sum);
        sl_matrices_set(&residuals->sums, i, col, row, row == col ? creal(sum) : conj(sum));
      }
    }
    for (uint32_t k = 0; k < slot->windows[i].width; k++)
      windows[slot->windows[i].first + k] = i;
  }
  load(residuals, 1);
  load(residuals, white_level(residuals));
  allow_for_scatter(residuals);
  sl_matrices_gather(&residuals->loaded, windows, slot->ports.count, covariance);
}

void sl_residuals_predict(const SlResiduals *residuals, const uint32_t *places, SlMatrices *covariance) {
  const SlPilotSlot *slot = residuals->slot;
  for (uint32_t window = 0, first = 0, end = 0; window < slot->window_count; window++, first = end) {
    while (end < covariance->count && places[end] < slot->windows[window].first + slot->windows[window].width)
      end++;
    /* Each of the other directions leaks into the signal's: the first order of Reed, Mallett and Brennan's loss. */
    const float loss = 1 + (float)(covariance->rows - 1) * scatter(residuals, window, covariance->rows);
    for (size_t plane = 0; plane < sl_matrices_planes(covariance); plane++) {
      float *values = sl_matrices_re(covariance, 0, 0) + plane * covariance->stride;
      float sum = 0;
      for (uint32_t i = first; i < end; i++)
        sum += values[i];
      for (uint32_t i = first; i < end; i++)
        values[i] = loss * sum / (float)(end - first);
    }
  }
}
