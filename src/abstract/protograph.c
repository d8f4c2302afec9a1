#include "abstract/protograph.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "abstract/protograph_kernel.h"
#include "shaping/rates.h"

enum { STEPS = 256 };

/* Decoding counts as done once the mean noise of the systematic bits is this low. */
static const float done_noise = 0.01F;

/* Decoding has failed once its pace would remove less than this share of the noise in all the iterations allowed. That
 * includes a slow start, from which the protograph would gather pace but a finite graph often does not. */
static const float least_progress = 0.5F;

/* From 0 to 1, and each the other's inverse. */
typedef struct {
  float doubts[STEPS + 2], noises[STEPS + 2];
} Tables;

static gpointer make_tables(gpointer data) {
  Tables *tables = data;
  for (uint32_t i = 1; i < STEPS; i++)
    tables->doubts[i] = (float)(1 - sl_bit_metric_rate(2, 0, log((double)STEPS / i) / (double)SL_NOISE_DECAY) / 2);
  tables->doubts[STEPS] = tables->noises[STEPS] = 1;
  for (uint32_t i = 1, step = 0; i < STEPS; i++) {
    const float doubt = (float)i / STEPS;
    while (tables->doubts[step + 1] < doubt)
      step++;
    const float part = (doubt - tables->doubts[step]) / (tables->doubts[step + 1] - tables->doubts[step]);
    tables->noises[i] = ((float)step + part) / STEPS;
  }
  return tables;
}

static const Tables *get_tables(void) {
  static Tables tables;
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, make_tables, &tables);
}

static float look_up(const float *table, float value) {
  const float position = STEPS * CLAMP(value, 0, 1);
  const int32_t step = (int32_t)position;
  return table[step] + (table[step + 1] - table[step]) * (position - (float)step);
}

float sl_bit_noise(float doubt_bits) {
  return look_up(get_tables()->noises, doubt_bits);
}

void sl_column_noise_start(SlColumnNoise *noise, uint32_t classes) {
  noise->classes = classes;
  for (uint32_t column = 0; column < SL_LDPC_MAX_COLUMNS; column++)
    for (uint32_t i = 0; i < SL_MAX_LAYERS; i++)
      noise->of[column][i] = 1;
}

static bool is_received(const SlColumnNoise *noise, uint32_t column) {
  uint32_t known = 0;
  for (uint32_t i = 0; i < SL_MAX_LAYERS; i++)
    known += noise->of[column][i] < 1;
  return known > 0;
}

/* Returns `noise`, or `room` with the classes merged that the graph mixes. */
static const SlColumnNoise *merge_classes(const SlLdpcCode *code, const SlColumnNoise *noise, SlColumnNoise *room) {
  if (code->zc % noise->classes == 0)
    return noise;
  uint32_t classes = noise->classes;
  while (noise->classes % classes || code->zc % classes)
    classes--;
  sl_column_noise_start(room, classes);
  const Tables *tables = get_tables();
  for (uint32_t column = 0; column < SL_LDPC_MAX_COLUMNS; column++) {
    for (uint32_t merged = 0; merged < classes && is_received(noise, column); merged++) {
      float doubt = 0;
      for (uint32_t i = merged; i < noise->classes; i += classes)
        doubt += look_up(tables->doubts, noise->of[column][i]);
      room->of[column][merged] = look_up(tables->noises, doubt * (float)classes / (float)noise->classes);
    }
  }
  return room;
}

static void load_graph(SlProtograph *protograph, const SlLdpcCode *code, const SlColumnNoise *noise) {
  const SlGraph *whole = sl_graph_of(code);
  uint64_t received_rows = 0;
  for (uint32_t row = SL_LDPC_CORE_ROWS; row < whole->rows; row++)
    received_rows |= (uint64_t)is_received(noise, whole->systematic_columns + row) << row;
  SlGraph *graph = &protograph->graph;
  sl_graph_select(code, received_rows, graph);
  protograph->classes = noise->classes;
  for (SlEdge *edge = graph->edges; edge < graph->edges + graph->first[graph->rows]; edge++)
    edge->shift = (uint16_t)(edge->shift % noise->classes);
  for (uint32_t row = 0; row < graph->rows; row++) {
    const float *parity = noise->of[graph->edges[graph->first[row + 1] - 1].column];
    const float known = sl_graph_is_extension(graph, row) ? 1 : 0;
    for (uint32_t i = 0; i < SL_MAX_LAYERS; i++)
      protograph->parity_duals[row][i] = (1 - known * parity[i]) / (1 - SL_DUAL_BEND * known * parity[i]);
  }
}

/* The fillers in the last systematic column are certain. */
static void load_beliefs(SlProtograph *protograph, const SlLdpcCode *code, const SlColumnNoise *noise) {
  memcpy(protograph->beliefs, noise->of, sizeof protograph->beliefs);
  const Tables *tables = get_tables();
  const uint32_t last = (code->systematic_bits - 1) / code->zc;
  const float besides_fillers = (float)(code->systematic_bits - last * code->zc) / (float)code->zc;
  for (float *belief = protograph->beliefs[last]; belief < protograph->beliefs[last] + noise->classes; belief++)
    *belief = look_up(tables->noises, besides_fillers * look_up(tables->doubts, *belief));
}

static float mean_noise(const SlProtograph *protograph, uint32_t columns) {
  float sums[SL_MAX_LAYERS] = {0};
  for (uint32_t column = 0; column < columns; column++)
    for (uint32_t i = 0; i < SL_MAX_LAYERS; i++)
      sums[i] += protograph->beliefs[column][i];
  float sum = 0;
  for (uint32_t i = 0; i < protograph->classes; i++)
    sum += sums[i];
  return sum / (float)(columns * protograph->classes);
}

bool sl_protograph_converges(const SlLdpcCode *code, const SlColumnNoise *received, uint32_t iterations) {
  SlColumnNoise room;
  const SlColumnNoise *noise = merge_classes(code, received, &room);
  SlProtograph protograph;
  load_graph(&protograph, code, noise);
  load_beliefs(&protograph, code, noise);
  const SlProtographKernels *kernels = sl_protograph_kernels();
  const uint32_t columns = (code->systematic_bits + code->zc - 1) / code->zc;
  float before = INFINITY;
  for (uint32_t i = 0; i < iterations; i++) {
    kernels->iterate(&protograph, i == 0);
    const float now = mean_noise(&protograph, columns);
    if (now < done_noise)
      return true;
    if (before - now < least_progress * now / (float)iterations)
      break;
    before = now;
  }
  return false;
}
