#include "coding/min_sum.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  int8_t beliefs[SL_LDPC_MAX_COLUMNS * SL_LDPC_MAX_ZC];
  int8_t messages[SL_LDPC_MAX_EDGES * SL_LDPC_MAX_ZC];
} State;

static int8_t saturate(int value) {
  return (int8_t)CLAMP(value, INT8_MIN, INT8_MAX);
}

static int correction(int steps) {
  return sl_min_sum_corrections[MIN(steps, SL_MIN_SUM_CORRECTIONS - 1)];
}

static int join(int a, int b) {
  const int joined = MIN(a, b) - correction(abs(a - b)) + correction(a + b);
  return MAX(joined, 0);
}

static size_t bit_of(const SlGraph *graph, const SlEdge *edge, uint32_t check) {
  const uint32_t index = check + edge->shift;
  return edge->column * graph->zc + (index < graph->zc ? index : index - graph->zc);
}

static void update_check(State *state, const SlGraph *graph, uint32_t row, uint32_t check) {
  const SlEdge *edges = graph->edges + graph->first[row];
  const uint32_t degree = graph->first[row + 1] - graph->first[row];
  int8_t *messages = state->messages + graph->first[row] * graph->zc + check * degree;
  int8_t inputs[SL_LDPC_MAX_DEGREE];
  int least[3] = {INT8_MAX, INT8_MAX, INT8_MAX};
  bool negative = false;
  for (uint32_t i = 0; i < degree; i++) {
    inputs[i] = saturate(state->beliefs[bit_of(graph, &edges[i], check)] - messages[i]);
    const int size = abs(inputs[i]);
    least[2] = MIN(least[2], MAX(least[1], size));
    least[1] = MIN(least[1], MAX(least[0], size));
    least[0] = MIN(least[0], size);
    negative ^= inputs[i] < 0;
  }
  const int others = join(least[1], MAX(least[2] - sl_min_sum_allowance(degree), 0));
  const int largest = MIN(others, SL_MIN_SUM_MAX_MESSAGE);
  const int smallest = MIN(join(least[0], others), SL_MIN_SUM_MAX_MESSAGE);
  /* A bit that is in no other check has no use for a message. */
  for (uint32_t i = 0; i + sl_graph_is_extension(graph, row) < degree; i++) {
    const int size = MAX(largest + least[0] - abs(inputs[i]), smallest);
    const int8_t belief = saturate(inputs[i] + (negative ^ (inputs[i] < 0) ? -size : size));
    state->beliefs[bit_of(graph, &edges[i], check)] = belief;
    messages[i] = (int8_t)(belief - inputs[i]);
  }
}

static bool check_holds(const State *state, const SlGraph *graph, uint32_t row, uint32_t check) {
  bool odd = false;
  int least = INT8_MAX + 1;
  int last = 0;
  for (const SlEdge *edge = graph->edges + graph->first[row]; edge < graph->edges + graph->first[row + 1]; edge++) {
    last = state->beliefs[bit_of(graph, edge, check)];
    odd ^= last < 0;
    least = MIN(least, abs(last));
  }
  return !odd || (sl_graph_is_extension(graph, row) && abs(last) == least);
}

static bool checks_hold(const State *state, const SlGraph *graph) {
  for (uint32_t row = 0; row < graph->rows; row++)
    for (uint32_t check = 0; check < graph->zc; check++)
      if (!check_holds(state, graph, row, check))
        return false;
  return true;
}

static void load(State *state, const SlGraph *graph, const SlDecoderJob *job) {
  const size_t filler_bits = graph->systematic_columns * graph->zc - job->code->systematic_bits;
  memset(state->beliefs, 0, sl_ldpc_soft_size(job->code));
  for (size_t i = 0; i < job->soft->extent; i++) {
    const int llr = CLAMP(job->soft->llrs[i], -SL_MIN_SUM_MAX_LLR, SL_MIN_SUM_MAX_LLR);
    state->beliefs[i] = (int8_t)((llr * SL_MIN_SUM_SCALE + (1 << 14)) >> 15);
  }
  memset(state->beliefs + job->code->systematic_bits, INT8_MAX, filler_bits);
  memset(state->messages, 0, (size_t)graph->first[graph->rows] * graph->zc);
}

static void decide(const State *state, SlDecoderJob *job) {
  for (size_t i = 0; i < job->code->systematic_bits; i++)
    job->systematic[i] = state->beliefs[i] < 0;
  job->erased = memchr(state->beliefs, 0, job->code->systematic_bits) != NULL;
}

static void decode(const SlGraph *graph, uint32_t max_iterations, SlBuffer *memory, SlDecoderJob *job) {
  State *state = sl_buffer_reserve(memory, sizeof *state);
  load(state, graph, job);
  for (job->iterations = 1;; job->iterations++) {
    for (uint32_t row = 0; row < graph->rows; row++)
      for (uint32_t check = 0; check < graph->zc; check++)
        update_check(state, graph, row, check);
    const bool last = job->iterations >= max_iterations;
    if (last || checks_hold(state, graph)) {
      decide(state, job);
      if (last || !job->erased)
        return;
    }
  }
}

const SlMinSumKernels sl_min_sum_kernels_plain = {.decode = decode};
