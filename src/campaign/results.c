#include "campaign/results.h"

#include "campaign/files.h"
#include "campaign/folder.h"
#include "report/overview.h"
#include "report/tables.h"

struct SlResults {
  const char *folder;
  const SlScenario *scenario;
  SlTables *tables;
  SlOverview *overview;
  SlDraft *drafts[SL_TABLES]; /* NULL where the scenario has no such table */
  char *cells;                /* of the point being written */
};

SlResults *sl_results_new(const char *folder, const SlScenario *scenario, GError **error) {
  g_autoptr(SlResults) results = g_new(SlResults, 1);
  *results = (SlResults){folder, scenario, .tables = sl_tables_new(scenario), .overview = sl_overview_new(scenario)};
  for (SlTable table = 0; table < SL_TABLES; table++) {
    if (!sl_tables_has(results->tables, table))
      continue;
    results->drafts[table] = sl_draft_new(folder, sl_table_file_name(table), error);
    if (!results->drafts[table])
      return NULL;
    sl_tables_append_header(results->tables, table, results->drafts[table]->text);
  }
  return g_steal_pointer(&results);
}

void sl_results_free(SlResults *results) {
  for (SlTable table = 0; table < SL_TABLES; table++)
    g_clear_pointer(&results->drafts[table], sl_draft_free);
  sl_overview_free(results->overview);
  sl_tables_free(results->tables);
  g_free(results->cells);
  g_free(results);
}

static const char *cells_of(SlResults *results, const SlPoint *point) {
  if (!results->cells)
    results->cells = sl_point_cells(point);
  return results->cells;
}

static bool on_transmission(void *context, const SlPoint *point, const SlTransmission *transmission, GError **error) {
  SlResults *results = context;
  SlDraft *draft = results->drafts[SL_TABLE_TIMESERIES];
  sl_tables_append_transmission(results->tables, cells_of(results, point), transmission, draft->text);
  return sl_draft_drain(draft, error);
}

static bool on_drop(void *context, const SlPoint *point, uint32_t drop, const SlTally *tallies, GError **error) {
  SlResults *results = context;
  SlDraft *draft = results->drafts[SL_TABLE_PLACEMENTS];
  if (!draft)
    return true;
  sl_tables_append_placements(cells_of(results, point), &point->settings, drop, tallies, draft->text);
  return sl_draft_drain(draft, error);
}

static bool on_point(void *context, const SlPoint *point, const SlAccumulator *accumulator, GError **error) {
  SlResults *results = context;
  SlDraft *summaries = results->drafts[SL_TABLE_SUMMARY];
  SlDraft *users = results->drafts[SL_TABLE_USERS];
  const SlSummary summary = sl_accumulator_summary(accumulator);
  sl_overview_add(results->overview, point, &summary);
  sl_tables_append_summary(cells_of(results, point), &summary, summaries->text);
  sl_tables_append_users(cells_of(results, point), accumulator, users->text);
  g_clear_pointer(&results->cells, g_free);
  return sl_draft_drain(summaries, error) && sl_draft_drain(users, error);
}

SlSink sl_results_sink(SlResults *results) {
  return (SlSink){.transmission = on_transmission, .drop = on_drop, .end_point = on_point, .context = results};
}

bool sl_results_publish(SlResults *results, GError **error) {
  if (results->drafts[SL_TABLE_THRESHOLDS])
    sl_overview_append_thresholds(results->overview, results->drafts[SL_TABLE_THRESHOLDS]->text);
  for (SlTable table = 0; table < SL_TABLES; table++) {
    if (results->drafts[table] && !sl_draft_finish(results->drafts[table], error))
      return false;
  }
  if (!sl_folder_write_scenario(results->folder, results->scenario, error))
    return false;
  /* Backwards, so that whoever waits for summary.csv finds the others there. */
  for (size_t table = SL_TABLES; table-- > 0;) {
    SlDraft *draft = results->drafts[table];
    if (!(draft ? sl_draft_publish(draft, error)
                : sl_file_remove(results->folder, sl_table_file_name((SlTable)table), error)))
      return false;
  }
  return true;
}

char *sl_results_overview(const SlResults *results) {
  GString *text = g_string_new(NULL);
  sl_overview_append_table(results->overview, text);
  return g_string_free(text, FALSE);
}
