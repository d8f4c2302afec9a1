#include "estimation/estimator.h"

#include <string.h>

#include "base/units.h"
#include "estimation/observations.h"
#include "estimation/pilot_filter.h"
#include "estimation/residuals.h"

enum {
  /* Filters are designed for whole decibels in this range. Their stated error holds at any SNR. */
  LOWEST_SNR_DB = -100,
  HIGHEST_SNR_DB = 90,
  /* And for coarser steps of the drift, which matters less. */
  LOWEST_DRIFT_DB = -10,
  HIGHEST_DRIFT_DB = 30,
  DRIFT_STEP_DB = 2,
  CACHE_BYTES = 16 << 20,
  MOST_BLIND_PASSES = 4,
};

struct SlEstimator {
  SlCarrier carrier;
  SlPilotPrior prior;
  GHashTable *filters;
  size_t filter_bytes;
  SlPilotSlot slot;
  SlResiduals residuals;
  SlObservations observations[SL_MAX_LAYERS];
  SlGrid anchors; /* one layer's estimate: a stream per antenna and anchor */
  double rx_correlation;
  float noise;                /* that the last error is for */
  SlBuffer error, distortion; /* that error, and the part of it that is not noise */
};

SlEstimator *sl_estimator_new(const SlEstimatorSettings *settings) {
  g_assert(settings->method != SL_ESTIMATION_IDEAL);
  g_assert(settings->carrier.dmrs_symbols >= 1 && settings->carrier.dmrs_symbols <= SL_SLOT_SYMBOLS);
  g_assert(settings->segments >= 1 && settings->segments <= SL_SLOT_SYMBOLS);
  SlEstimator *estimator = g_new0(SlEstimator, 1);
  estimator->carrier = settings->carrier;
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
  sl_pilot_slot_clear(&estimator->slot);
  sl_residuals_clear(&estimator->residuals);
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
  for (uint32_t i = 0; i < filter->width; i++)
    distortion[i] += (float)power * filter->distortion[i];
}

static void start_slot(SlEstimator *estimator, const SlPilots *pilots) {
  sl_pilot_slot_start(&estimator->slot, &estimator->carrier, &pilots->ports);
  zeros(&estimator->error, pilots->ports.count);
  zeros(&estimator->distortion, pilots->ports.count);
  estimator->noise = pilots->noise;
}

static void estimate_anchors(SlEstimator *estimator, const SlPilots *pilots, uint32_t layer, double mean_power,
                             SlResiduals *residuals) {
  const SlPilotKernels *kernels = sl_pilot_kernels();
  const SlPilotSlot *slot = &estimator->slot;
  const SlObservations *seen = &estimator->observations[layer];
  const SlPilotFilter *filter = NULL;
  size_t first_pilot = 0;
  for (uint32_t i = 0; i < slot->window_count; i++) {
    const SlWindow window = slot->windows[i];
    if (!filter || filter->width != window.width)
      filter = filter_for(estimator, sl_pilot_slot_comb(slot, i, layer), seen->power / (double)seen->variance,
                          mean_power / seen->power);
    kernels->filter(filter, &seen->values, first_pilot, &estimator->anchors, window.first);
    kernels->add_error(filter, (float)seen->power, seen->variance, (float *)estimator->error.data + window.first);
    add_distortion(estimator, filter, seen->power * (double)pilots->symbol_energy, window.first);
    if (residuals)
      residuals->freedom[i] -= filter->absorbed;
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

/* Also takes the estimate out of the residuals, if there are any. */
static void estimate_layers(SlEstimator *estimator, const SlPilots *pilots, SlSlotMatrices *estimate,
                            SlResiduals *residuals) {
  const SlPilotPrior *prior = &estimator->prior;
  const SlPorts *ports = &pilots->ports;
  start_slot(estimator, pilots);
  SlRandom random = pilots->random;
  double mean_power = 0;
  for (uint32_t layer = 0; layer < ports->layers; layer++) {
    sl_pilots_observe(&estimator->slot, pilots, layer, &random, &estimator->observations[layer]);
    mean_power += estimator->observations[layer].power / ports->layers;
  }
  const uint32_t rx = estimator->observations->values.streams;
  estimate->segments = prior->segments;
  for (uint32_t segment = 0; segment < prior->segments; segment++)
    sl_matrices_shape(&estimate->segment[segment], rx, ports->layers, ports->count);
  sl_grid_shape(&estimator->anchors, rx * prior->anchors, ports->count, 1);
  /* What an earlier slot left beyond the last subcarrier would otherwise reach the estimate's spare lanes. */
  sl_grid_zero(&estimator->anchors);
  if (residuals)
    sl_residuals_start(residuals, &estimator->slot, pilots);
  for (uint32_t layer = 0; layer < ports->layers; layer++) {
    estimate_anchors(estimator, pilots, layer, mean_power, residuals);
    blend_segments(estimator, layer, estimate);
    if (residuals)
      sl_residuals_subtract(residuals, layer, &estimator->anchors);
  }
  for (uint32_t i = 0; i < ports->count; i++)
    ((float *)estimator->error.data)[i] *= pilots->symbol_energy;
}

void sl_estimator_run(SlEstimator *estimator, const SlPilots *pilots, SlSlotMatrices *estimate, float *error) {
  estimate_layers(estimator, pilots, estimate, NULL);
  if (error)
    memcpy(error, estimator->error.data, pilots->ports.count * sizeof *error);
}

/* The filters need the noise's power, which only their residuals tell. So they start from the thermal noise, and are
 * chosen again until the residuals agree with them to about a decibel. */
void sl_estimator_run_blind(SlEstimator *estimator, const SlPilots *pilots, SlSlotMatrices *estimate,
                            SlMatrices *covariance) {
  const float agreement = 1.25F;
  g_assert(estimator->prior.method == SL_ESTIMATION_LMMSE && pilots->received);
  SlPilots assumed = *pilots;
  assumed.noise = 1;
  for (uint32_t pass = 0; pass < MOST_BLIND_PASSES; pass++) {
    estimate_layers(estimator, &assumed, estimate, &estimator->residuals);
    const float measured = sl_residuals_power(&estimator->residuals);
    if (measured < agreement * assumed.noise)
      break;
    assumed.noise = measured;
  }
  sl_residuals_covariance(&estimator->residuals, covariance);
}

/* Layers as a receiver would find them, over pilots with this variance. */
typedef struct {
  const double *powers;
  uint32_t layers;
  double variance;
} Expected;

static const double least_power = 1e-30;

static const SlPilotFilter *expected_filter(SlEstimator *estimator, const Expected *expected, SlComb comb,
                                            uint32_t layer) {
  double mean_power = 0;
  for (uint32_t i = 0; i < expected->layers; i++)
    mean_power += expected->powers[i] / expected->layers;
  const double power = fmax(expected->powers[layer], least_power);
  return filter_for(estimator, comb, power / expected->variance, mean_power / power);
}

void sl_estimator_predict(SlEstimator *estimator, const SlPilots *pilots, const double *powers, float *kept) {
  g_assert(pilots->symbol_energy == 1);
  start_slot(estimator, pilots);
  sl_residuals_start(&estimator->residuals, &estimator->slot, pilots);
  const SlPilotSlot *slot = &estimator->slot;
  const Expected expected = {powers, pilots->ports.layers,
                             (double)pilots->noise / sl_pilot_boost(slot->carrier, pilots->ports.total)};
  for (uint32_t layer = 0; layer < expected.layers; layer++) {
    const double power = fmax(powers[layer], least_power);
    const SlPilotFilter *filter = NULL;
    float error[SL_MAX_WINDOW + SL_MAX_LANES];
    double lost = 0;
    for (uint32_t i = 0; i < slot->window_count; i++) {
      const SlWindow window = slot->windows[i];
      if (!filter || filter->width != window.width) {
        filter = expected_filter(estimator, &expected, sl_pilot_slot_comb(slot, i, layer), layer);
        memset(error, 0, sizeof error);
        sl_pilot_kernels()->add_error(filter, (float)power, (float)expected.variance, error);
      }
      for (uint32_t k = 0; k < window.width; k++) {
        ((float *)estimator->error.data)[window.first + k] += error[k];
        lost += (double)error[k];
      }
      add_distortion(estimator, filter, power, window.first);
      estimator->residuals.freedom[i] -= filter->absorbed;
    }
    kept[layer] = (float)fmax(1 - lost / pilots->ports.count / power, 0);
  }
}

void sl_estimator_predict_covariance(const SlEstimator *estimator, const uint32_t *places, SlMatrices *covariance) {
  sl_residuals_predict(&estimator->residuals, places, covariance);
}

/* The noise that a filter lets through has the colour of the noise itself. */
void sl_estimator_add_error(const SlEstimator *estimator, const uint32_t *places, SlMatrices *covariance) {
  const float *error = estimator->error.data;
  const float *distortion = estimator->distortion.data;
  const float inverse = 1 / estimator->noise;
  for (uint32_t row = 0; row < covariance->rows; row++) {
    for (uint32_t col = 0; col < covariance->cols; col++) {
      const uint32_t distance = MAX(row, col) - MIN(row, col);
      const float correlation =
          distance ? (float)sl_antenna_correlation(estimator->rx_correlation, distance, covariance->rows) : 1;
      float *re = sl_matrices_re(covariance, row, col);
      float *im = sl_matrices_im(covariance, row, col);
      for (uint32_t i = 0; i < covariance->count; i++) {
        const float gain = 1 + inverse * MAX(error[places[i]] - distortion[places[i]], 0);
        re[i] = gain * re[i] + correlation * distortion[places[i]];
        im[i] *= gain;
      }
    }
  }
}

void sl_estimator_expect(SlEstimator *estimator, SlComb comb, const double *powers, uint32_t layers, float *error) {
  const Expected expected = {powers, layers, 1.0 / sl_pilot_boost(&estimator->carrier, comb.ports)};
  memset(error, 0, (comb.width + SL_MAX_LANES) * sizeof *error);
  zeros(&estimator->distortion, comb.width);
  comb = sl_comb(&estimator->carrier, comb.width, comb.port, comb.ports);
  for (uint32_t layer = 0; layer < layers; layer++, comb.port++) {
    const double power = fmax(powers[layer], least_power);
    const SlPilotFilter *filter = expected_filter(estimator, &expected, comb, layer);
    sl_pilot_kernels()->add_error(filter, (float)power, (float)expected.variance, error);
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
