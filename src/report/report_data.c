#include "report/report_data.h"

#include <math.h>

#include "results/csv_file.h"
#include "results/derived.h"
#include "results/text.h"

enum { LABEL_CHARACTERS = 48 };

typedef struct {
  const char *word, *shown;
} Spelling;

static const Spelling units[] = {
    {"db", "dB"}, {"dbm", "dBm"},     {"hz", "Hz"},       {"khz", "kHz"},     {"ghz", "GHz"},
    {"ns", "ns"}, {"ms", "ms"},       {"slots", "slots"}, {"mbps", "Mbit/s"}, {"bytes", "bytes"},
    {"m", "m"},   {"deg", "degrees"}, {NULL, NULL},
};
static const Spelling words[] = {
    {"snr", "SNR"},   {"srs", "SRS"},    {"cqi", "CQI"},         {"mcs", "MCS"},   {"harq", "HARQ"}, {"olla", "OLLA"},
    {"bler", "BLER"}, {"qam", "QAM"},    {"tdd", "TDD"},         {"prbs", "PRBs"}, {"tx", "Tx"},     {"rx", "Rx"},
    {"nu", "ν"},      {"dmrs", "DM-RS"}, {"doppler", "Doppler"}, {NULL, NULL},
};

static const char *spell(const Spelling *spellings, const char *word) {
  while (spellings->word && !g_str_equal(spellings->word, word))
    spellings++;
  return spellings->shown;
}

/* Keys name their units, so "srs.period_slots" gives "SRS period" in "slots". */
static void name_dimension(SlDimension *dimension) {
  static const char *const evident_sections[] = {"channel", "link", "carrier", "network", NULL};
  g_auto(GStrv) parts = g_strsplit_set(dimension->key, "._", -1);
  const guint first = g_strv_contains(evident_sections, parts[0]) && parts[1] && !g_str_equal(parts[1], "model");
  guint end = g_strv_length(parts);
  if (end > first + 1)
    dimension->unit = spell(units, parts[end - 1]);
  end -= dimension->unit != NULL;

  GString *name = g_string_new(NULL);
  for (guint part = first; part < end; part++) {
    const char *shown = spell(words, parts[part]);
    g_string_append_printf(name, "%s%s", part > first ? " " : "", shown ? shown : parts[part]);
  }
  dimension->name = g_string_free(name, FALSE);
}

static void level_free(void *level) {
  g_free(((SlLevel *)level)->label);
  g_free(level);
}

static SlReportData *data_new(const SlScenario *scenario, const char *folder) {
  const char *const *axes = sl_scenario_axes(scenario);
  uint32_t count = 1;
  while (axes[count - 1])
    count++;
  SlReportData *data = g_malloc0(sizeof *data + count * sizeof(SlDimension));
  data->scenario = scenario;
  data->folder = folder;
  data->rows = g_ptr_array_new_with_free_func(g_free);
  data->dimension_count = count;
  for (uint32_t i = 0; i < count; i++) {
    SlDimension *dimension = &data->dimensions[i];
    dimension->key = i == 0 ? "scheme" : axes[i - 1];
    dimension->levels = g_ptr_array_new_with_free_func(level_free);
    dimension->levels_by_text = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    name_dimension(dimension);
  }
  return data;
}

void sl_report_data_free(SlReportData *data) {
  for (uint32_t i = 0; i < data->dimension_count; i++) {
    g_hash_table_unref(data->dimensions[i].levels_by_text);
    g_ptr_array_unref(data->dimensions[i].levels);
    g_free(data->dimensions[i].name);
  }
  g_ptr_array_unref(data->rows);
  g_free(data);
}

static const SlLevel *count_level(SlDimension *dimension, const char *text, bool bound) {
  SlLevel *level = g_hash_table_lookup(dimension->levels_by_text, text);
  if (!level) {
    level = g_new0(SlLevel, 1);
    level->label = sl_text_printable(text, LABEL_CHARACTERS);
    level->number = sl_text_number(text);
    level->place = dimension->levels->len;
    g_ptr_array_add(dimension->levels, level);
    g_hash_table_insert(dimension->levels_by_text, g_strdup(text), level);
  }
  level->rows++;
  level->bound_rows += bound;
  return level;
}

static void add_row(SlReportData *data, const SlCsvFile *csv, size_t index, const SlPoint *point) {
  SlSummaryRow *row = g_malloc(sizeof *row + data->dimension_count * sizeof *row->level);
  row->point = index;
  row->users = point->settings.user_count;
  row->network = point->settings.network.deployment.sites > 0;
  row->timeseries = point->timeseries && point->settings.slots > 1;
  row->summary = sl_csv_summary(csv);
  const bool bound = sl_settings_give_bound(&point->settings);
  for (uint32_t i = 0; i < data->dimension_count; i++)
    row->level[i] = count_level(&data->dimensions[i], sl_csv_cell(csv, i), bound);
  g_ptr_array_add(data->rows, row);
}

/* A run that was cut short lacks points, but those that it has are in order. */
static bool match_row(SlReportData *data, const SlCsvFile *csv, size_t *index) {
  bool found = false;
  for (; !found && *index < sl_scenario_point_count(data->scenario); ++*index) {
    SlPoint *point = sl_point_new(data->scenario, *index);
    found = sl_csv_at_point(csv, point);
    if (found)
      add_row(data, csv, *index, point);
    sl_point_free(point);
  }
  return found;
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

SlReportData *sl_report_data_read(const SlScenario *scenario, const SlProvenance *provenance, const char *folder,
                                  GError **error) {
  g_autoptr(SlCsvFile) csv = sl_csv_open(folder, SL_TABLE_SUMMARY, error);
  if (!csv)
    return NULL;
  if (!g_strv_contains(sl_csv_header(csv), sl_column_name(SL_COLUMN_THROUGHPUT_MBPS))) {
    sl_csv_fail(csv, "this is not the header of a summary", error);
    return NULL;
  }
  SlReportData *data = data_new(scenario, folder);
  data->provenance = provenance;
  for (size_t index = 0; sl_csv_next(csv);) {
    if (!match_row(data, csv, &index)) {
      sl_csv_fail(csv, "this row is not a point of the scenario, or is out of order", error);
      sl_report_data_free(data);
      return NULL;
    }
  }
  mark_bounds(data);
  return data;
}

static bool is_fixed(SlFreeAxes axes, uint32_t dimension) {
  return dimension > 0 && dimension != axes.x && dimension != axes.second;
}

bool sl_report_data_agree(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *a, const SlSummaryRow *b) {
  for (uint32_t i = 0; i < data->dimension_count; i++)
    if (is_fixed(axes, i) && a->level[i] != b->level[i])
      return false;
  return true;
}

GPtrArray *sl_report_data_slices(const SlReportData *data, SlFreeAxes axes, bool (*wanted)(const SlSummaryRow *row)) {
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

void sl_dimension_describe(const SlDimension *dimension, const SlLevel *level, GString *out) {
  g_string_append_printf(out, "%s%s %s", out->len > 0 ? ", " : "", dimension->name, level->label);
  if (dimension->unit && !isnan(level->number))
    g_string_append_printf(out, " %s", dimension->unit);
}

char *sl_report_data_describe(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *row) {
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
