#include "report/measures.h"

static const char *const columns[SL_MEASURES] = {
    [SL_MEASURE_PAIRED_DROPS] = "drops",
    [SL_MEASURE_THROUGHPUT_GAIN] = "throughput_gain_pct",
    [SL_MEASURE_SNR_GAIN] = "snr_gain_db",
    [SL_MEASURE_EDGE_GAIN] = "cell_edge_gain_pct",
    [SL_MEASURE_PERCEIVED_GAIN] = "perceived_gain_pct",
    [SL_MEASURE_THRESHOLD] = "snr_db_10pct",
    [SL_MEASURE_THRESHOLD_GAIN] = "gain_db_10pct",
};

SlTable sl_measure_table(SlMeasure measure) {
  if (measure == SL_MEASURE_NONE)
    return SL_TABLE_SUMMARY;
  return measure < SL_MEASURE_THRESHOLD ? SL_TABLE_GAINS : SL_TABLE_THRESHOLDS;
}

SlEstimate sl_csv_estimate(const SlCsvFile *csv, const char *name) {
  g_autofree char *low = g_strconcat(name, "_low", NULL), *high = g_strconcat(name, "_high", NULL);
  return (SlEstimate){sl_csv_number(csv, name), sl_csv_number(csv, low), sl_csv_number(csv, high)};
}

/* What a row of this table is known by. */
static char *key_of(const SlReportData *data, SlTable table, const SlLevel *const *levels) {
  GString *key = g_string_new(NULL);
  for (uint32_t i = 0; i < data->dimension_count; i++)
    if (sl_table_has_dimension(data, table, i))
      g_string_append_printf(key, "%d,", levels[i] ? (int)levels[i]->place : -1);
  return g_string_free(key, FALSE);
}

static void read_source(const SlReportData *data, const SlSource *source, SlTable table, GHashTable *rows) {
  g_autoptr(SlCsvFile) csv = sl_source_open(source, table);
  g_autofree const SlLevel **levels = g_new(const SlLevel *, data->dimension_count);
  while (csv && sl_csv_next(csv)) {
    for (uint32_t i = 0; i < data->dimension_count; i++)
      levels[i] = sl_report_data_level(data, source, csv, table, i);
    g_autofree char *key = key_of(data, table, levels);
    SlSummaryRow *row = g_hash_table_lookup(rows, key);
    for (SlMeasure measure = 0; row && measure < SL_MEASURES; measure++)
      if (sl_measure_table(measure) == table)
        row->measures[measure] = sl_csv_estimate(csv, columns[measure]);
  }
}

static void read_table(SlReportData *data, SlTable table) {
  g_autoptr(GHashTable) rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint index = data->rows->len; index-- > 0;) { /* backwards, so that a curve's first row stays */
    SlSummaryRow *row = data->rows->pdata[index];
    g_hash_table_insert(rows, key_of(data, table, row->level), row);
  }
  for (uint32_t i = 0; i < data->source_count; i++)
    read_source(data, &data->sources[i], table, rows);
}

void sl_measures_read(SlReportData *data) {
  read_table(data, SL_TABLE_GAINS);
  read_table(data, SL_TABLE_THRESHOLDS);
}
