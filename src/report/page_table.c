/* A CSV file as tables that fit the page: a value shares a cell with its limits, and many columns make several tables.
 */
#include <math.h>

#include "report/html.h"
#include "report/measures.h"
#include "report/page.h"

enum { MOST_ROWS = 500, MOST_COLUMNS = 5, MOST_UNFOLDED_ROWS = 12 };

/* The summary's first table has these. */
static const char *const leading[] = {"throughput_mbps", "bler", "mean_mcs", "mean_layers", "drops", NULL};

typedef struct {
  GPtrArray *names;  /* of the columns, without those of limits */
  GPtrArray *labels; /* for each row, the cells that name it, as HTML */
  GArray *cells;     /* of SlEstimate, row by row */
  bool cut;
} Table;

static void table_clear(Table *table) {
  g_ptr_array_unref(table->names);
  g_ptr_array_unref(table->labels);
  g_array_unref(table->cells);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Table, table_clear)

static void add_name(Table *table, const char *name) {
  if (!g_str_has_suffix(name, "_low") && !g_str_has_suffix(name, "_high") &&
      !g_ptr_array_find_with_equal_func(table->names, name, g_str_equal, NULL))
    g_ptr_array_add(table->names, g_strdup(name));
}

/* Folders of different releases have different columns. */
static void read_names(const SlReportData *data, SlTable kind, Table *table) {
  for (const char *const *name = leading; kind == SL_TABLE_SUMMARY && *name; name++)
    add_name(table, *name);
  for (uint32_t i = 0; i < data->source_count; i++) {
    g_autoptr(SlCsvFile) csv = sl_source_open(&data->sources[i], kind);
    for (guint column = 0; csv && sl_csv_header(csv)[column]; column++)
      if (column >= data->dimension_count - (kind == SL_TABLE_THRESHOLDS))
        add_name(table, sl_csv_header(csv)[column]);
  }
}

/* NULL if the row is of no point. `number` is 0 if it has none. */
static char *label_cells(const SlReportData *data, const SlSource *source, const SlCsvFile *csv, SlTable kind,
                         size_t number) {
  g_autoptr(GString) html = g_string_new(NULL);
  if (number > 0)
    g_string_append_printf(html, "<td>%zu</td>", number);
  for (uint32_t i = 0; i < data->dimension_count; i++) {
    if (!sl_table_has_dimension(data, kind, i))
      continue;
    const SlLevel *level = sl_report_data_level(data, source, csv, kind, i);
    if (!level)
      return NULL;
    g_string_append(html, data->dimensions[i].numeric ? "<td>" : "<td class=\"text\">");
    if (i == 0)
      sl_html_scheme(html, level);
    sl_html_element(html, "", i == 0 ? "" : level->label, "</td>");
  }
  return g_strdup(html->str);
}

static void read_rows(const SlReportData *data, const SlSource *source, SlTable kind, Table *table) {
  g_autoptr(SlCsvFile) csv = sl_source_open(source, kind);
  guint index = 0; /* the rows of the summary are those of the data */
  while (index < data->rows->len && ((const SlSummaryRow *)data->rows->pdata[index])->source != source)
    index++;
  for (guint read = 0; csv && sl_csv_next(csv); read++, index++) {
    if (read == MAX(MOST_ROWS / data->source_count, 1)) {
      table->cut = true;
      return;
    }
    const bool numbered = kind == SL_TABLE_SUMMARY && index < data->rows->len;
    char *label =
        label_cells(data, source, csv, kind, numbered ? ((const SlSummaryRow *)data->rows->pdata[index])->number : 0);
    if (!label)
      continue;
    g_ptr_array_add(table->labels, label);
    for (guint column = 0; column < table->names->len; column++) {
      const SlEstimate cell = sl_csv_estimate(csv, table->names->pdata[column]);
      g_array_append_val(table->cells, cell);
    }
  }
}

static SlEstimate cell_at(const Table *table, guint row, guint column) {
  return g_array_index(table->cells, SlEstimate, row * table->names->len + column);
}

/* Those that are not empty throughout. */
static GArray *filled_columns(const Table *table) {
  GArray *columns = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint column = 0; column < table->names->len; column++) {
    guint row = 0;
    while (row < table->labels->len && isnan(cell_at(table, row, column).value))
      row++;
    if (row < table->labels->len)
      g_array_append_val(columns, column);
  }
  return columns;
}

/* Its words may go on lines of their own. */
static void append_heading(const char *open, const char *name, GString *out) {
  g_auto(GStrv) words = g_strsplit(name, "_", -1);
  g_string_append(out, open);
  for (char **word = words; *word; word++)
    sl_html_element(out, word > words ? "_<wbr>" : "", *word, "");
  g_string_append(out, "</th>");
}

static void append_part(const SlReportData *data, SlTable kind, const Table *table, const guint *columns, guint count,
                        GString *out) {
  g_string_append_printf(out, "<div class=\"table\"><table>\n<tr>%s", kind == SL_TABLE_SUMMARY ? "<th>Point</th>" : "");
  for (uint32_t i = 0; i < data->dimension_count; i++) {
    g_autofree char *heading = sl_dimension_heading(&data->dimensions[i]);
    if (sl_table_has_dimension(data, kind, i))
      append_heading(data->dimensions[i].numeric ? "<th>" : "<th class=\"text\">", heading, out);
  }
  for (guint i = 0; i < count; i++)
    append_heading("<th>", table->names->pdata[columns[i]], out);
  for (guint row = 0; row < table->labels->len; row++) {
    g_string_append_printf(out, "</tr>\n<tr>%s", (const char *)table->labels->pdata[row]);
    for (guint i = 0; i < count; i++) {
      sl_html_estimate(g_string_append(out, "<td>"), cell_at(table, row, columns[i]), "");
      g_string_append(out, "</td>");
    }
  }
  g_string_append(out, "</tr>\n</table></div>\n");
}

/* The parts after the first are folded, under the names of their columns. */
static void append_parts(const SlReportData *data, SlTable kind, const Table *table, const GArray *columns,
                         GString *out) {
  for (guint first = 0; first < columns->len; first += MOST_COLUMNS) {
    const guint *part = &g_array_index(columns, guint, first), count = MIN(columns->len - first, MOST_COLUMNS);
    for (guint i = 0; first > 0 && i < count; i++)
      sl_html_element(out, i == 0 ? "<details><summary>" : ", ", table->names->pdata[part[i]],
                      i + 1 == count ? "</summary>\n" : "");
    append_part(data, kind, table, part, count, out);
    g_string_append(out, first > 0 ? "</details>\n" : "");
  }
}

static void append_note(const SlPage *page, SlTable kind, bool cut, GString *out) {
  const SlReportData *data = page->data;
  g_string_append(out, cut ? "<p>The first rows, rounded, of" : "<p>Rounded from");
  sl_html_table_links(out, data, page->folder, kind);
  g_string_append_c(out, '.');
  for (uint32_t i = 0; kind != SL_TABLE_SUMMARY && i < data->source_count; i++) {
    const char *baseline = sl_scenario_baseline(data->sources[i].scenario);
    g_autoptr(SlCsvFile) gains = sl_source_open(&data->sources[i], SL_TABLE_GAINS);
    if (!gains)
      continue;
    sl_html_element(out, " A gain above 0 is better than ", baseline, "");
    sl_html_element(out, data->source_count > 1 ? " in " : "", data->source_count > 1 ? data->sources[i].label : "",
                    ".");
  }
  g_string_append(out, "</p>\n");
}

void sl_page_table(const SlPage *page, SlTable kind, GString *out) {
  static const char *const headings[SL_TABLES] = {[SL_TABLE_SUMMARY] = "Summary",
                                                  [SL_TABLE_THRESHOLDS] = "SNR at 10% and 1% BLER",
                                                  [SL_TABLE_GAINS] = "Gains at each point"};
  const SlReportData *data = page->data;
  g_auto(Table) table = {g_ptr_array_new_with_free_func(g_free), g_ptr_array_new_with_free_func(g_free),
                         g_array_new(FALSE, FALSE, sizeof(SlEstimate)), false};
  read_names(data, kind, &table);
  for (uint32_t i = 0; i < data->source_count; i++)
    read_rows(data, &data->sources[i], kind, &table);
  g_autoptr(GArray) columns = filled_columns(&table);
  if (columns->len == 0)
    return;
  /* Under link adaptation, where a BLER crosses 10% is a matter of chance. */
  const bool folded = kind == SL_TABLE_THRESHOLDS ? !sl_is_waterfall(data)
                                                  : kind == SL_TABLE_GAINS && table.labels->len > MOST_UNFOLDED_ROWS;
  g_string_append_printf(out, folded ? "<details class=\"section\"><summary><h2>%s</h2></summary>\n" : "<h2>%s</h2>\n",
                         headings[kind]);
  append_note(page, kind, table.cut, out);
  append_parts(data, kind, &table, columns, out);
  g_string_append(out, folded ? "</details>\n" : "");
}
