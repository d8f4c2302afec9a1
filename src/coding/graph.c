#include "coding/graph.h"

#include <glib.h>

#include "base/model.h"

enum { LIFTING_SIZES = 51, LIFTING_SETS = 8 };

typedef struct {
  SlGraph graphs[2][LIFTING_SIZES];
  uint8_t schedules[2][SL_LDPC_MAX_ROWS];
  uint32_t sizes[LIFTING_SIZES], sets[LIFTING_SIZES];
  uint8_t index_of[SL_LDPC_MAX_ZC + 1]; /* of the least size that is no smaller */
} Tables;

static void lift(const char *path, uint32_t systematic_columns, const Tables *tables, SlGraph *graphs) {
  static const char *const set_names[LIFTING_SETS] = {"set0", "set1", "set2", "set3", "set4", "set5", "set6", "set7"};
  SlModel *model = sl_model_open(path);
  for (size_t edge = 0; edge < sl_model_rows(model); edge++) {
    const uint32_t row = (uint32_t)sl_model_number(model, edge, "row");
    const uint16_t column = (uint16_t)sl_model_number(model, edge, "col");
    uint32_t shifts[LIFTING_SETS];
    for (size_t set = 0; set < LIFTING_SETS; set++)
      shifts[set] = (uint32_t)sl_model_number(model, edge, set_names[set]);
    for (size_t i = 0; i < LIFTING_SIZES; i++) {
      SlGraph *graph = &graphs[i];
      graph->zc = tables->sizes[i];
      graph->rows = row + 1;
      graph->systematic_columns = systematic_columns;
      graph->first[row + 1] = (uint16_t)(edge + 1);
      graph->edges[edge] = (SlEdge){column, (uint16_t)(shifts[tables->sets[i]] % graph->zc)};
    }
  }
  sl_model_free(model);
}

static uint32_t lateness(const SlGraph *graph, uint32_t row) {
  const SlEdge *edges = graph->edges + graph->first[row];
  const uint32_t withheld_columns = (uint32_t)(edges[0].column < 2) + (edges[1].column < 2);
  return withheld_columns * SL_LDPC_MAX_DEGREE + graph->first[row + 1] - graph->first[row];
}

/* A row with both withheld columns says nothing until they are known, and a short row says most. Taking the rows in
 * that light saves a fifth of the iterations. */
static void schedule(const SlGraph *graph, uint8_t *rows) {
  for (uint32_t row = 0; row < graph->rows; row++) {
    uint32_t turn = row;
    for (; turn > 0 && lateness(graph, rows[turn - 1]) > lateness(graph, row); turn--)
      rows[turn] = rows[turn - 1];
    rows[turn] = (uint8_t)row;
  }
}

static gpointer read_tables(gpointer data) {
  Tables *tables = data;
  SlModel *model = sl_model_open("ldpc/lifting.csv");
  for (size_t i = 0, least = 0; i < LIFTING_SIZES; i++) {
    tables->sizes[i] = (uint32_t)sl_model_number(model, i, "zc");
    tables->sets[i] = (uint32_t)sl_model_number(model, i, "set");
    while (least <= tables->sizes[i])
      tables->index_of[least++] = (uint8_t)i;
  }
  sl_model_free(model);
  lift("ldpc/bg1.csv", 22, tables, tables->graphs[0]);
  lift("ldpc/bg2.csv", 10, tables, tables->graphs[1]);
  for (size_t i = 0; i < 2; i++)
    schedule(tables->graphs[i], tables->schedules[i]);
  return tables;
}

static const Tables *get_tables(void) {
  static Tables tables;
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, read_tables, &tables);
}

uint32_t sl_graph_lifting_size(uint32_t least) {
  g_assert(least <= SL_LDPC_MAX_ZC);
  const Tables *tables = get_tables();
  return tables->sizes[tables->index_of[least]];
}

const SlGraph *sl_graph_of(const SlLdpcCode *code) {
  g_assert(code->zc <= SL_LDPC_MAX_ZC);
  const Tables *tables = get_tables();
  const SlGraph *graph = &tables->graphs[code->graph - SL_BASE_GRAPH_1][tables->index_of[code->zc]];
  g_assert(graph->zc == code->zc && code->systematic_bits <= graph->systematic_columns * graph->zc);
  return graph;
}

static bool received(const SlSoftBits *soft, uint32_t start, uint32_t count) {
  for (uint32_t i = start; i < MIN(start + count, soft->extent); i++)
    if (soft->llrs[i])
      return true;
  return false;
}

void sl_graph_prune(const SlLdpcCode *code, const SlSoftBits *soft, SlGraph *pruned) {
  const SlGraph *graph = sl_graph_of(code);
  uint64_t rows = 0;
  for (uint32_t row = SL_LDPC_CORE_ROWS; row < graph->rows; row++)
    rows |= (uint64_t)received(soft, (graph->systematic_columns + row) * graph->zc, graph->zc) << row;
  sl_graph_select(code, rows, pruned);
}

void sl_graph_select(const SlLdpcCode *code, uint64_t received_rows, SlGraph *pruned) {
  const SlGraph *graph = sl_graph_of(code);
  const uint32_t zc = graph->zc;
  const uint32_t first_parity = graph->systematic_columns;
  const uint32_t first_filler = (code->systematic_bits + zc - 1) / zc;
  const uint8_t *order = get_tables()->schedules[code->graph - SL_BASE_GRAPH_1];
  uint32_t rows = 0;
  uint16_t edges = 0;
  pruned->first[0] = 0;
  for (uint32_t turn = 0; turn < graph->rows; turn++) {
    const uint32_t row = order[turn];
    if (row >= SL_LDPC_CORE_ROWS && !(received_rows >> row & 1))
      continue;
    for (const SlEdge *edge = graph->edges + graph->first[row]; edge < graph->edges + graph->first[row + 1]; edge++)
      if (edge->column < first_filler || edge->column >= first_parity)
        pruned->edges[edges++] = *edge;
    pruned->first[++rows] = edges;
  }
  pruned->zc = zc;
  pruned->rows = rows;
  pruned->systematic_columns = first_parity;
}
