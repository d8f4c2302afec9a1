#include "ue/front_end.h"

#include "algebra/products.h"
#include "algebra/whitening.h"

void sl_front_end_clear(SlFrontEnd *front_end) {
  sl_slot_matrices_clear(&front_end->whitened);
  sl_slot_matrices_clear(&front_end->whitening);
  sl_slot_matrices_clear(&front_end->estimate);
  sl_matrices_clear(&front_end->covariance);
  sl_buffer_clear(&front_end->places);
}

/* Of the noise, the co-scheduled users and the estimator's last error, if there is an estimator. */
static const SlSlotMatrices *whiten_as_told(SlFrontEnd *front_end, const SlDownlink *downlink,
                                            const SlEstimator *estimator, const SlSlotMatrices *g) {
  SlMatrices *covariance = &front_end->covariance;
  front_end->whitening.segments = front_end->whitened.segments = g->segments;
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    if (downlink->noise)
      sl_matrices_copy(covariance, &downlink->noise->segment[segment]);
    else
      sl_covariance_start(covariance, g->segment->rows, downlink->band->count, NULL);
    if (estimator)
      sl_estimator_add_error(estimator, front_end->places.data, covariance);
    for (uint32_t i = 0; i < downlink->count; i++)
      if (i != downlink->own)
        sl_covariance_add(covariance, &downlink->g[i].segment[segment], 1);
    SlMatrices *whitening = &front_end->whitening.segment[segment];
    sl_whitening(covariance, whitening);
    sl_matrices_multiply(whitening, &g->segment[segment], 1, &front_end->whitened.segment[segment]);
  }
  return &front_end->whitened;
}

const SlSlotMatrices *sl_front_end_ideal(SlFrontEnd *front_end, const SlDownlink *downlink) {
  const SlSlotMatrices *g = &downlink->g[downlink->own];
  return downlink->count > 1 || downlink->noise ? whiten_as_told(front_end, downlink, NULL, g) : g;
}

static SlPilots find_pilots(SlFrontEnd *front_end, const SlDownlink *downlink) {
  SlPilots pilots = {.ports = sl_downlink_ports(downlink, downlink->own),
                     .symbol_energy = 1,
                     .received = downlink->pilots,
                     .g = downlink->g_at_pilots,
                     .random = downlink->pilot_noise};
  const SlBand *band = downlink->band;
  const uint32_t tones_per_prb = band->count * SL_PRB_SUBCARRIERS / downlink->fine_band->count;
  uint32_t *places = sl_buffer_reserve(&front_end->places, band->count * sizeof *places);
  for (uint32_t i = 0; i < band->count; i++)
    places[i] = i / tones_per_prb * SL_PRB_SUBCARRIERS + band->map[SL_BAND_SUBCARRIER][i] % SL_PRB_SUBCARRIERS;
  return pilots;
}

static float mean_power(const SlMatrices *covariances, uint32_t count) {
  double sum = 0;
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t antenna = 0; antenna < covariances->rows; antenna++)
      sum += sl_matrices_mean_re(&covariances[i], antenna, antenna);
  return (float)(sum / covariances->rows / count);
}

static void predict_estimate(SlEstimator *estimator, const SlPilots *pilots, const SlSlotMatrices *g,
                             SlSlotMatrices *estimate) {
  double powers[SL_MAX_LAYERS] = {0};
  for (uint32_t layer = 0; layer < pilots->ports.layers; layer++)
    for (uint32_t segment = 0; segment < g->segments; segment++)
      powers[layer] += sl_matrices_column_power(&g->segment[segment], layer) / g->segments;
  float factors[SL_MAX_LAYERS];
  sl_estimator_predict(estimator, pilots, powers, factors);
  for (uint32_t layer = 0; layer < pilots->ports.layers; layer++)
    factors[layer] = sqrtf(factors[layer]);
  estimate->segments = g->segments;
  for (uint32_t segment = 0; segment < g->segments; segment++)
    sl_matrices_scale_columns(&g->segment[segment], factors, &estimate->segment[segment]);
}

/* Of all but the user's own layers, as a mean over the slot. */
static void mean_covariance(const SlDownlink *downlink, SlMatrices *covariance) {
  const uint32_t segments = downlink->g->segments;
  const float share = 1 / (float)segments;
  sl_covariance_start(covariance, downlink->g->segment->rows, downlink->band->count, NULL);
  float *sums = sl_matrices_re(covariance, 0, 0);
  for (uint32_t segment = 0; segment < segments && downlink->noise; segment++) {
    const float *noise = sl_matrices_re(&downlink->noise->segment[segment], 0, 0);
    for (size_t i = 0; i < sl_matrices_planes(covariance) * covariance->stride; i++)
      sums[i] = (segment ? sums[i] : 0) + share * noise[i];
  }
  for (uint32_t i = 0; i < downlink->count; i++)
    for (uint32_t segment = 0; segment < segments && i != downlink->own; segment++)
      sl_covariance_add(covariance, &downlink->g[i].segment[segment], share);
}

/* MMSE-IRC. Its covariance holds for the whole slot. */
static const SlSlotMatrices *whiten_as_learned(SlFrontEnd *front_end, const SlDownlink *downlink,
                                               SlEstimator *estimator, SlPilots *pilots) {
  SlSlotMatrices *g = &front_end->estimate;
  SlMatrices *covariance = &front_end->covariance;
  if (downlink->y) {
    sl_estimator_run_blind(estimator, pilots, g, covariance);
  } else {
    mean_covariance(downlink, covariance);
    pilots->noise = mean_power(covariance, 1);
    predict_estimate(estimator, pilots, &downlink->g[downlink->own], g);
    sl_estimator_predict_covariance(estimator, front_end->places.data, covariance);
  }
  sl_estimator_add_error(estimator, front_end->places.data, covariance);
  SlMatrices *whitening = front_end->whitening.segment;
  sl_whitening(covariance, whitening);
  front_end->whitening.segments = 1;
  front_end->whitened.segments = g->segments;
  for (uint32_t segment = 0; segment < g->segments; segment++)
    sl_matrices_multiply(whitening, &g->segment[segment], 1, &front_end->whitened.segment[segment]);
  return &front_end->whitened;
}

const SlSlotMatrices *sl_front_end_estimate(SlFrontEnd *front_end, const SlUeReceiverConfig *config,
                                            const SlDownlink *downlink) {
  SlPilots pilots = find_pilots(front_end, downlink);
  if (config->link->interference_covariance == SL_COVARIANCE_ESTIMATED)
    return whiten_as_learned(front_end, downlink, config->estimator, &pilots);
  pilots.noise = downlink->noise ? mean_power(downlink->noise->segment, downlink->noise->segments) : 1;
  if (downlink->y)
    sl_estimator_run(config->estimator, &pilots, &front_end->estimate, NULL);
  else
    predict_estimate(config->estimator, &pilots, &downlink->g[downlink->own], &front_end->estimate);
  return whiten_as_told(front_end, downlink, config->estimator, &front_end->estimate);
}
