#include "campaign/output.h"

#include "campaign/files.h"
#include "campaign/folder.h"
#include "report/overview.h"
#include "report/tables.h"

struct SlOutput {
  const char *folder;
  const SlScenario *scenario;
  SlTables *tables;
  SlOverview *overview;
  SlStagedFile *files[SL_TABLES]; /* NULL where the scenario has no such table */
  char *cells;                    /* of the point being written */
};

SlOutput *sl_output_new(const char *folder, const SlScenario *scenario, GError **error) {
  SlOutput *output = g_new(SlOutput, 1);
  *output = (SlOutput){folder, scenario, .tables = sl_tables_new(scenario), .overview = sl_overview_new(scenario)};
  for (SlTable table = 0; table < SL_TABLES; table++) {
    if (!sl_tables_has(output->tables, table))
      continue;
    output->files[table] = sl_staged_file_new(folder, sl_table_file_name(table), error);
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
  sl_overview_free(output->overview);
  sl_tables_free(output->tables);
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
  SlStagedFile *file = output->files[SL_TABLE_PLACEMENTS];
  if (!file)
    return true;
  sl_tables_append_placements(cells_of(output, point), &point->settings, drop, tallies, file->text);
  return sl_staged_file_drain(file, error);
}

static bool on_point(void *context, const SlPoint *point, const SlAccumulator *accumulator, GError **error) {
  SlOutput *output = context;
  SlStagedFile *summaries = output->files[SL_TABLE_SUMMARY];
  SlStagedFile *users = output->files[SL_TABLE_USERS];
  const SlSummary summary = sl_accumulator_summary(accumulator);
  sl_overview_add(output->overview, point, &summary);
  sl_tables_append_summary(cells_of(output, point), &summary, summaries->text);
  sl_tables_append_users(cells_of(output, point), accumulator, users->text);
  g_clear_pointer(&output->cells, g_free);
  return sl_staged_file_drain(summaries, error) && sl_staged_file_drain(users, error);
}

SlSink sl_output_sink(SlOutput *output) {
  return (SlSink){.transmission = on_transmission, .drop = on_drop, .end_point = on_point, .context = output};
}

bool sl_output_publish(SlOutput *output, const SlJournal *journal, GError **error) {
  if (output->files[SL_TABLE_THRESHOLDS])
    sl_overview_append_thresholds(output->overview, output->files[SL_TABLE_THRESHOLDS]->text);
  for (SlTable table = 0; table < SL_TABLES; table++) {
    if (output->files[table] && !sl_staged_file_finish(output->files[table], error))
      return false;
  }
  if (!sl_file_remove(output->folder, SL_REPORT_FILE, error) ||
      !sl_folder_write_scenario(output->folder, output->scenario, journal, error) ||
      !sl_folder_write_builds(output->folder, journal, error))
    return false;
  /* Backwards, so that whoever waits for summary.csv finds the others there. */
  for (size_t table = SL_TABLES; table-- > 0;) {
    SlStagedFile *file = output->files[table];
    if (!(file ? sl_staged_file_publish(file, error)
               : sl_file_remove(output->folder, sl_table_file_name((SlTable)table), error)))
      return false;
  }
  return true;
}

char *sl_output_overview(const SlOutput *output) {
  GString *text = g_string_new(NULL);
  sl_overview_append_table(output->overview, text);
  return g_string_free(text, FALSE);
}
