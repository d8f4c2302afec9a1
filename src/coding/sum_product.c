#include "coding/sum_product.h"

#include <glib.h>
#include <string.h>

#include "base/limits.h"

/* Proportional to the chances that an even and an odd number of some bits differ from their likelier values.
 * Unlike a product of tanh, this keeps its precision when the bits are nearly sure. */
typedef struct {
  float even, odd;
} Odds;

static Odds join(Odds a, Odds b) {
  return (Odds){a.even * b.even + a.odd * b.odd, a.even * b.odd + a.odd * b.even};
}

static void update_check(float *beliefs, float *messages, size_t degree, size_t stride) {
  Odds own[SL_LDPC_MAX_DEGREE];
  Odds before[SL_LDPC_MAX_DEGREE];
  Odds running = {1, 0};
  bool negative = false;
  for (size_t edge = 0; edge < degree; edge++) {
    const float belief = beliefs[edge * stride] -= messages[edge * stride];
    own[edge] = (Odds){1, expf(-fminf(fabsf(belief), SL_SURE_NATS))};
    before[edge] = running;
    running = join(running, own[edge]);
    negative ^= belief < 0;
  }
  running = (Odds){1, 0};
  for (size_t edge = degree; edge-- > 0;) {
    const Odds others = join(before[edge], running);
    const float nats = logf(others.even / others.odd);
    const float size = nats < SL_NEGLIGIBLE_NATS ? 0 : nats;
    messages[edge * stride] = negative ^ (beliefs[edge * stride] < 0) ? -size : size;
    beliefs[edge * stride] += messages[edge * stride];
    running = join(running, own[edge]);
  }
}

static void update(float *beliefs, float *messages, size_t degree, size_t stride) {
  for (size_t i = 0; i < stride; i++)
    update_check(beliefs + i, messages + i, degree, stride);
}

const SlSumProductKernels sl_sum_product_kernels_plain = {.update = update};

typedef struct {
  float beliefs[SL_LDPC_MAX_COLUMNS * SL_LDPC_MAX_ZC];
  float rotated[SL_LDPC_MAX_DEGREE * SL_LDPC_MAX_ZC]; /* the beliefs of one row, in the order of its checks */
  float messages[SL_LDPC_MAX_EDGES * SL_LDPC_MAX_ZC];
} State;

static void load(State *state, const SlGraph *graph, const SlDecoderJob *job) {
  const size_t size = sl_ldpc_soft_size(job->code);
  for (size_t i = 0; i < size; i++)
    state->beliefs[i] = i < job->soft->extent ? (float)job->soft->llrs[i] / SL_LLR_ONE : 0;
  for (size_t i = job->code->systematic_bits; i < (size_t)graph->systematic_columns * graph->zc; i++)
    state->beliefs[i] = HUGE_VALF;
}

static void update_row(State *state, const SlGraph *graph, uint32_t row, size_t stride) {
  const size_t zc = graph->zc;
  const SlEdge *edges = graph->edges + graph->first[row];
  const size_t degree = graph->first[row + 1] - graph->first[row];
  for (size_t i = 0; i < degree; i++) {
    const float *column = state->beliefs + edges[i].column * zc;
    float *rotated = state->rotated + i * stride;
    memcpy(rotated, column + edges[i].shift, (zc - edges[i].shift) * sizeof(float));
    memcpy(rotated + zc - edges[i].shift, column, edges[i].shift * sizeof(float));
    memset(rotated + zc, 0, (stride - zc) * sizeof(float));
  }
  sl_sum_product_kernels()->update(state->rotated, state->messages + graph->first[row] * stride, degree, stride);
  for (size_t i = 0; i < degree; i++) {
    float *column = state->beliefs + edges[i].column * zc;
    const float *rotated = state->rotated + i * stride;
    memcpy(column + edges[i].shift, rotated, (zc - edges[i].shift) * sizeof(float));
    memcpy(column, rotated + zc - edges[i].shift, edges[i].shift * sizeof(float));
  }
}

static bool checks_hold(const State *state, const SlGraph *graph) {
  for (uint32_t row = 0; row < graph->rows; row++) {
    for (uint32_t i = 0; i < graph->zc; i++) {
      bool odd = false;
      for (const SlEdge *edge = graph->edges + graph->first[row]; edge < graph->edges + graph->first[row + 1]; edge++)
        odd ^= state->beliefs[edge->column * graph->zc + (i + edge->shift) % graph->zc] < 0;
      if (odd)
        return false;
    }
  }
  return true;
}

static void decide(const State *state, SlDecoderJob *job) {
  job->erased = false;
  for (size_t i = 0; i < job->code->systematic_bits; i++) {
    job->systematic[i] = state->beliefs[i] < 0;
    job->erased |= state->beliefs[i] == 0;
  }
}

void sl_sum_product_decode(const SlGraph *graph, uint32_t max_iterations, SlBuffer *memory, SlDecoderJob *job) {
  State *state = sl_buffer_reserve(memory, sizeof *state);
  const size_t stride = sl_round_up(graph->zc, SL_MAX_LANES);
  load(state, graph, job);
  memset(state->messages, 0, graph->first[graph->rows] * stride * sizeof(float));
  for (job->iterations = 1;; job->iterations++) {
    for (uint32_t row = 0; row < graph->rows; row++)
      update_row(state, graph, row, stride);
    const bool last = job->iterations >= max_iterations;
    if (last || checks_hold(state, graph)) {
      decide(state, job);
      if (last || !job->erased)
        return;
    }
  }
}
