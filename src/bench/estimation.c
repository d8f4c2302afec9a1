#include "estimation/estimator.h"

#include "bench/bench.h"

enum { ANTENNAS = 4, SUBCARRIERS = 576, DMRS_SYMBOLS = 2, DATA_SYMBOLS = 12 };

typedef struct {
  SlEstimator *estimator;
  SlPilots pilots;
  SlSlotMatrices g, estimate;
  uint32_t subcarriers[SUBCARRIERS], groups[SUBCARRIERS];
  float error[SUBCARRIERS];
} Context;

static void estimate_slot(void *data) {
  Context *context = data;
  sl_estimator_run(context->estimator, &context->pilots, &context->estimate, context->error);
}

static void time_slot(SlBench *bench, const char *name, uint32_t precoder_subcarriers, uint32_t segments) {
  SlChannelModel model;
  sl_channel_model_builtin("tdl-a", &model);
  const SlChannelSettings statistics = {.model = &model, .delay_spread_ns = 30, .doppler_hz = 300};
  const SlChannelShape shape = {ANTENNAS, ANTENNAS, SUBCARRIERS, 30e3, 5e-4};
  const SlCarrier carrier = {.data_symbols = DATA_SYMBOLS, .dmrs_symbols = DMRS_SYMBOLS};
  g_autofree Context *context = g_new0(Context, 1);
  context->estimator =
      sl_estimator_new(&(SlEstimatorSettings){SL_ESTIMATION_LMMSE, &statistics, shape, carrier, segments, 0});
  context->pilots = (SlPilots){.ports = {SUBCARRIERS, context->subcarriers, context->groups, 0, ANTENNAS, ANTENNAS},
                               .symbol_energy = 42,
                               .noise = 1,
                               .g = &context->g};
  context->g.segments = 1;
  sl_matrices_shape(&context->g.segment[0], ANTENNAS, ANTENNAS, SUBCARRIERS);
  for (uint32_t i = 0; i < SUBCARRIERS; i++) {
    context->subcarriers[i] = i;
    context->groups[i] = i / precoder_subcarriers;
    for (uint32_t entry = 0; entry < ANTENNAS * ANTENNAS; entry++)
      sl_matrices_set(&context->g.segment[0], i, entry / ANTENNAS, entry % ANTENNAS, 1);
  }
  sl_bench_time(bench, name, estimate_slot, context, 1);
  sl_estimator_free(context->estimator);
  sl_slot_matrices_clear(&context->g);
  sl_slot_matrices_clear(&context->estimate);
}

void sl_bench_estimation(SlBench *bench) {
  time_slot(bench, "lmmse_4x4_48_prbs", SL_PRB_SUBCARRIERS, 1);
  time_slot(bench, "lmmse_4x4_48_prbs_wideband", SUBCARRIERS, 1);
  time_slot(bench, "lmmse_4x4_48_prbs_wideband_12_segments", SUBCARRIERS, DATA_SYMBOLS);
}
