#include "estimation/estimator.h"

#include <string.h>

#include "base/units.h"
#include "estimation/pilot_filter.h"

enum {
  /* Filters are designed for whole decibels in this range. Their stated error holds at any SNR. */
  LOWEST_SNR_DB = -100,
  HIGHEST_SNR_DB = 90,
  /* And for coarser steps of the drift, which matters less. */
  LOWEST_DRIFT_DB = -10,
  HIGHEST_DRIFT_DB = 30,
  DRIFT_STEP_DB = 2,
  CACHE_BYTES = 16 << 20,
};

struct SlEstimator {
  SlPilotPrior prior;
  GHashTable *filters;
  size_t filter_bytes;
  SlObservations observations[SL_MAX_LAYERS];
  SlGrid anchors; /* one layer's estimate: a stream per antenna and anchor */
  double rx_correlation;
  SlBuffer windows, error;
  SlBuffer distortion; /* the part of the last error that is not noise */
};

SlEstimator *sl_estimator_new(const SlEstimatorSettings *settings) {
  g_assert(settings->method != SL_ESTIMATION_IDEAL);
  g_assert(settings->dmrs_symbols >= 1 && settings->dmrs_symbols <= SL_SLOT_SYMBOLS);
  g_assert(settings->segments >= 1 && settings->segments <= SL_SLOT_SYMBOLS);
  SlEstimator *estimator = g_new0(SlEstimator, 1);
  sl_pilot_prior_init(&estimator->prior, settings);
  estimator->rx_correlation = settings->rx_correlation;
  estimator->filters = g_hash_table_new_full(NULL, NULL, NULL, sl_aligned_free);
  return estimator;
}

void sl_estimator_free(SlEstimator *estimator) {
  if (!estimator)
    return;
  g_hash_table_destroy(estimator->filters);
  for (uint32_t layer = 0; layer < SL_MAX_LAYERS; layer++)
    sl_observations_clear(&estimator->observations[layer]);
  sl_grid_clear(&estimator->anchors);
  sl_buffer_clear(&estimator->windows);
  sl_buffer_clear(&estimator->error);
  sl_buffer_clear(&estimator->distortion);
  g_free(estimator);
}

static int32_t round_db(double ratio, int32_t lowest, int32_t highest, int32_t step) {
  return step * (int32_t)lround(fmin(fmax(sl_to_db(ratio), lowest), highest) / step);
}

/* A filter depends on its key alone, so no result depends on what is kept. It lasts until the next call. */
static const SlPilotFilter *filter_for(SlEstimator *estimator, SlComb comb, double snr, double drift) {
  const int32_t drift_db = round_db(drift, LOWEST_DRIFT_DB, HIGHEST_DRIFT_DB, DRIFT_STEP_DB);
  const int32_t snr_db = round_db(snr, LOWEST_SNR_DB, HIGHEST_SNR_DB - MAX(drift_db, 0), 1);
  const uint32_t fields = (uint32_t)(snr_db - LOWEST_SNR_DB) << 24 | (uint32_t)(drift_db - LOWEST_DRIFT_DB) << 18 |
                          comb.width << 12 | (comb.ports - 1) << 6 | comb.port;
  void *key = GUINT_TO_POINTER(fields);
  SlPilotFilter *filter = g_hash_table_lookup(estimator->filters, key);
  if (filter)
    return filter;
  if (estimator->filter_bytes > CACHE_BYTES) {
    g_hash_table_remove_all(estimator->filters);
    estimator->filter_bytes = 0;
  }
  filter = sl_pilot_filter_new(&estimator->prior, comb, sl_from_db(snr_db), sl_from_db(drift_db));
  g_hash_table_insert(estimator->filters, key, filter);
  estimator->filter_bytes += filter->bytes;
  return filter;
}

static float *zeros(SlBuffer *buffer, size_t count) {
  const size_t bytes = (count + SL_MAX_LANES) * sizeof(float);
  return memset(sl_buffer_reserve(buffer, bytes), 0, bytes);
}

static void add_distortion(SlEstimator *estimator, const SlPilotFilter *filter, double power, size_t first) {
  float *distortion = (float *)estimator->distortion.data + first;
  for (uint32_t i = 0; i < filter->width && estimator->rx_correlation > 0; i++)
    distortion[i] += (float)power * filter->distortion[i];
}

static void estimate_anchors(SlEstimator *estimator, const SlPilotSlot *slot, uint32_t layer, double mean_power,
                             float *error) {
  const SlPilotKernels *kernels = sl_pilot_kernels();
  const SlObservations *seen = &estimator->observations[layer];
  const SlPilotFilter *filter = NULL;
  size_t first_pilot = 0;
  for (uint32_t i = 0; i < slot->window_count; i++) {
    const SlWindow window = slot->windows[i];
    if (!filter || filter->width != window.width)
      filter = filter_for(estimator, sl_pilot_slot_comb(slot, i, layer), seen->power / (double)seen->variance,
                          mean_power / seen->power);
    kernels->filter(filter, &seen->values, first_pilot, &estimator->anchors, window.first);
    kernels->add_error(filter, (float)seen->power, seen->variance, error + window.first);
    add_distortion(estimator, filter, seen->power * (double)slot->pilots->symbol_energy, window.first);
    first_pilot += filter->pilots;
  }
}

static void blend_segments(const SlEstimator *estimator, uint32_t layer, SlSlotMatrices *estimate) {
  const SlPilotKernels *kernels = sl_pilot_kernels();
  const SlPilotPrior *prior = &estimator->prior;
  const SlGrid *anchors = &estimator->anchors;
  for (uint32_t antenna = 0; antenna < estimate->segment[0].rows; antenna++) {
    for (uint32_t segment = 0; segment < prior->segments; segment++) {
      const SlMatrices *out = &estimate->segment[segment];
      kernels->blend(prior->blend[segment], prior->anchors, sl_grid_re(anchors, antenna * prior->anchors),
                     2 * anchors->stride, sl_matrices_re(out, antenna, layer), out->stride);
      kernels->blend(prior->blend[segment], prior->anchors, sl_grid_im(anchors, antenna * prior->anchors),
                     2 * anchors->stride, sl_matrices_im(out, antenna, layer), out->stride);
    }
  }
}

void sl_estimator_run(SlEstimator *estimator, const SlPilots *pilots, SlSlotMatrices *estimate, float *error) {
  const SlPilotPrior *prior = &estimator->prior;
  const SlMatrices *shape = &pilots->g->segment[0];
  g_assert(pilots->g->segments == 1 || pilots->g->segments == prior->dmrs_symbols);
  g_assert(pilots->first_port + shape->cols <= pilots->ports && pilots->ports <= SL_MAX_PORTS);
  g_assert(shape->cols <= SL_MAX_LAYERS);
  estimate->segments = prior->segments;
  for (uint32_t segment = 0; segment < prior->segments; segment++)
    sl_matrices_shape(&estimate->segment[segment], shape->rows, shape->cols, shape->count);
  sl_grid_shape(&estimator->anchors, shape->rows * prior->anchors, shape->count, 1);
  /* What an earlier slot left beyond the last subcarrier would otherwise reach the estimate's spare lanes. */
  memset(estimator->anchors.buffer.data, 0, estimator->anchors.stride * estimator->anchors.streams * 2 * sizeof(float));

  SlWindow *windows = sl_buffer_reserve(&estimator->windows, shape->count * sizeof *windows);
  SlPilotSlot slot = {.pilots = pilots,
                      .windows = windows,
                      .window_count = sl_pilots_windows(pilots, windows),
                      .dmrs_symbols = prior->dmrs_symbols,
                      .random = pilots->random};
  float *error_sum = zeros(&estimator->error, shape->count);
  zeros(&estimator->distortion, shape->count);
  double mean_power = 0;
  for (uint32_t layer = 0; layer < shape->cols; layer++) {
    sl_pilots_observe(&slot, layer, &estimator->observations[layer]);
    mean_power += estimator->observations[layer].power / shape->cols;
  }
  for (uint32_t layer = 0; layer < shape->cols; layer++) {
    estimate_anchors(estimator, &slot, layer, mean_power, error_sum);
    blend_segments(estimator, layer, estimate);
  }
  for (uint32_t i = 0; i < shape->count; i++)
    error[i] = pilots->symbol_energy * error_sum[i];
}

void sl_estimator_expect(SlEstimator *estimator, SlComb comb, const double *powers, uint32_t layers, float *error) {
  const double variance = 1.0 / comb.ports;
  const double least_power = 1e-30;
  double mean_power = 0;
  for (uint32_t layer = 0; layer < layers; layer++)
    mean_power += powers[layer] / layers;
  memset(error, 0, (comb.width + SL_MAX_LANES) * sizeof *error);
  zeros(&estimator->distortion, comb.width);
  comb.symbols = estimator->prior.dmrs_symbols;
  for (uint32_t layer = 0; layer < layers; layer++, comb.port++) {
    const double power = fmax(powers[layer], least_power);
    const SlPilotFilter *filter = filter_for(estimator, comb, power / variance, mean_power / power);
    sl_pilot_kernels()->add_error(filter, (float)power, (float)variance, error);
    add_distortion(estimator, filter, power, 0);
  }
}

void sl_estimator_correlate(const SlEstimator *estimator, const uint32_t *subcarriers, uint32_t width,
                            SlMatrices *covariance) {
  const float *distortion = estimator->distortion.data;
  for (uint32_t distance = 1; distance < covariance->rows && estimator->rx_correlation > 0; distance++) {
    const float correlation = (float)sl_antenna_correlation(estimator->rx_correlation, distance, covariance->rows);
    for (uint32_t row = distance; row < covariance->rows; row++) {
      float *below = sl_matrices_re(covariance, row, row - distance);
      float *above = sl_matrices_re(covariance, row - distance, row);
      for (uint32_t i = 0; i < covariance->count; i++)
        below[i] = above[i] = correlation * distortion[subcarriers ? subcarriers[i] % width : i];
    }
  }
}
