#include "report/report_data.h"

#include <math.h>

#include "base/error.h"
#include "results/derived.h"
#include "sim/derived.h"

SlCsvFile *sl_source_open(const SlSource *source, SlTable table) {
  if ((table == SL_TABLE_THRESHOLDS && sl_axis_find(sl_scenario_axes(source->scenario), SL_SNR_AXIS) < 0) ||
      (table == SL_TABLE_GAINS && !sl_scenario_baseline(source->scenario)))
    return NULL;
  return sl_csv_open(source->folder, table, NULL);
}

/* Sources may list their axes in different orders. */
static const char *cell_of(const SlReportData *data, const SlSource *source, const SlCsvFile *csv, SlTable table,
                           uint32_t dimension) {
  const char *const *axes = sl_scenario_axes(source->scenario);
  const int column = 1 + sl_axis_find(axes, data->dimensions[dimension].key);
  const int missing = table == SL_TABLE_THRESHOLDS ? 1 + sl_axis_find(axes, SL_SNR_AXIS) : G_MAXINT;
  return column == missing ? NULL : sl_csv_cell(csv, (size_t)(column - (column > missing)));
}

static char *scheme_key(const SlReportData *data, const SlSource *source, const char *scheme) {
  return g_strdup_printf("%td:%s", source - data->sources, scheme);
}

const SlLevel *sl_report_data_level(const SlReportData *data, const SlSource *source, const SlCsvFile *csv,
                                    SlTable table, uint32_t dimension) {
  g_autofree char *scheme = dimension == 0 ? scheme_key(data, source, sl_csv_cell(csv, 0)) : NULL;
  const char *text = scheme ? scheme : cell_of(data, source, csv, table, dimension);
  return text ? g_hash_table_lookup(data->dimensions[dimension].levels_by_text, text) : NULL;
}

static SlLevel *scheme_level(SlReportData *data, const SlSource *source, const char *scheme) {
  const bool unnamed = !sl_scenario_baseline(source->scenario) && g_str_equal(scheme, "default");
  g_autofree char *key = scheme_key(data, source, scheme), *both = NULL;
  if (data->source_count > 1)
    both = g_strconcat(source->label, unnamed ? NULL : ": ", scheme, NULL);
  return sl_dimension_level(&data->dimensions[0], key, both ? both : scheme);
}

static void describe_row(SlSummaryRow *row, const SlPoint *point) {
  const SlSettings *settings = &point->settings;
  row->users = settings->user_count;
  row->network = sl_is_network(settings);
  row->timeseries = point->timeseries && settings->slots > 1;
  row->fixed_mcs = row->full_buffer = true;
  bool steered = settings->olla.step_db > 0 && settings->slots > 1;
  for (uint32_t user = 0; user < settings->user_count; user++) {
    const bool adaptive = settings->users[user].mcs.index == SL_MCS_ADAPTIVE;
    steered &= adaptive;
    row->fixed_mcs &= !adaptive;
    row->full_buffer &= settings->users[user].traffic.model == SL_TRAFFIC_FULL_BUFFER;
  }
  row->bler_target = steered ? settings->olla.target_bler : (double)NAN;
}

static SlSummaryRow *add_row(SlReportData *data, const SlSource *source, const SlCsvFile *csv, const SlPoint *point) {
  SlSummaryRow *row = g_malloc(sizeof *row + data->dimension_count * sizeof *row->level);
  row->source = source;
  row->summary = sl_csv_summary(csv);
  describe_row(row, point);
  for (SlMeasure measure = 0; measure < SL_MEASURES; measure++)
    row->measures[measure] = (SlEstimate){NAN, NAN, NAN};
  const bool bound = sl_settings_give_bound(&point->settings);
  for (uint32_t i = 0; i < data->dimension_count; i++) {
    const char *text = cell_of(data, source, csv, SL_TABLE_SUMMARY, i);
    SlLevel *level = i == 0 ? scheme_level(data, source, text) : sl_dimension_level(&data->dimensions[i], text, text);
    level->rows++;
    level->bound_rows += bound;
    row->level[i] = level;
  }
  g_ptr_array_add(data->rows, row);
  return row;
}

/* A run that was cut short lacks points, but those that it has are in order. */
static bool read_summary(SlReportData *data, const SlSource *source, size_t first_number, GError **error) {
  g_autoptr(SlCsvFile) csv = sl_csv_open(source->folder, SL_TABLE_SUMMARY, error);
  if (!csv)
    return false;
  if (!g_strv_contains(sl_csv_header(csv), sl_column_name(SL_COLUMN_THROUGHPUT_MBPS))) {
    sl_csv_fail(csv, "this is not the header of a summary", error);
    return false;
  }
  bool pending = sl_csv_next(csv);
  for (size_t index = 0; pending && index < sl_scenario_point_count(source->scenario); index++) {
    g_autoptr(SlPoint) point = sl_point_new(source->scenario, index);
    if (!sl_csv_at_point(csv, point))
      continue;
    SlSummaryRow *row = add_row(data, source, csv, point);
    row->point = index;
    row->number = first_number + index;
    pending = sl_csv_next(csv);
  }
  if (pending)
    sl_csv_fail(csv, "this row is not a point of the scenario, or is out of order", error);
  return !pending;
}

/* The mark goes on the first dimension that explains it: a scheme, or else the value of an axis. */
static void mark_bounds(SlReportData *data) {
  size_t marked_rows = 0, bound_rows = 0;
  for (uint32_t i = 0; i < data->dimension_count && (i == 0 || marked_rows < bound_rows); i++) {
    const GPtrArray *levels = data->dimensions[i].levels;
    for (guint place = 0; place < levels->len; place++) {
      SlLevel *level = levels->pdata[place];
      bound_rows += i == 0 ? level->bound_rows : 0;
      if (level->bound_rows < level->rows)
        continue;
      g_autofree char *plain = level->label;
      level->label = g_strconcat(plain, SL_BOUND_MARK, NULL);
      marked_rows += i == 0 ? level->rows : 0;
    }
  }
}

static bool check_sweeps_too(const SlSource *one, const SlSource *other, GError **error) {
  for (const char *const *axis = sl_scenario_axes(one->scenario); *axis; axis++)
    if (sl_axis_find(sl_scenario_axes(other->scenario), *axis) < 0)
      return sl_refuse(error,
                       "%s sweeps %s and %s does not, so they cannot be overlaid. Their values may differ, and a sweep "
                       "of one value will do.",
                       one->folder, *axis, other->folder);
  return true;
}

SlReportData *sl_report_data_read(const SlSource *sources, uint32_t count, GError **error) {
  for (uint32_t i = 1; i < count; i++)
    if (!check_sweeps_too(sources, &sources[i], error) || !check_sweeps_too(&sources[i], sources, error))
      return NULL;
  const char *const *axes = sl_scenario_axes(sources->scenario);
  uint32_t dimensions = 1;
  while (axes[dimensions - 1])
    dimensions++;
  g_autoptr(SlReportData) data = g_malloc(sizeof *data + dimensions * sizeof(SlDimension));
  *data = (SlReportData){sources, count, g_ptr_array_new_with_free_func(g_free),
                         (uint32_t)(1 + sl_axis_find(axes, SL_SNR_AXIS)), dimensions};
  for (uint32_t i = 0; i < dimensions; i++)
    sl_dimension_init(&data->dimensions[i], i == 0 ? "scheme" : axes[i - 1]);
  size_t number = 1;
  for (uint32_t i = 0; i < count; number += sl_scenario_point_count(sources[i++].scenario))
    if (!read_summary(data, &sources[i], number, error))
      return NULL;
  for (uint32_t i = 1; i < dimensions; i++)
    sl_dimension_sort(&data->dimensions[i]);
  mark_bounds(data);
  return g_steal_pointer(&data);
}

void sl_report_data_free(SlReportData *data) {
  for (uint32_t i = 0; i < data->dimension_count; i++)
    sl_dimension_clear(&data->dimensions[i]);
  g_ptr_array_unref(data->rows);
  g_free(data);
}

bool sl_row_reader_seek(SlRowReader *reader, const SlSummaryRow *row) {
  if (reader->source != row->source) {
    sl_csv_close(reader->csv);
    reader->csv = sl_source_open(row->source, reader->table);
    reader->source = row->source;
  }
  sl_point_free(reader->point);
  reader->point = sl_point_new(row->source->scenario, row->point);
  if (reader->csv)
    sl_csv_seek_point(reader->csv, reader->point);
  return reader->csv && sl_csv_at_point(reader->csv, reader->point);
}

bool sl_row_reader_next(SlRowReader *reader) {
  return sl_csv_next(reader->csv) && sl_csv_at_point(reader->csv, reader->point);
}

void sl_row_reader_clear(SlRowReader *reader) {
  sl_point_free(reader->point);
  sl_csv_close(reader->csv);
}
