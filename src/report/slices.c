#include "report/slices.h"

#include "report/pen.h"

static bool is_fixed(SlFreeAxes axes, uint32_t dimension) {
  return dimension > 0 && dimension != axes.x && dimension != axes.panels && dimension != axes.along;
}

bool sl_rows_agree(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *a, const SlSummaryRow *b) {
  for (uint32_t i = 0; i < data->dimension_count; i++)
    if (is_fixed(axes, i) && a->level[i] != b->level[i])
      return false;
  return true;
}

GPtrArray *sl_slices(const SlReportData *data, SlFreeAxes axes, bool (*wanted)(const SlSummaryRow *row)) {
  GPtrArray *slices = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (guint index = 0; index < data->rows->len; index++) {
    const SlSummaryRow *row = data->rows->pdata[index];
    size_t combination = 0;
    for (uint32_t i = 0; i < data->dimension_count; i++)
      if (is_fixed(axes, i))
        combination = combination * data->dimensions[i].levels->len + row->level[i]->place;
    if ((!wanted || wanted(row)) && g_hash_table_add(seen, GSIZE_TO_POINTER(combination)))
      g_ptr_array_add(slices, data->rows->pdata[index]);
  }
  return slices;
}

GPtrArray *sl_slice_rows(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice) {
  GPtrArray *rows = g_ptr_array_new();
  for (guint index = 0; index < data->rows->len; index++) {
    SlSummaryRow *row = data->rows->pdata[index];
    if (row->level[0]->place < SL_MOST_SCHEMES_DRAWN && sl_rows_agree(data, axes, row, slice))
      g_ptr_array_add(rows, row);
  }
  return rows;
}

char *sl_slice_describe(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *row) {
  GString *out = g_string_new(NULL);
  for (uint32_t i = 0; i < data->dimension_count; i++)
    if (is_fixed(axes, i))
      sl_dimension_describe(&data->dimensions[i], row->level[i], out);
  return g_string_free(out, FALSE);
}

GPtrArray *sl_spread(const GPtrArray *items, guint most) {
  GPtrArray *chosen = g_ptr_array_new();
  const size_t count = MIN(items->len, most);
  for (size_t i = 0; i < count; i++)
    g_ptr_array_add(chosen,
                    items->pdata[count == 1 ? items->len / 2 : (i * (items->len - 1) + (count - 1) / 2) / (count - 1)]);
  return chosen;
}

bool sl_is_waterfall(const SlReportData *data) {
  bool waterfall = data->snr > 0 && data->dimensions[data->snr].levels->len > 1;
  for (guint index = 0; index < data->rows->len; index++)
    waterfall &= ((const SlSummaryRow *)data->rows->pdata[index])->fixed_mcs;
  return waterfall;
}
