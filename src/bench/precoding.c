#include <glib.h>

#include "algebra/products.h"
#include "algebra/whitening.h"
#include "base/limits.h"
#include "base/random.h"
#include "bench/bench.h"
#include "precoding/precoder.h"
#include "precoding/slnr.h"

enum { PRBS = 48, SUBCARRIERS = PRBS * SL_PRB_SUBCARRIERS, SYMBOLS = 12, ANTENNAS = 4 };

typedef struct {
  SlRandom random;
  SlMatrices h, other, result;
  SlBeams beams;
  SlBuffer scratch;
  SlSlotMatrices g;
  SlGrid in, out;
  uint32_t index[SUBCARRIERS];
  float noise[PRBS];
} Context;

static void draw(Context *context, SlMatrices *h, uint32_t rows, uint32_t cols, uint32_t count) {
  sl_matrices_shape(h, rows, cols, count);
  for (uint32_t row = 0; row < rows; row++) {
    for (uint32_t col = 0; col < cols; col++) {
      for (uint32_t i = 0; i < count; i++)
        sl_matrices_set(h, i, row, col, 0);
      sl_random_add_noise(&context->random, 1, sl_matrices_re(h, row, col), sl_matrices_im(h, row, col), count);
    }
  }
}

static void precode(void *data) {
  Context *context = data;
  const SlPrecoderDesign design = {.precoder = sl_precoders[0],
                                   .layers = ANTENNAS,
                                   .snr = 200,
                                   .constellation = {.qm = 6, .nu = 0.05, .energy = 18.4}};
  sl_beams_find(&context->h, ANTENNAS, &context->scratch, &context->beams);
  sl_precoder_design(&design, &context->beams, &context->result);
}

static void spread(void *data) {
  Context *context = data;
  sl_matrices_gather(&context->h, context->index, SUBCARRIERS, &context->result);
}

static void multiply(void *data) {
  Context *context = data;
  sl_matrices_multiply(&context->h, &context->g.segment[0], 1, &context->result);
}

static void transform(void *data) {
  Context *context = data;
  sl_grid_transform(&context->g, &context->in, &context->out);
}

static void whiten(void *data) {
  Context *context = data;
  sl_covariance_start(&context->other, ANTENNAS, PRBS, context->noise);
  sl_covariance_add(&context->other, &context->h, 1);
  sl_whitening(&context->other, &context->result);
}

static void avoid_leakage(void *data) {
  Context *context = data;
  const SlMatrices *others[] = {&context->other};
  sl_slnr_basis(&(SlSlnrProblem){.h = &context->h, .others = others, .other_count = 1, .layers = 2, .noise = 0.01},
                &context->scratch, &context->result);
}

void sl_bench_precoding(SlBench *bench) {
  g_autofree Context *context = g_new0(Context, 1);
  for (uint32_t i = 0; i < SUBCARRIERS; i++) {
    context->index[i] = i / SL_PRB_SUBCARRIERS;
    context->noise[i % PRBS] = 1;
  }
  context->g.segments = 1;
  draw(context, &context->g.segment[0], ANTENNAS, ANTENNAS, SUBCARRIERS);
  sl_grid_shape(&context->in, ANTENNAS, SUBCARRIERS, SYMBOLS);
  sl_bench_time(bench, "transform_4x4_6912_res", transform, context, 1);

  draw(context, &context->h, ANTENNAS, ANTENNAS, SUBCARRIERS);
  sl_bench_time(bench, "multiply_4x4_576", multiply, context, 1);
  sl_bench_time(bench, "svd_and_bgmd_4x4_576", precode, context, 1);
  draw(context, &context->h, ANTENNAS * SL_PRB_SUBCARRIERS, ANTENNAS, PRBS);
  sl_bench_time(bench, "svd_and_bgmd_48x4_48", precode, context, 1);
  draw(context, &context->h, ANTENNAS, ANTENNAS, PRBS);
  sl_bench_time(bench, "svd_and_bgmd_4x4_48", precode, context, 1);
  sl_bench_time(bench, "gather_4x4_48_to_576", spread, context, 1);
  sl_bench_time(bench, "whitening_4x4_48", whiten, context, 1);
  draw(context, &context->h, ANTENNAS, 2 * ANTENNAS, PRBS);
  draw(context, &context->other, ANTENNAS, 2 * ANTENNAS, PRBS);
  sl_bench_time(bench, "leakage_basis_4x8_48", avoid_leakage, context, 1);

  sl_matrices_clear(&context->h);
  sl_matrices_clear(&context->other);
  sl_matrices_clear(&context->result);
  sl_beams_clear(&context->beams);
  sl_buffer_clear(&context->scratch);
  sl_slot_matrices_clear(&context->g);
  sl_grid_clear(&context->in);
  sl_grid_clear(&context->out);
}
