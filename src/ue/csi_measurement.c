#include "ue/csi_measurement.h"

#include <glib.h>
#include <math.h>

enum { WIDEST_REACH = 16 };

static uint32_t window_end(uint32_t tone, uint32_t reach, uint32_t count) {
  return MIN(tone + reach + 1, count);
}

static uint32_t window_start(uint32_t tone, uint32_t reach) {
  return tone - MIN(tone, reach);
}

/* Each tone becomes the mean of those within `reach` of it. Returns how far that moved them, in energy. */
static double smooth(const SlMatrices *h, uint32_t reach, SlMatrices *smoothed) {
  double moved = 0;
  sl_matrices_shape(smoothed, h->rows, h->cols, h->count);
  for (size_t plane = 0; plane < sl_matrices_planes(h); plane++) {
    const float *from = sl_matrices_re(h, 0, 0) + plane * h->stride;
    float *to = sl_matrices_re(smoothed, 0, 0) + plane * h->stride;
    double sum = 0;
    for (uint32_t tone = 0, start = 0, end = 0; tone < h->count; tone++) {
      for (; end < window_end(tone, reach, h->count); end++)
        sum += (double)from[end];
      for (; start < window_start(tone, reach); start++)
        sum -= (double)from[start];
      to[tone] = (float)(sum / (end - start));
      moved += (double)((to[tone] - from[tone]) * (to[tone] - from[tone]));
    }
  }
  return moved;
}

/* Stein's unbiased estimate of the mean square error after smoothing, which needs no statistics of the channel. */
static double expected_error(const SlMatrices *h, uint32_t reach, double variance, SlMatrices *room) {
  double own_weight = 0;
  for (uint32_t tone = 0; tone < h->count; tone++)
    own_weight += 1.0 / (window_end(tone, reach, h->count) - window_start(tone, reach)) / h->count;
  return smooth(h, reach, room) / ((double)h->rows * h->cols * h->count) + variance * (2 * own_weight - 1);
}

static double mean_power(const SlMatrices *h) {
  double power = 0;
  for (uint32_t col = 0; col < h->cols; col++)
    power += sl_matrices_column_power(h, col) / h->cols;
  return power;
}

void sl_measure_csi(SlMatrices *h, double variance, SlRandom random, SlMatrices *room) {
  for (uint32_t row = 0; row < h->rows; row++)
    for (uint32_t col = 0; col < h->cols; col++)
      sl_random_add_noise(&random, (float)variance, sl_matrices_re(h, row, col), sl_matrices_im(h, row, col), h->count);
  /* Without the noise's power, or a weak channel would look stronger than it is. The least is its standard error. */
  const double power = fmax(mean_power(h) - variance, variance / sqrt((double)h->rows * h->cols * h->count));
  uint32_t best_reach = 0;
  double least_error = variance;
  for (uint32_t reach = 1; reach <= WIDEST_REACH && best_reach == reach / 2; reach *= 2) {
    const double error = expected_error(h, reach, variance, room);
    best_reach = error < least_error ? reach : best_reach;
    least_error = fmin(error, least_error);
  }
  smooth(h, best_reach, room);
  sl_matrices_copy(h, room);
  sl_matrices_scale(h, (float)sqrt(power / mean_power(h)));
}
