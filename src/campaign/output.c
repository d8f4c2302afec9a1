#include "campaign/output.h"

#include <sys/stat.h>

#include "campaign/files.h"
#include "results/caveats.h"
#include "results/csv_file.h"
#include "results/overview.h"
#include "results/text.h"

struct SlOutput {
  const SlFolder *folder;
  SlTables *tables;
  SlOverview *overview;
  SlComparison *comparison;
  SlCaveats *caveats;
  GArray *gains, *thresholds;     /* once it is published */
  SlStagedFile *files[SL_TABLES]; /* NULL where the scenario has no such table */
  char *cells;                    /* of the point being written */
  GHashTable *unmatched; /* the cells of each row in the old summary, to its drops, until a new row has as many */
};

static GHashTable *read_old_rows(const char *folder) {
  GHashTable *rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(SlCsvFile) csv = sl_csv_open(folder, SL_TABLE_SUMMARY, NULL);
  const char *drops = sl_column_name(SL_COLUMN_DROPS);
  while (csv && sl_csv_next(csv) && sl_csv_number(csv, drops) > 0) {
    GString *cells = g_string_new(NULL);
    for (size_t column = 0; !g_str_equal(sl_csv_header(csv)[column], drops); column++) {
      sl_text_append_csv(cells, sl_csv_cell(csv, column));
      g_string_append_c(cells, ',');
    }
    g_hash_table_insert(rows, g_string_free(cells, FALSE), GUINT_TO_POINTER((guint)sl_csv_number(csv, drops)));
  }
  return rows;
}

SlOutput *sl_output_new(const SlFolder *folder, GError **error) {
  const SlScenario *scenario = folder->scenario;
  SlOutput *output = g_new(SlOutput, 1);
  *output = (SlOutput){folder,
                       .tables = sl_tables_new(scenario),
                       .overview = sl_overview_new(scenario),
                       .comparison = sl_comparison_new(scenario),
                       .caveats = sl_caveats_new(scenario),
                       .unmatched = read_old_rows(folder->path)};
  for (SlTable table = 0; table < SL_TABLES; table++) {
    if (!sl_tables_has(output->tables, table))
      continue;
    output->files[table] = sl_staged_file_new(folder->manifest, sl_table_file_name(table), error);
    if (!output->files[table]) {
      sl_output_free(output);
      return NULL;
    }
    sl_tables_append_header(output->tables, table, output->files[table]->text);
  }
  return output;
}

void sl_output_free(SlOutput *output) {
  for (SlTable table = 0; table < SL_TABLES; table++)
    g_clear_pointer(&output->files[table], sl_staged_file_free);
  g_clear_pointer(&output->gains, g_array_unref);
  g_clear_pointer(&output->thresholds, g_array_unref);
  sl_caveats_free(output->caveats);
  sl_comparison_free(output->comparison);
  sl_overview_free(output->overview);
  sl_tables_free(output->tables);
  g_hash_table_unref(output->unmatched);
  g_free(output->cells);
  g_free(output);
}

static const char *cells_of(SlOutput *output, const SlPoint *point) {
  if (!output->cells)
    output->cells = sl_point_cells(point);
  return output->cells;
}

static bool on_transmission(void *context, const SlPoint *point, const SlTransmission *transmission, GError **error) {
  SlOutput *output = context;
  SlStagedFile *file = output->files[SL_TABLE_TIMESERIES];
  sl_tables_append_transmission(output->tables, cells_of(output, point), transmission, file->text);
  return sl_staged_file_drain(file, error);
}

static bool on_drop(void *context, const SlPoint *point, uint32_t drop, const SlTally *tallies, GError **error) {
  SlOutput *output = context;
  SlStagedFile *placements = output->files[SL_TABLE_PLACEMENTS];
  SlStagedFile *drops = point->drop_rows ? output->files[SL_TABLE_DROPS] : NULL;
  if (placements)
    sl_tables_append_placements(cells_of(output, point), &point->settings, drop, tallies, placements->text);
  if (drops)
    sl_tables_append_drop(cells_of(output, point), &point->settings, drop, tallies, drops->text);
  return (!placements || sl_staged_file_drain(placements, error)) && (!drops || sl_staged_file_drain(drops, error));
}

static bool on_point(void *context, const SlPoint *point, const SlAccumulator *accumulator, GError **error) {
  SlOutput *output = context;
  SlStagedFile *summaries = output->files[SL_TABLE_SUMMARY];
  SlStagedFile *users = output->files[SL_TABLE_USERS];
  const SlSummary summary = sl_accumulator_summary(accumulator);
  sl_overview_add(output->overview, point, &summary);
  sl_comparison_add(output->comparison, point, &summary, sl_accumulator_log(accumulator));
  sl_caveats_add(output->caveats, point, &summary);
  sl_tables_append_summary(cells_of(output, point), &summary, summaries->text);
  sl_tables_append_users(cells_of(output, point), accumulator, users->text);
  if (sl_accumulator_drops(accumulator) >= GPOINTER_TO_UINT(g_hash_table_lookup(output->unmatched, output->cells)))
    g_hash_table_remove(output->unmatched, output->cells);
  g_clear_pointer(&output->cells, g_free);
  return sl_staged_file_drain(summaries, error) && sl_staged_file_drain(users, error);
}

SlSink sl_output_sink(SlOutput *output) {
  return (SlSink){.transmission = on_transmission, .drop = on_drop, .end_point = on_point, .context = output};
}

static uint64_t file_size(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 ? (uint64_t)status.st_size : 0;
}

/* The other tables follow the summary, but the time series can be turned off. */
bool sl_output_is_shorter(const SlOutput *output) {
  const SlStagedFile *series = output->files[SL_TABLE_TIMESERIES];
  g_autofree char *old_series = g_build_filename(output->folder->path, sl_table_file_name(SL_TABLE_TIMESERIES), NULL);
  return g_hash_table_size(output->unmatched) > 0 ||
         (series ? file_size(series->hidden_path) + series->text->len : 0) < file_size(old_series);
}

bool sl_output_publish(SlOutput *output, GError **error) {
  SlManifest *manifest = output->folder->manifest;
  output->gains = sl_comparison_gains(output->comparison);
  sl_caveats_add_gains(output->caveats, output->gains);
  output->thresholds = sl_comparison_thresholds(output->comparison);
  if (output->files[SL_TABLE_GAINS])
    sl_tables_append_gains(output->tables, output->gains, output->files[SL_TABLE_GAINS]->text);
  if (output->files[SL_TABLE_THRESHOLDS])
    sl_tables_append_thresholds(output->tables, output->thresholds, output->files[SL_TABLE_THRESHOLDS]->text);
  for (SlTable table = 0; table < SL_TABLES; table++) {
    if (output->files[table] && !sl_staged_file_finish(output->files[table], error))
      return false;
  }
  if (!sl_folder_describe(output->folder, error) || !sl_manifest_remove(manifest, SL_REPORT_FILE, error))
    return false;
  /* Backwards, so that whoever waits for summary.csv finds the others there. */
  for (size_t table = SL_TABLES; table-- > 0;) {
    SlStagedFile *file = output->files[table];
    if (!(file ? sl_staged_file_publish(file, error) : sl_folder_remove_table(output->folder, (SlTable)table, error)))
      return false;
  }
  return true;
}

char *sl_output_overview(const SlOutput *output) {
  GString *text = g_string_new(NULL);
  sl_overview_append(output->overview, output->gains, output->thresholds, text);
  return g_string_free(text, FALSE);
}

char **sl_output_caveats(const SlOutput *output) {
  return sl_caveats_lines(output->caveats);
}
