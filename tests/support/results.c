#include "support/results.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "base/revision.h"
#include "report/report.h"
#include "results/overview.h"
#include "support/scenario.h"
#include "support/test.h"

SlScenario *fixture_scenario(const char *yaml) {
  GError *error = NULL;
  SlScenario *scenario = test_scenario(yaml, "test", (const char *const[]){NULL}, &error);
  g_assert_no_error(error);
  return scenario;
}

static SlTally made_up_tally(const SlSettings *settings, uint32_t drop, uint32_t user) {
  const double snr_db = settings->users[user].snr_db, blocks = settings->slots;
  const double errors = snr_db >= 30 ? 0 : round(blocks * fmin(pow(10, -snr_db / 5), 1));
  const double bits = (blocks - errors) * (1000 + 100 * user + 10 * drop);
  SlTally tally = {{
      [SL_COUNT_SENT] = blocks,
      [SL_COUNT_FAILED] = errors,
      [SL_COUNT_PRBS] = blocks * settings->carrier.prbs,
      [SL_COUNT_DELIVERED_BITS] = bits,
      [SL_COUNT_RATED_TRANSMISSIONS] = blocks,
      [SL_COUNT_GMI_BITS] = 1.1 * bits,
      [SL_COUNT_EMPIRICAL_BITS] = 1.2 * bits,
      [SL_COUNT_CAPACITY_BITS] = 1.5 * bits,
      [SL_COUNT_CELL] = user % SL_SITE_SECTORS,
      [SL_COUNT_X_M] = 200 * cos(user + drop),
      [SL_COUNT_Y_M] = 200 * sin(user + drop),
      [SL_COUNT_COUPLING_LOSS_DB] = 100 + user,
      [SL_COUNT_GEOMETRY_DB] = 15.0 - 4 * user,
  }};
  return tally;
}

static void append_timeseries(const SlTables *tables, const char *cells, const SlSettings *settings, GString *out) {
  for (uint32_t slot = 0; slot < settings->slots; slot++) {
    const uint32_t age = slot % settings->srs.period_slots;
    const SlTransmission transmission = {
        .slot = slot,
        .mcs = 20 - age / 10,
        .layers = 2,
        .transmission = 1,
        .ack = slot % 10 > 0,
        .delivered_bits = slot % 10 > 0 ? 50000 : 0,
        .csi_age_slots = age,
        .sinr_db = {20 + age / 20.0, 20 - age / 10.0},
    };
    sl_tables_append_transmission(tables, cells, &transmission, out);
  }
}

static void add_point(const SlTables *tables, const SlPoint *point, SlOverview *overview, SlComparison *comparison,
                      GString **texts) {
  const SlSettings *settings = &point->settings;
  g_autofree char *cells = sl_point_cells(point);
  SlTally *tallies = g_new(SlTally, settings->user_count);
  SlAccumulator *accumulator = sl_accumulator_new(settings);
  for (uint32_t drop = 0; drop < point->drops; drop++) {
    for (uint32_t user = 0; user < settings->user_count; user++)
      tallies[user] = made_up_tally(settings, drop, user);
    sl_accumulator_add_drop(accumulator, tallies);
    sl_tables_append_placements(cells, settings, drop, tallies, texts[SL_TABLE_PLACEMENTS]);
    sl_tables_append_drop(cells, settings, drop, tallies, texts[SL_TABLE_DROPS]);
  }
  if (point->timeseries)
    append_timeseries(tables, cells, settings, texts[SL_TABLE_TIMESERIES]);
  const SlSummary summary = sl_accumulator_summary(accumulator);
  sl_tables_append_summary(cells, &summary, texts[SL_TABLE_SUMMARY]);
  sl_tables_append_users(cells, accumulator, texts[SL_TABLE_USERS]);
  sl_overview_add(overview, point, &summary);
  sl_comparison_add(comparison, point, &summary, sl_accumulator_log(accumulator));
  sl_accumulator_free(accumulator);
  g_free(tallies);
}

Run run_new(const char *yaml) {
  const Run run = {fixture_scenario(yaml), g_dir_make_tmp("shapelink 'report'-XXXXXX", NULL), g_string_new(NULL),
                   SL_MODEL_REVISION};
  SlTables *tables = sl_tables_new(run.scenario);
  SlOverview *overview = sl_overview_new(run.scenario);
  g_autoptr(SlComparison) comparison = sl_comparison_new(run.scenario);
  GString *texts[SL_TABLES];
  for (SlTable table = 0; table < SL_TABLES; table++) {
    texts[table] = g_string_new(NULL);
    sl_tables_append_header(tables, table, texts[table]);
  }
  for (size_t index = 0; index < sl_scenario_point_count(run.scenario); index++) {
    SlPoint *point = sl_point_new(run.scenario, index);
    add_point(tables, point, overview, comparison, texts);
    sl_point_free(point);
  }
  g_autoptr(GArray) gains = sl_comparison_gains(comparison), thresholds = sl_comparison_thresholds(comparison);
  sl_tables_append_gains(tables, gains, texts[SL_TABLE_GAINS]);
  sl_tables_append_thresholds(tables, thresholds, texts[SL_TABLE_THRESHOLDS]);
  sl_overview_append(overview, gains, thresholds, run.table);
  for (SlTable table = 0; table < SL_TABLES; table++) {
    if (sl_tables_has(tables, table))
      run_write(&run, sl_table_file_name(table), texts[table]->str);
    g_string_free(texts[table], TRUE);
  }
  sl_overview_free(overview);
  sl_tables_free(tables);
  return run;
}

static void remove_tree(const char *path) {
  g_autoptr(GDir) listing = g_dir_open(path, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *child = g_build_filename(path, name, NULL);
    remove_tree(child);
  }
  g_remove(path);
}

void run_clear(Run *run) {
  remove_tree(run->folder);
  g_free(run->folder);
  g_string_free(run->table, TRUE);
  sl_scenario_free(run->scenario);
}

bool run_write_report(const Run *run, char **notice, GError **error) {
  g_autoptr(SlProvenance) provenance = sl_provenance_new(run->revision);
  g_autoptr(SlManifest) manifest = sl_manifest_open(run->folder, false);
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  const bool written = sl_report_write(run->scenario, provenance, manifest, warnings, error);
  *notice = warnings->len > 0 ? g_strdup(warnings->pdata[0]) : NULL;
  return written;
}

bool run_report(const Run *run) {
  g_autofree char *notice = NULL, *gnuplot = g_find_program_in_path("gnuplot");
  CHECK(run_write_report(run, &notice, NULL));
  CHECK_CONTAINS(notice ? notice : "no notice", gnuplot ? "no notice" : "not found");
  return gnuplot != NULL;
}

char *run_read(const Run *run, const char *name) {
  g_autofree char *path = g_build_filename(run->folder, name, NULL);
  char *text = NULL;
  return g_file_get_contents(path, &text, NULL, NULL) ? text : g_strdup("");
}

void run_write(const Run *run, const char *name, const char *text) {
  g_autofree char *path = g_build_filename(run->folder, name, NULL);
  CHECK(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0777, NULL));
}

bool run_has(const Run *run, const char *name) {
  g_autofree char *text = run_read(run, name);
  return *text != '\0';
}

size_t count_parts(const char *text, const char *part) {
  size_t count = 0;
  for (; (text = strstr(text, part)); text++)
    count++;
  return count;
}
