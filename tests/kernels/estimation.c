#include "estimation/estimator.h"

#include <math.h>

#include "support/test.h"

enum { MOST = 156, LAYERS = 2 };

typedef struct {
  uint32_t rx, subcarriers, group, dmrs_symbols, segments;
  float amplitude;
} Shape;

typedef struct {
  SlSlotMatrices estimate;
  float error[MOST];
} Result;

static Result run(SlIsa isa, SlEstimation method, Shape is) {
  sl_isa_use(SL_ISA_PLAIN);
  SlRandom random = test_random(is.subcarriers);
  SlSlotMatrices g = {.segments = 1};
  sl_matrices_shape(&g.segment[0], is.rx, LAYERS, is.subcarriers);
  for (uint32_t entry = 0; entry < is.rx * LAYERS; entry++)
    sl_random_add_noise(&random, is.amplitude * is.amplitude,
                        sl_matrices_re(&g.segment[0], entry / LAYERS, entry % LAYERS),
                        sl_matrices_im(&g.segment[0], entry / LAYERS, entry % LAYERS), is.subcarriers);
  uint32_t subcarriers[MOST], groups[MOST];
  for (uint32_t i = 0; i < is.subcarriers; i++) {
    subcarriers[i] = i;
    groups[i] = i / is.group;
  }
  SlChannelModel model;
  sl_channel_model_builtin("tdlc300", &model);
  const SlChannelSettings statistics = {.model = &model, .doppler_hz = 400};
  const SlChannelShape shape = {is.rx, LAYERS, is.subcarriers, 30e3, 5e-4};

  sl_isa_use(isa);
  SlEstimator *estimator = sl_estimator_new(&(SlEstimatorSettings){
      method, &statistics, shape, {.data_symbols = 10, .dmrs_symbols = is.dmrs_symbols}, is.segments, 0});
  Result result = {0};
  sl_estimator_run(estimator,
                   &(SlPilots){{is.subcarriers, subcarriers, groups, 1, g.segment->cols, 3}, 2, 1, NULL, &g, random},
                   &result.estimate, result.error);
  sl_estimator_free(estimator);
  sl_slot_matrices_clear(&g);
  return result;
}

static double farthest(const SlMatrices *a, const SlMatrices *b) {
  double most = 0;
  for (uint32_t entry = 0; entry < a->rows * a->cols; entry++) {
    for (uint32_t i = 0; i < a->count; i++) {
      const double distance = cabs(sl_matrices_get(a, i, entry / a->cols, entry % a->cols) -
                                   sl_matrices_get(b, i, entry / a->cols, entry % a->cols));
      most = distance > most || isnan(distance) ? distance : most;
    }
  }
  return most;
}

KERNEL_TEST(channel_estimates_match_plain) {
  const Shape shapes[] = {{1, 12, 1, 3, 2, 1},  {2, 48, 48, 2, 1, 1e-5F}, {3, 60, 60, 1, 3, 10},
                          {4, 96, 6, 2, 10, 1}, {7, 156, 156, 4, 3, 3},   {8, 36, 12, 2, 1, 3e7F}};
  for (size_t n = 0; n < 2 * G_N_ELEMENTS(shapes); n++) {
    const Shape is = shapes[n / 2];
    const SlEstimation method = n % 2 ? SL_ESTIMATION_LS : SL_ESTIMATION_LMMSE;
    Result plain = run(SL_ISA_PLAIN, method, is);
    Result vector = run(isa, method, is);
    for (uint32_t segment = 0; segment < is.segments; segment++)
      CHECK_BETWEEN(farthest(&plain.estimate.segment[segment], &vector.estimate.segment[segment]), 0,
                    2e-4 * (1 + is.amplitude));
    for (uint32_t i = 0; i < is.subcarriers; i++)
      CHECK_NEAR(vector.error[i] / plain.error[i], 1, 1e-4);
    sl_slot_matrices_clear(&plain.estimate);
    sl_slot_matrices_clear(&vector.estimate);
  }
}
