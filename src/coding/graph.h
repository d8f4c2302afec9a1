/* The parity-check matrices of TS 38.212 5.3.2. */
#ifndef SL_CODING_GRAPH_H
#define SL_CODING_GRAPH_H

#include "coding/ldpc.h"

enum {
  SL_LDPC_MAX_ZC = 384,
  SL_LDPC_MAX_ROWS = 46,
  SL_LDPC_MAX_COLUMNS = 68,
  SL_LDPC_MAX_EDGES = 316,
  SL_LDPC_MAX_DEGREE = 19,
  SL_LDPC_CORE_ROWS = 4, /* each later row ends in a parity column of its own, with no shift */
  SL_LDPC_MAX_CORE_COLUMNS = 26,
};

/* Check i of the row includes bit (i + shift) % Zc of the column. */
typedef struct {
  uint16_t column, shift;
} SlEdge;

typedef struct {
  uint32_t zc, rows, systematic_columns;
  uint16_t first[SL_LDPC_MAX_ROWS + 1]; /* row r has the edges from first[r] up to first[r + 1], by rising column */
  SlEdge edges[SL_LDPC_MAX_EDGES];
} SlGraph;

/* Whether the row is beyond the core, so that its last edge is the only one in its column. */
static inline bool sl_graph_is_extension(const SlGraph *graph, uint32_t row) {
  return graph->edges[graph->first[row + 1] - 1].column >= graph->systematic_columns + SL_LDPC_CORE_ROWS;
}

/* The whole matrix. It lives as long as the program. */
const SlGraph *sl_graph_of(const SlLdpcCode *code);

/* The part that can tell a decoder anything: no column of fillers alone, no row whose own parity was not received.
 * The rows come in the order in which to decode them. */
void sl_graph_prune(const SlLdpcCode *code, const SlSoftBits *soft, SlGraph *pruned);

/* The same, given a bit for each row whose own parity was received. */
void sl_graph_select(const SlLdpcCode *code, uint64_t received_rows, SlGraph *pruned);

/* The least Zc that is at least `least`, which must not exceed SL_LDPC_MAX_ZC. */
uint32_t sl_graph_lifting_size(uint32_t least);

#endif
