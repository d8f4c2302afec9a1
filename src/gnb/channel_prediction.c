#include "gnb/channel_prediction.h"

#include <string.h>

/* The latest CSI report goes by soundings that are a little older than the latest. */
enum { KEPT = SL_STORED_SOUNDINGS + 2 };

typedef struct {
  int64_t slot;
  uint64_t last_use; /* 0 if it is empty */
  SlMatrices h;
} Kept;

struct SlChannelPredictor {
  Kept kept[KEPT];
  uint64_t uses;
  SlDopplerSpectrum spectrum;
  int64_t learnt_slot; /* of the latest sounding in the spectrum */
  bool pays;
};

SlChannelPredictor *sl_channel_predictor_new(void) {
  return g_new0(SlChannelPredictor, 1);
}

void sl_channel_predictor_free(SlChannelPredictor *predictor) {
  for (size_t i = 0; i < KEPT; i++)
    sl_matrices_clear(&predictor->kept[i].h);
  g_free(predictor);
}

void sl_channel_predictor_restart(SlChannelPredictor *predictor) {
  for (size_t i = 0; i < KEPT; i++)
    predictor->kept[i].last_use = 0;
  predictor->spectrum = (SlDopplerSpectrum){0};
}

static const SlMatrices *read_sounding(SlChannelPredictor *predictor, const SlSounding *sounding, int64_t slot) {
  Kept *oldest = predictor->kept;
  Kept *kept = predictor->kept;
  for (; kept < predictor->kept + KEPT && !(kept->last_use > 0 && kept->slot == slot); kept++)
    oldest = kept->last_use < oldest->last_use ? kept : oldest;
  if (kept == predictor->kept + KEPT) {
    kept = oldest;
    kept->slot = slot;
    sounding->channel.fill(sounding->channel.source, slot, &kept->h);
  }
  kept->last_use = ++predictor->uses;
  return &kept->h;
}

/* In double precision, since soundings of a slow channel differ only in their last digits. */
static double mean_product(const SlMatrices *a, const SlMatrices *b) {
  enum { WAYS = 4 };
  double sums[WAYS] = {0};
  for (size_t plane = 0; plane < sl_matrices_planes(a); plane++) {
    const float *x = sl_matrices_re(a, 0, 0) + plane * a->stride;
    const float *y = sl_matrices_re(b, 0, 0) + plane * a->stride;
    size_t i = 0;
    for (; i + WAYS <= a->count; i += WAYS)
      for (size_t way = 0; way < WAYS; way++)
        sums[way] += (double)x[i + way] * (double)y[i + way];
    for (; i < a->count; i++)
      sums[0] += (double)x[i] * (double)y[i];
  }
  return (sums[0] + sums[1] + sums[2] + sums[3]) / ((double)a->rows * a->cols * a->count);
}

static void read_stored(SlChannelPredictor *predictor, const SlSounding *sounding, const SlMatrices **stored) {
  g_assert(sounding->stored >= 2);
  for (uint32_t i = sounding->stored; i-- > 0;)
    stored[i] = read_sounding(predictor, sounding, sounding->slots[i]);
}

bool sl_channel_predictor_learn(SlChannelPredictor *predictor, const SlSounding *sounding) {
  if (predictor->spectrum.fits > 0 && sounding->channel.slot <= predictor->learnt_slot)
    return predictor->pays;
  const SlMatrices *stored[SL_STORED_SOUNDINGS];
  read_stored(predictor, sounding, stored);
  SlSoundingCovariance covariance = {0};
  for (uint32_t i = 0; i < sounding->stored; i++)
    for (uint32_t j = 0; j <= i; j++)
      covariance.of[i][j] = covariance.of[j][i] = mean_product(stored[i], stored[j]);
  sl_doppler_spectrum_learn(&predictor->spectrum, sounding, &covariance);
  predictor->learnt_slot = sounding->channel.slot;
  predictor->pays = sl_prediction_pays(&predictor->spectrum, sounding);
  return predictor->pays;
}

static void add_run(const float *restrict from, float weight, float *restrict to) {
  for (size_t i = 0; i < SL_MAX_LANES; i++)
    to[i] += weight * from[i];
}

double sl_predict_channel(SlChannelPredictor *predictor, const SlSounding *sounding, int64_t slot, SlMatrices *h) {
  const SlMatrices *stored[SL_STORED_SOUNDINGS];
  read_stored(predictor, sounding, stored);
  double weights[SL_STORED_SOUNDINGS];
  const double share = sl_wiener_weights(&predictor->spectrum, sounding, slot, weights);
  sl_matrices_shape(h, stored[0]->rows, stored[0]->cols, stored[0]->count);
  const size_t count = sl_matrices_planes(h) * h->stride;
  float *sum = memset(h->buffer.data, 0, count * sizeof *sum);
  for (uint32_t i = 0; i < sounding->stored; i++)
    for (size_t at = 0; at < count; at += SL_MAX_LANES)
      add_run(sl_matrices_re(stored[i], 0, 0) + at, (float)weights[i], sum + at);
  return share;
}
