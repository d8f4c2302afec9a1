/* One link's realisation of a channel. */
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "channel/fading_kernel.h"
#include "channel/jakes.h"
#include "channel/recording.h"
#include "channel/statistics.h"

/* A line-of-sight tap is a plane wave: its phase, in turns, moves on by a fixed step from antenna to antenna. */
typedef struct {
  double phase, rx_step, tx_step;
} Ray;

struct SlFading {
  const SlChannel *channel;
  int64_t first_slot;
  SlJakes *jakes;
  Ray *rays;
  double time_s;        /* of the gains; NaN if there are none yet */
  float *gains, *spare; /* complex [rx][tx][mode] */
};

SlFading *sl_fading_new(const SlChannel *channel) {
  SlFading *fading = g_new(SlFading, 1);
  *fading = (SlFading){.channel = channel, .time_s = (double)NAN};
  if (channel->kind == SL_CHANNEL_TAPS) {
    const size_t floats_per_mode = (size_t)2 * channel->shape.rx * channel->shape.tx;
    fading->jakes = sl_jakes_new(floats_per_mode * channel->scattered);
    fading->rays = g_new0(Ray, channel->rays);
    fading->gains = sl_aligned_new(floats_per_mode * channel->shapes.cols * sizeof(float));
    fading->spare = sl_aligned_new(floats_per_mode * channel->shapes.cols * sizeof(float));
  }
  return fading;
}

void sl_fading_free(SlFading *fading) {
  if (!fading)
    return;
  sl_jakes_free(fading->jakes);
  g_free(fading->rays);
  sl_aligned_free(fading->gains);
  sl_aligned_free(fading->spare);
  g_free(fading);
}

/* The correlation of TS 38.101-4 is a Gaussian curve over the distance between antennas, which is just what a
 * Gaussian step gives on average. So a ray has the same antenna correlation as the other taps. */
static double draw_step(const SlArray *array, uint32_t antennas, SlRandom *random) {
  const double uniform = sl_random_uniform(random);
  const double normal = sl_random_normal(random);
  return array->root ? normal * sqrt(-2 * log(array->correlation)) / (2 * G_PI * (antennas - 1)) : uniform;
}

void sl_fading_draw(SlFading *fading, SlRandom random) {
  const SlChannel *channel = fading->channel;
  if (channel->kind != SL_CHANNEL_TAPS)
    return;
  fading->time_s = (double)NAN;
  sl_jakes_draw(fading->jakes, &random);
  for (uint32_t i = 0; i < channel->rays; i++) {
    fading->rays[i].phase = sl_random_uniform(&random);
    fading->rays[i].rx_step = draw_step(&channel->rx, channel->shape.rx, &random);
    fading->rays[i].tx_step = draw_step(&channel->tx, channel->shape.tx, &random);
  }
}

void sl_fading_seek(SlFading *fading, int64_t first_slot) {
  fading->first_slot = first_slot;
}

static void swap_buffers(SlFading *fading) {
  float *gains = fading->spare;
  fading->spare = fading->gains;
  fading->gains = gains;
}

/* Correlates the gains along one axis: they are `groups` runs of one row of `length` floats per antenna. */
static void correlate(SlFading *fading, const SlArray *array, uint32_t groups, uint32_t antennas, size_t length) {
  if (!array->root)
    return;
  const SlMix mix = {.weights = array->root, .rows = antennas, .terms = antennas, .length = length};
  for (size_t start = 0; start < groups * antennas * length; start += antennas * length)
    sl_fading_kernels()->mix(&mix, fading->gains + start, fading->spare + start);
  swap_buffers(fading);
}

/* Makes room after each entry's scattered modes, and puts the rays there. */
static void add_rays(SlFading *fading, double periods) {
  const double los_doppler = 0.7; /* of the greatest: TR 38.901 7.7.2 */
  const SlChannel *channel = fading->channel;
  const size_t modes = channel->shapes.cols;
  for (size_t entry = 0; entry < (size_t)channel->shape.rx * channel->shape.tx; entry++)
    memcpy(fading->spare + 2 * entry * modes, fading->gains + 2 * entry * channel->scattered,
           sizeof(float) * 2 * channel->scattered);
  swap_buffers(fading);

  for (uint32_t i = 0; i < channel->rays; i++) {
    const Ray *ray = &fading->rays[i];
    const double complex rx_step = sl_phasor(ray->rx_step);
    const double complex tx_step = sl_phasor(ray->tx_step);
    double complex row_start = sl_phasor(ray->phase + los_doppler * periods);
    float *gain = fading->gains + 2 * (channel->scattered + i);
    for (uint32_t rx = 0; rx < channel->shape.rx; rx++, row_start *= rx_step) {
      double complex value = row_start;
      for (uint32_t tx = 0; tx < channel->shape.tx; tx++, value *= tx_step, gain += 2 * modes) {
        gain[0] = (float)creal(value);
        gain[1] = (float)cimag(value);
      }
    }
  }
}

static void update_gains(SlFading *fading, double time_s) {
  const SlChannel *channel = fading->channel;
  const size_t length = (size_t)2 * channel->scattered;
  const double periods = time_s * channel->doppler_hz;
  fading->time_s = time_s;
  sl_jakes_values(fading->jakes, periods, fading->gains);
  correlate(fading, &channel->rx, 1, channel->shape.rx, channel->shape.tx * length);
  correlate(fading, &channel->tx, channel->shape.rx, channel->shape.tx, length);
  if (channel->rays)
    add_rays(fading, periods);
}

static void fill_awgn(SlMatrices *h) {
  const float gain = sqrtf((float)h->cols);
  memset(h->buffer.data, 0, h->stride * 2 * h->rows * h->cols * sizeof(float));
  for (uint32_t antenna = 0; antenna < MIN(h->rows, h->cols); antenna++)
    for (uint32_t tone = 0; tone < h->count; tone++)
      sl_matrices_re(h, antenna, antenna)[tone] = gain;
}

static uint32_t recorded_slot(const SlFading *fading, double time_s) {
  const double rounding = 1e-6; /* the start of a slot may come out just short of it */
  const int64_t slot = fading->first_slot + (int64_t)floor(time_s / fading->channel->shape.slot_s + rounding);
  return (uint32_t)(MAX(slot, 0) % sl_recording_slots(fading->channel->recording));
}

void sl_fading_response(SlFading *fading, double time_s, const SlTones *tones, uint32_t first, uint32_t count,
                        SlMatrices *h) {
  const SlChannel *channel = fading->channel;
  g_assert(first + count <= tones->count);
  sl_matrices_shape(h, channel->shape.rx, channel->shape.tx, count);
  switch (channel->kind) {
  case SL_CHANNEL_AWGN:
    fill_awgn(h);
    break;
  case SL_CHANNEL_RECORDED:
    sl_recording_read(channel->recording, channel->normalise, recorded_slot(fading, time_s), tones->subcarriers + first,
                      count, h);
    break;
  case SL_CHANNEL_TAPS:
    if (time_s != fading->time_s)
      update_gains(fading, time_s);
    sl_fading_kernels()->synthesise(fading->gains, &tones->shapes, first, h);
    break;
  }
}
