/* Each lane of a vector is one of a row's Zc checks.
 *
 * A row reads a column at any offset, and writes it back aligned, in the order of its own checks. A column is therefore
 * held rotated by the shift of the last row that wrote it, and its first vector is repeated after its end. */
#include "coding/min_sum.h"

#include <glib.h>

#include "base/simd_int.h"

enum {
  MAX_VECTORS = SL_LDPC_MAX_ZC / SL_BYTE_LANES,
  COLUMN_BYTES = SL_LDPC_MAX_ZC + SL_BYTE_LANES,
  BUNDLE = 3, /* vectors worked on side by side: as many as 16 registers hold */
};

/* Where in `beliefs` an edge's column starts, and where each vector of checks finds its bits. */
typedef struct {
  uint16_t column;
  uint16_t vectors[(MAX_VECTORS + 7) / 8 * 8]; /* a length that the compiler fills with whole vectors */
} Tap;

/* What a check has learnt of its inputs. */
typedef struct {
  Vb least, second, third, signs;
} Inputs;

/* An input of size s is sent max(peak - s, smallest). */
typedef struct {
  Vb peak, smallest, signs;
} Reply;

typedef struct {
  const Tap *taps;
  Vb *messages;          /* by bundle, then by edge */
  const int8_t *channel; /* of the row's own parity column; NULL in the core */
  uint32_t edges;        /* without that column */
  uint32_t zc;
  int8_t allowance;
} Row;

typedef struct {
  _Alignas(SL_VECTOR_BYTES) int8_t beliefs[SL_LDPC_MAX_CORE_COLUMNS * COLUMN_BYTES];
  int8_t channel[SL_LDPC_MAX_COLUMNS * SL_LDPC_MAX_ZC + SL_BYTE_LANES];
  int8_t unrotated[SL_LDPC_MAX_CORE_COLUMNS * SL_LDPC_MAX_ZC];
  uint32_t held[SL_LDPC_MAX_COLUMNS]; /* each column's rotation between iterations */
  uint32_t vectors;                   /* in a column */
  Tap taps[SL_LDPC_MAX_EDGES];
  Row rows[SL_LDPC_MAX_ROWS];
  Vb messages[SL_LDPC_MAX_EDGES * MAX_VECTORS];
} State;

/* For a column that is read from `rotation` on, which is below 2 Zc. */
SL_INLINE void aim_tap(Tap *tap, uint32_t column, uint32_t rotation, uint32_t zc) {
  const int16_t start = (int16_t)(column * COLUMN_BYTES);
  const int16_t length = (int16_t)zc;
  int16_t index = (int16_t)(rotation < zc ? rotation : rotation - zc);
  tap->column = (uint16_t)start;
  for (size_t i = 0; i < G_N_ELEMENTS(tap->vectors); i++, index += SL_BYTE_LANES)
    tap->vectors[i] = (uint16_t)(start + index - (index < length ? 0 : length));
}

SL_INLINE Vb read_tap(const State *state, const Tap *tap, size_t vector) {
  return vb_load(state->beliefs + tap->vectors[vector]);
}

SL_INLINE Vb join(Vb a, Vb b) {
  const Vb low = vb_min_unsigned(a, b);
  const Vb raised = low + vb_look_up(sl_min_sum_corrections, vb_add_unsigned(a, b));
  return vb_sub_unsigned(raised, vb_look_up(sl_min_sum_corrections, vb_max_unsigned(a, b) - low));
}

SL_INLINE Inputs first_input(Vb input) {
  const Vb sure = vb_splat(INT8_MAX);
  return (Inputs){vb_min_unsigned(vb_abs(input), sure), sure, sure, input};
}

SL_INLINE void add_input(Inputs *inputs, Vb input) {
  const Vb size = vb_abs(input);
  inputs->third = vb_min_unsigned(inputs->third, vb_max_unsigned(inputs->second, size));
  inputs->second = vb_min_unsigned(inputs->second, vb_max_unsigned(inputs->least, size));
  inputs->least = vb_min_unsigned(inputs->least, size);
  inputs->signs ^= input;
}

SL_INLINE Reply reply_to(Inputs inputs, int8_t allowance) {
  const Vb limit = vb_splat(SL_MIN_SUM_MAX_MESSAGE);
  const Vb others = join(inputs.second, vb_sub_unsigned(inputs.third, vb_splat(allowance)));
  return (Reply){vb_add_unsigned(vb_min_unsigned(others, limit), inputs.least),
                 vb_min_unsigned(join(inputs.least, others), limit), inputs.signs};
}

/* Leaves each input in the place of the message that was taken out of it. */
SL_INLINE void read_bundle(const State *state, Row row, size_t first, size_t width, Reply *replies) {
  Inputs inputs[BUNDLE];
#pragma GCC unroll BUNDLE
  for (size_t i = 0; i < width; i++)
    inputs[i] = first_input(row.channel ? vb_load(row.channel + (first + i) * SL_BYTE_LANES) : vb_splat(INT8_MAX));
  Vb *messages = row.messages + first * row.edges;
  for (const Tap *tap = row.taps; tap < row.taps + row.edges; tap++, messages += width) {
#pragma GCC unroll BUNDLE
    for (size_t i = 0; i < width; i++) {
      const Vb input = vb_sub(read_tap(state, tap, first + i), messages[i]);
      messages[i] = input;
      add_input(&inputs[i], input);
    }
  }
#pragma GCC unroll BUNDLE
  for (size_t i = 0; i < width; i++)
    replies[i] = reply_to(inputs[i], row.allowance);
}

SL_INLINE void write_bundle(State *state, Row row, size_t first, size_t width, const Reply *replies) {
  Reply own[BUNDLE];
#pragma GCC unroll BUNDLE
  for (size_t i = 0; i < width; i++)
    own[i] = replies[i];
  Vb *messages = row.messages + first * row.edges;
  for (const Tap *tap = row.taps; tap < row.taps + row.edges; tap++, messages += width) {
    int8_t *column = state->beliefs + tap->column;
    Vb beliefs[BUNDLE];
#pragma GCC unroll BUNDLE
    for (size_t i = 0; i < width; i++) {
      const Vb input = messages[i];
      const Vb size = vb_max_unsigned(vb_sub_unsigned(own[i].peak, vb_abs(input)), own[i].smallest);
      beliefs[i] = vb_add(input, vb_with_sign(size, own[i].signs ^ input));
      messages[i] = beliefs[i] - input;
      vb_store(column + (first + i) * SL_BYTE_LANES, beliefs[i]);
    }
    if (first == 0)
      vb_store(column + row.zc, beliefs[0]);
  }
}

/* The first bundle is `lead` vectors wide, and the others are full. All reading comes before any writing, which turns
 * the columns, and the first bundle is written last, since its repeat replaces the last vector's spare lanes. */
SL_INLINE void update_rows(State *state, uint32_t rows, uint32_t lead) {
  const uint32_t vectors = state->vectors;
  for (uint32_t index = 0; index < rows; index++) {
    const Row row = state->rows[index];
    Reply leading[BUNDLE];
    Reply replies[MAX_VECTORS];
    read_bundle(state, row, 0, lead, leading);
    for (uint32_t first = lead; first < vectors; first += BUNDLE)
      read_bundle(state, row, first, BUNDLE, replies + first);
    for (uint32_t first = lead; first < vectors; first += BUNDLE)
      write_bundle(state, row, first, BUNDLE, replies + first);
    write_bundle(state, row, 0, lead, leading);
  }
}

static __attribute__((noinline)) void iterate(State *state, uint32_t rows) {
  if (state->vectors % BUNDLE == 1)
    update_rows(state, rows, 1);
  else if (state->vectors % BUNDLE == 2)
    update_rows(state, rows, 2);
  else
    update_rows(state, rows, BUNDLE);
}

/* Among the first `count` lanes. */
SL_INLINE bool any_negative(Vb value, size_t count) {
  return vb_signs(value) << (64 - MIN(count, (size_t)SL_BYTE_LANES)) != 0;
}

/* Negative in the lanes whose check fails. */
SL_INLINE Vb core_failures(const State *state, const Row *row, const Tap *taps, size_t vector) {
  Vb odd = {0};
#pragma GCC unroll 4
  for (const Tap *tap = taps; tap < taps + row->edges; tap++)
    odd ^= read_tap(state, tap, vector);
  return odd;
}

SL_INLINE Vb extension_failures(const State *state, const Row *row, const Tap *taps, size_t vector) {
  const Vb own = vb_load(row->channel + vector * SL_BYTE_LANES);
  Vb odd = own;
  Vb least = vb_abs(own);
  for (const Tap *tap = taps; tap < taps + row->edges; tap++) {
    const Vb belief = read_tap(state, tap, vector);
    odd ^= belief;
    least = vb_min_unsigned(least, vb_abs(belief));
  }
  return odd & (least != vb_abs(own));
}

static bool row_holds(const State *state, const Row *row, const SlEdge *edges) {
  const uint32_t zc = row->zc;
  Tap taps[SL_LDPC_MAX_DEGREE];
  for (uint32_t i = 0; i < row->edges; i++)
    aim_tap(&taps[i], edges[i].column, edges[i].shift + zc - state->held[edges[i].column], zc);
  for (size_t i = 0; i < state->vectors; i++) {
    const Vb failures = row->channel ? extension_failures(state, row, taps, i) : core_failures(state, row, taps, i);
    if (any_negative(failures, zc - i * SL_BYTE_LANES))
      return false;
  }
  return true;
}

/* The last rows are the longest, and so the likeliest to show a wrong bit. */
static bool checks_hold(const State *state, const SlGraph *graph) {
  for (uint32_t row = graph->rows; row-- > 0;)
    if (!row_holds(state, &state->rows[row], graph->edges + graph->first[row]))
      return false;
  return true;
}

static void lay_out(State *state, const SlGraph *graph) {
  const uint32_t zc = graph->zc;
  const uint32_t vectors = (zc + SL_BYTE_LANES - 1) / SL_BYTE_LANES;
  const uint32_t edge_count = graph->first[graph->rows];
  memset(state->held, 0, sizeof state->held);
  for (uint32_t i = 0; i < edge_count; i++)
    state->held[graph->edges[i].column] = graph->edges[i].shift;
  for (uint32_t i = 0; i < edge_count; i++) {
    const SlEdge edge = graph->edges[i];
    aim_tap(&state->taps[i], edge.column, edge.shift + zc - state->held[edge.column], zc);
    state->held[edge.column] = edge.shift;
  }
  Vb *messages = state->messages;
  for (uint32_t row = 0; row < graph->rows; row++) {
    const uint32_t degree = graph->first[row + 1] - graph->first[row];
    const bool core = !sl_graph_is_extension(graph, row);
    state->rows[row] =
        (Row){.taps = state->taps + graph->first[row],
              .messages = messages,
              .channel = core ? NULL : state->channel + graph->edges[graph->first[row + 1] - 1].column * zc,
              .edges = degree - !core,
              .zc = zc,
              .allowance = sl_min_sum_allowance(degree)};
    messages += state->rows[row].edges * vectors;
  }
  memset(state->messages, 0, (size_t)(messages - state->messages) * sizeof *messages);
  state->vectors = vectors;
}

SL_INLINE Vs load_steps(const SlLlr *llrs) {
  const Vs limit = vs_splat(SL_MIN_SUM_MAX_LLR);
  return vs_scale(vs_max(vs_min(vs_load(llrs), limit), -limit), SL_MIN_SUM_SCALE);
}

SL_INLINE Vb quantise(const SlLlr *llrs) {
  return vb_narrow(load_steps(llrs), load_steps(llrs + SL_SHORT_LANES));
}

static void load_channel(State *state, const SlGraph *graph, const SlDecoderJob *job) {
  const SlLlr *llrs = job->soft->llrs;
  const size_t extent = job->soft->extent;
  const size_t whole = extent - extent % SL_BYTE_LANES;
  for (size_t i = 0; i < whole; i += SL_BYTE_LANES)
    vb_store(state->channel + i, quantise(llrs + i));
  SlLlr rest[SL_BYTE_LANES] = {0};
  memcpy(rest, llrs + whole, (extent - whole) * sizeof *llrs);
  vb_store(state->channel + whole, quantise(rest));

  const size_t first_parity = (size_t)graph->systematic_columns * graph->zc;
  const size_t used = MAX(first_parity + SL_LDPC_CORE_ROWS * graph->zc, sl_round_up(extent, graph->zc));
  if (extent < used)
    memset(state->channel + extent, 0, used - extent);
  memset(state->channel + job->code->systematic_bits, INT8_MAX, first_parity - job->code->systematic_bits);
}

/* to[i] = from[(i + rotation) % zc], with up to a vector of overrun on both sides. */
SL_INLINE void rotate(int8_t *to, const int8_t *from, uint32_t rotation, uint32_t zc) {
  for (uint32_t i = rotation; i < zc; i += SL_BYTE_LANES)
    vb_store(to + (i - rotation), vb_load(from + i));
  for (uint32_t i = 0; i < rotation; i += SL_BYTE_LANES)
    vb_store(to + (zc - rotation + i), vb_load(from + i));
}

static void load_beliefs(State *state, const SlGraph *graph) {
  const uint32_t zc = graph->zc;
  for (size_t column = 0; column < graph->systematic_columns + SL_LDPC_CORE_ROWS; column++)
    rotate(state->beliefs + column * COLUMN_BYTES, state->channel + column * zc, state->held[column], zc);
  for (size_t column = 0; column < graph->systematic_columns + SL_LDPC_CORE_ROWS; column++)
    vb_store(state->beliefs + column * COLUMN_BYTES + zc, vb_load(state->beliefs + column * COLUMN_BYTES));
}

static void decide(State *state, uint32_t zc, SlDecoderJob *job) {
  const size_t count = job->code->systematic_bits;
  for (size_t column = 0; column * zc < count; column++)
    rotate(state->unrotated + column * zc, state->beliefs + column * COLUMN_BYTES, zc - state->held[column], zc);
  uint8_t *bits = job->systematic;
  const size_t whole = count - count % SL_BYTE_LANES;
  vb_store(state->unrotated + count, vb_splat(1));
  Vb least = vb_load(state->unrotated + whole);
  const Vb rest = -(least < 0);
  memcpy(bits + whole, &rest, count - whole);
  for (size_t i = 0; i < whole; i += SL_BYTE_LANES) {
    const Vb belief = vb_load(state->unrotated + i);
    least = vb_min_unsigned(least, belief);
    vb_store(bits + i, (Vb)((Vu)belief >> 7) & 1);
  }
  job->erased = vb_signs(least == 0) != 0;
}

static void decode(const SlGraph *graph, uint32_t max_iterations, SlBuffer *memory, SlDecoderJob *job) {
  State *state = sl_buffer_reserve(memory, sizeof *state);
  load_channel(state, graph, job);
  lay_out(state, graph);
  load_beliefs(state, graph);
  for (job->iterations = 1;; job->iterations++) {
    iterate(state, graph->rows);
    const bool last = job->iterations >= max_iterations;
    if (last || checks_hold(state, graph)) {
      decide(state, graph->zc, job);
      if (last || !job->erased)
        return;
    }
  }
}

const SlMinSumKernels SL_KERNEL_TABLE(sl_min_sum_kernels) = {.decode = decode};
