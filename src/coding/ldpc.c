#include "coding/ldpc.h"

#include <glib.h>
#include <string.h>

#include "base/memory.h"
#include "coding/bitplanes_kernel.h"
#include "coding/graph.h"

SlBaseGraph sl_ldpc_base_graph(uint32_t payload_bits, double code_rate) {
  const bool small = payload_bits <= 292 || code_rate <= 0.25 || (payload_bits <= 3824 && code_rate <= 0.67);
  return small ? SL_BASE_GRAPH_2 : SL_BASE_GRAPH_1;
}

uint32_t sl_ldpc_max_bits(SlBaseGraph graph) {
  return graph == SL_BASE_GRAPH_1 ? 8448 : 3840;
}

/* Kb. */
static uint32_t data_columns(SlBaseGraph graph, uint32_t block_bits) {
  if (graph == SL_BASE_GRAPH_1)
    return 22;
  return block_bits > 640 ? 10 : block_bits > 560 ? 9 : block_bits > 192 ? 8 : 6;
}

SlLdpcCode sl_ldpc_code(SlBaseGraph graph, uint32_t systematic_bits, uint32_t block_bits) {
  const uint32_t columns = data_columns(graph, block_bits);
  const uint32_t zc = sl_graph_lifting_size((systematic_bits + columns - 1) / columns);
  return (SlLdpcCode){.graph = graph, .zc = zc, .systematic_bits = systematic_bits, .withheld_bits = 2 * zc};
}

size_t sl_ldpc_soft_size(const SlLdpcCode *code) {
  return (size_t)(code->graph == SL_BASE_GRAPH_1 ? 68 : 52) * code->zc;
}

SlLdpcWalk sl_ldpc_walk_start(const SlLdpcCode *code, uint32_t rv, size_t count) {
  static const uint32_t columns_skipped[2][4] = {{0, 17, 33, 56}, {0, 13, 25, 43}};
  g_assert(rv < 4);
  const uint32_t k0 = columns_skipped[code->graph - SL_BASE_GRAPH_1][rv] * code->zc;
  return (SlLdpcWalk){.start = code->withheld_bits,
                      .fillers = code->systematic_bits,
                      .parity = sl_ldpc_max_bits(code->graph) / SL_LDPC_MAX_ZC * code->zc,
                      .end = (uint32_t)sl_ldpc_soft_size(code),
                      .position = rv == 0 ? code->withheld_bits : 2 * code->zc + k0,
                      .left = count};
}

bool sl_ldpc_walk_next(SlLdpcWalk *walk, SlLdpcRun *run) {
  if (walk->position == walk->end)
    walk->position = walk->start;
  if (walk->position >= walk->fillers)
    walk->position = MAX(walk->position, walk->parity);
  const uint32_t stop = walk->position < walk->fillers ? walk->fillers : walk->end;
  *run = (SlLdpcRun){walk->position, (uint32_t)MIN(walk->left, stop - walk->position)};
  walk->position += run->count;
  walk->left -= run->count;
  return run->count > 0;
}

typedef struct {
  const SlGraph *graph;
  const SlBitplaneKernels *kernels;
  /* Each column twice over, so that any rotation of it is one run. */
  _Alignas(SL_ALIGNMENT) uint8_t columns[SL_LDPC_MAX_CORE_COLUMNS][2 * SL_LDPC_MAX_ZC + SL_ALIGNMENT];
} Encoder;

/* Lists the rotated columns of a row that lie from `from` up to `to`, and returns how many there are. */
static size_t list_terms(const Encoder *encoder, uint32_t row, uint32_t from, uint32_t to, const uint8_t **terms) {
  const SlGraph *graph = encoder->graph;
  size_t count = 0;
  for (const SlEdge *edge = graph->edges + graph->first[row]; edge < graph->edges + graph->first[row + 1]; edge++)
    if (edge->column >= from && edge->column < to)
      terms[count++] = encoder->columns[edge->column] + edge->shift;
  return count;
}

static void load_systematic(Encoder *encoder, const uint8_t *systematic, size_t count) {
  const size_t zc = encoder->graph->zc;
  for (uint32_t column = 0; column < encoder->graph->systematic_columns; column++) {
    uint8_t *bits = encoder->columns[column];
    const size_t taken = MIN(count, zc);
    if (taken < zc)
      memset(bits, 0, 2 * zc);
    memcpy(bits, systematic, taken);
    memcpy(bits + zc, systematic, taken);
    systematic += taken;
    count -= taken;
  }
}

/* The first parity column is in three core rows. Two of its shifts are equal, and cancel when the rows are added. */
static uint32_t surviving_shift(const SlGraph *graph) {
  uint32_t shift = 0;
  for (uint32_t edge = 0; edge < graph->first[SL_LDPC_CORE_ROWS]; edge++)
    if (graph->edges[edge].column == graph->systematic_columns)
      shift ^= graph->edges[edge].shift;
  return shift;
}

/* The sum of the core rows gives the first parity column, and then each row gives the next. */
static void encode_core(Encoder *encoder) {
  const uint32_t zc = encoder->graph->zc;
  const uint32_t first = encoder->graph->systematic_columns;
  _Alignas(SL_ALIGNMENT) uint8_t sums[SL_LDPC_CORE_ROWS + 1][SL_LDPC_MAX_ZC];
  const uint8_t *terms[SL_LDPC_MAX_DEGREE];
  for (uint32_t row = 0; row < SL_LDPC_CORE_ROWS; row++)
    encoder->kernels->parity(sums[row], terms, list_terms(encoder, row, 0, first, terms), zc);

  uint8_t *total = sums[SL_LDPC_CORE_ROWS];
  const uint32_t shift = surviving_shift(encoder->graph);
  encoder->kernels->parity(total, (const uint8_t *[]){sums[0], sums[1], sums[2], sums[3]}, SL_LDPC_CORE_ROWS, zc);
  memcpy(encoder->columns[first], total + zc - shift, shift);
  memcpy(encoder->columns[first] + shift, total, zc);
  memcpy(encoder->columns[first] + shift + zc, total, zc - shift);

  for (uint32_t row = 0; row + 1 < SL_LDPC_CORE_ROWS; row++) {
    uint8_t *bits = encoder->columns[first + row + 1];
    terms[0] = sums[row];
    encoder->kernels->parity(bits, terms, 1 + list_terms(encoder, row, first, first + row + 1, terms + 1), zc);
    memcpy(bits + zc, bits, zc);
  }
}

/* Columns beyond the core are computed only here, and so only if they are sent. */
static void write_parity(const Encoder *encoder, SlLdpcRun run, uint8_t *coded) {
  const uint32_t zc = encoder->graph->zc;
  const uint32_t first = encoder->graph->systematic_columns;
  const uint32_t core_columns = first + SL_LDPC_CORE_ROWS;
  for (uint32_t column = run.start / zc, skipped = run.start % zc; run.count > 0; column++, skipped = 0) {
    _Alignas(SL_ALIGNMENT) uint8_t sum[SL_LDPC_MAX_ZC];
    const uint8_t *terms[SL_LDPC_MAX_DEGREE];
    const uint32_t count = MIN(run.count, zc - skipped);
    if (column >= core_columns)
      encoder->kernels->parity(sum, terms, list_terms(encoder, column - first, 0, core_columns, terms), zc);
    memcpy(coded, (column < core_columns ? encoder->columns[column] : sum) + skipped, count);
    coded += count;
    run.count -= count;
  }
}

void sl_ldpc_encode(const SlLdpcCode *code, const uint8_t *systematic, uint32_t rv, uint8_t *coded, size_t count) {
  Encoder encoder;
  encoder.graph = sl_graph_of(code);
  encoder.kernels = sl_bitplane_kernels();
  load_systematic(&encoder, systematic, code->systematic_bits);
  encode_core(&encoder);
  SlLdpcWalk walk = sl_ldpc_walk_start(code, rv, count);
  for (SlLdpcRun run; sl_ldpc_walk_next(&walk, &run); coded += run.count) {
    if (run.start < code->systematic_bits)
      memcpy(coded, systematic + run.start, run.count);
    else
      write_parity(&encoder, run, coded);
  }
}

void sl_ldpc_combine(const SlLdpcCode *code, SlSoftBits *soft, uint32_t rv, const SlLlr *llrs, size_t count) {
  SlLdpcWalk walk = sl_ldpc_walk_start(code, rv, count);
  for (SlLdpcRun run; sl_ldpc_walk_next(&walk, &run); llrs += run.count) {
    if (soft->extent < run.start) {
      memset(soft->llrs + soft->extent, 0, (run.start - soft->extent) * sizeof *llrs);
      soft->extent = run.start;
    }
    const uint32_t known = MIN(run.count, soft->extent - run.start);
    sl_bitplane_kernels()->accumulate(soft->llrs + run.start, llrs, known);
    memcpy(soft->llrs + run.start + known, llrs + known, (run.count - known) * sizeof *llrs);
    soft->extent = MAX(soft->extent, run.start + run.count);
  }
}
