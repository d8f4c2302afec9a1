#include <string.h>

#include "api/row.h"
#include "base/error.h"
#include "campaign/campaign.h"
#include "campaign/threads.h"
#include "config.h"
#include "input/number.h"
#include "input/text.h"
#include "results/caveats.h"

typedef struct {
  char **columns;
  GPtrArray *rows;
} Results;

enum { SUMMARY, USERS, GAINS, THRESHOLDS, RESULTS };
static const struct {
  const char *name;
  SlTable table;
} offered[RESULTS] = {{"summary", SL_TABLE_SUMMARY},
                      {"users", SL_TABLE_USERS},
                      {"gains", SL_TABLE_GAINS},
                      {"thresholds", SL_TABLE_THRESHOLDS}};

struct ShapelinkSimulation {
  GBytes *text;
  char *file, *folder;
  GPtrArray *overrides; /* KEY=VALUE */
  uint32_t threads;
  char *error, *warnings;
  bool running;
  Results results[RESULTS];
};

const char *shapelink_version(void) {
  return PACKAGE_VERSION;
}

/* Takes the error, which is NULL for success. */
static ShapelinkStatus conclude(ShapelinkSimulation *simulation, GError *error) {
  g_clear_pointer(&simulation->error, g_free);
  if (!error)
    return SHAPELINK_OK;
  const bool bad_input = g_error_matches(error, SL_ERROR, SL_ERROR_INPUT);
  simulation->error = g_strdup(error->message);
  g_error_free(error);
  return bad_input ? SHAPELINK_BAD_INPUT : SHAPELINK_FAILED;
}

static ShapelinkStatus refuse(ShapelinkSimulation *simulation, const char *cause) {
  return conclude(simulation, g_error_new_literal(SL_ERROR, SL_ERROR_INPUT, cause));
}

/* Takes the text. The folder is made absolute, since the caller may change the working one before the run. */
static ShapelinkStatus load(ShapelinkSimulation *simulation, GBytes *text, const char *file) {
  g_autofree char *folder = g_path_get_dirname(file);
  g_bytes_unref(simulation->text);
  g_free(simulation->file);
  g_free(simulation->folder);
  simulation->text = text;
  simulation->file = g_strdup(file);
  simulation->folder = g_canonicalize_filename(folder, NULL);
  g_ptr_array_set_size(simulation->overrides, 0);
  return conclude(simulation, NULL);
}

ShapelinkSimulation *shapelink_new(void) {
  ShapelinkSimulation *simulation = g_new0(ShapelinkSimulation, 1);
  simulation->overrides = g_ptr_array_new_with_free_func(g_free);
  for (size_t i = 0; i < RESULTS; i++)
    simulation->results[i].rows = g_ptr_array_new_with_free_func(g_free);
  shapelink_load_string(simulation, "{}");
  return simulation;
}

static void clear_results(ShapelinkSimulation *simulation) {
  for (size_t i = 0; i < RESULTS; i++) {
    g_ptr_array_set_size(simulation->results[i].rows, 0);
    g_clear_pointer(&simulation->results[i].columns, g_strfreev);
  }
}

void shapelink_free(ShapelinkSimulation *simulation) {
  if (!simulation)
    return;
  clear_results(simulation);
  for (size_t i = 0; i < RESULTS; i++)
    g_ptr_array_unref(simulation->results[i].rows);
  g_ptr_array_unref(simulation->overrides);
  g_bytes_unref(simulation->text);
  g_free(simulation->file);
  g_free(simulation->folder);
  g_free(simulation->error);
  g_free(simulation->warnings);
  g_free(simulation);
}

const char *shapelink_error(const ShapelinkSimulation *simulation) {
  return simulation->error ? simulation->error : "";
}

const char *shapelink_warnings(const ShapelinkSimulation *simulation) {
  return simulation->warnings ? simulation->warnings : "";
}

ShapelinkStatus shapelink_load_file(ShapelinkSimulation *simulation, const char *path) {
  if (!path)
    return refuse(simulation, "the scenario's path is NULL");
  GError *error = NULL;
  GBytes *text = sl_text_read(path, &error);
  g_prefix_error(&error, "%s: ", path);
  return text ? load(simulation, text, path) : conclude(simulation, error);
}

ShapelinkStatus shapelink_load_string(ShapelinkSimulation *simulation, const char *yaml) {
  if (!yaml)
    return refuse(simulation, "the scenario's text is NULL");
  return load(simulation, g_bytes_new(yaml, strlen(yaml)), "scenario");
}

ShapelinkStatus shapelink_set(ShapelinkSimulation *simulation, const char *key, const char *yaml_value) {
  if (!key || !*key || strchr(key, '='))
    return refuse(simulation, "a key must be a name such as channel.snr_db, with its value given apart");
  g_autofree char *start = g_strconcat(key, "=", NULL);
  for (guint i = simulation->overrides->len; i-- > 0;)
    if (g_ascii_strncasecmp(simulation->overrides->pdata[i], start, strlen(start)) == 0)
      g_ptr_array_remove_index(simulation->overrides, i);
  if (yaml_value)
    g_ptr_array_add(simulation->overrides, g_strconcat(start, yaml_value, NULL));
  return conclude(simulation, NULL);
}

ShapelinkStatus shapelink_set_number(ShapelinkSimulation *simulation, const char *key, double value) {
  return shapelink_set(simulation, key, sl_digits(value).text);
}

ShapelinkStatus shapelink_set_threads(ShapelinkSimulation *simulation, unsigned threads) {
  if (threads > SL_MAX_THREADS)
    return conclude(simulation,
                    g_error_new(SL_ERROR, SL_ERROR_INPUT, "there can be at most %d threads", SL_MAX_THREADS));
  simulation->threads = threads;
  return conclude(simulation, NULL);
}

/* `last_override` may be NULL. */
static SlScenario *read_scenario(ShapelinkSimulation *simulation, const char *last_override, GError **error) {
  const guint count = simulation->overrides->len;
  g_autofree const char **overrides = g_new0(const char *, count + 2);
  for (guint i = 0; i < count; i++)
    overrides[i] = simulation->overrides->pdata[i];
  overrides[count] = last_override;
  SlScenario *scenario = sl_scenario_read(simulation->text, simulation->file, simulation->folder, overrides, error);
  GString *warnings = g_string_new(NULL);
  for (size_t i = 0; scenario && sl_scenario_warnings(scenario)[i]; i++)
    g_string_append_printf(warnings, "%s%s", i ? "\n" : "", sl_scenario_warnings(scenario)[i]);
  g_free(simulation->warnings);
  simulation->warnings = g_string_free(warnings, FALSE);
  return scenario;
}

ShapelinkStatus shapelink_check(ShapelinkSimulation *simulation) {
  GError *error = NULL;
  sl_scenario_free(read_scenario(simulation, NULL, &error));
  return conclude(simulation, error);
}

typedef struct {
  ShapelinkSimulation *simulation;
  SlTables *tables;
  SlComparison *comparison;
  SlCaveats *caveats;
  ShapelinkCallback callback;
  void *context;
  char **series_columns;
  GString *text;
  bool stopped;
} Run;

static bool pass_transmission(void *context, const SlPoint *point, const SlTransmission *transmission, GError **error) {
  Run *run = context;
  sl_tables_append_transmission(run->tables, "", transmission, g_string_truncate(run->text, 0));
  g_autofree ShapelinkRow *row = sl_row_new(run->series_columns, point, run->text->str);
  run->stopped = run->callback(row, run->context) != 0;
  if (run->stopped)
    g_set_error_literal(error, SL_ERROR, SL_ERROR_FAILURE, "the callback stopped the run");
  return !run->stopped;
}

static void keep_rows(Results *results, const SlPoint *point, const char *lines) {
  for (const char *line = lines; *line; line = strchr(line, '\n') + 1)
    g_ptr_array_add(results->rows, sl_row_new(results->columns, point, line));
}

static bool keep_point(void *context, const SlPoint *point, const SlAccumulator *accumulator,
                       GError **error G_GNUC_UNUSED) {
  Run *run = context;
  const SlSummary summary = sl_accumulator_summary(accumulator);
  sl_tables_append_summary("", &summary, g_string_truncate(run->text, 0));
  keep_rows(&run->simulation->results[SUMMARY], point, run->text->str);
  sl_tables_append_users("", accumulator, g_string_truncate(run->text, 0));
  keep_rows(&run->simulation->results[USERS], point, run->text->str);
  sl_comparison_add(run->comparison, point, &summary, sl_accumulator_log(accumulator));
  sl_caveats_add(run->caveats, point, &summary);
  return true;
}

static void add_warning(ShapelinkSimulation *simulation, const char *line) {
  g_autofree char *earlier = simulation->warnings;
  simulation->warnings = g_strconcat(earlier, *earlier ? "\n" : "", line, NULL);
}

static void keep_comparison(const Run *run) {
  Results *results = run->simulation->results;
  g_autoptr(GArray) gains = sl_comparison_gains(run->comparison),
                    thresholds = sl_comparison_thresholds(run->comparison);
  sl_tables_append_gains(run->tables, gains, g_string_truncate(run->text, 0));
  sl_rows_parse(results[GAINS].columns, run->text, results[GAINS].rows);
  sl_tables_append_thresholds(run->tables, thresholds, g_string_truncate(run->text, 0));
  sl_rows_parse(results[THRESHOLDS].columns, run->text, results[THRESHOLDS].rows);
  sl_caveats_add_gains(run->caveats, gains);
  g_auto(GStrv) lines = sl_caveats_lines(run->caveats);
  for (char **line = lines; *line; line++)
    add_warning(run->simulation, *line);
}

static void simulate(Run *run, const SlScenario *scenario, GError **error) {
  ShapelinkSimulation *simulation = run->simulation;
  SlThreads threads;
  if (!sl_threads_choose(scenario, simulation->threads, 1, &threads, error))
    return;
  if (threads.notice)
    add_warning(simulation, threads.notice);
  g_free(threads.notice);
  run->comparison = sl_comparison_new(scenario);
  run->caveats = sl_caveats_new(scenario);
  run->tables = sl_tables_new(scenario);
  run->text = g_string_new(NULL);
  run->series_columns = sl_row_columns(run->tables, SL_TABLE_TIMESERIES);
  for (size_t i = 0; i < RESULTS; i++)
    simulation->results[i].columns = sl_row_columns(run->tables, offered[i].table);
  const SlSink sink = {
      .transmission = run->callback ? pass_transmission : NULL, .end_point = keep_point, .context = run};
  simulation->running = true;
  if (sl_campaign_run(&(SlCampaign){.scenario = scenario, .threads = threads.count, .sink = sink}, NULL, error))
    keep_comparison(run);
  simulation->running = false;
  sl_caveats_free(run->caveats);
  sl_comparison_free(run->comparison);
  g_strfreev(run->series_columns);
  g_string_free(run->text, TRUE);
  sl_tables_free(run->tables);
}

ShapelinkStatus shapelink_run(ShapelinkSimulation *simulation, ShapelinkCallback on_transmission, void *context) {
  if (simulation->running)
    return refuse(simulation, "a callback cannot run the simulation that called it");
  clear_results(simulation);
  GError *error = NULL;
  Run run = {.simulation = simulation, .callback = on_transmission, .context = context};
  SlScenario *scenario = read_scenario(simulation, on_transmission ? "output.timeseries=true" : NULL, &error);
  if (scenario)
    simulate(&run, scenario, &error);
  sl_scenario_free(scenario);
  const ShapelinkStatus status = conclude(simulation, error);
  return run.stopped ? SHAPELINK_STOPPED : status;
}

static const GPtrArray *find_rows(const ShapelinkSimulation *simulation, const char *table) {
  for (size_t i = 0; i < RESULTS; i++)
    if (g_strcmp0(table, offered[i].name) == 0)
      return simulation->results[i].rows;
  return NULL;
}

size_t shapelink_result_count(const ShapelinkSimulation *simulation, const char *table) {
  const GPtrArray *rows = find_rows(simulation, table);
  return rows ? rows->len : 0;
}

const ShapelinkRow *shapelink_result(const ShapelinkSimulation *simulation, const char *table, size_t index) {
  const GPtrArray *rows = find_rows(simulation, table);
  return rows && index < rows->len ? rows->pdata[index] : NULL;
}
