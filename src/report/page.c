#include "report/page.h"

#include <math.h>

#include "report/chart.h"
#include "results/csv_file.h"
#include "results/derived.h"
#include "results/text.h"

enum { MOST_ROWS = 500, DIGITS = 4 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
    "'unsafe-inline'\">\n"
    "<style>\n"
    "body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 74rem; margin: 2rem "
    "auto;"
    " padding: 0 1rem }\n"
    "h1 { margin: 0; overflow-wrap: anywhere }\n"
    "h2 { margin-top: 2rem; border-bottom: 1px solid #ddd }\n"
    "p, figcaption { color: #555 }\n"
    ".notice { color: inherit; background: #fff4d6; padding: .6rem 1rem; white-space: pre-wrap }\n"
    ".figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); gap: 2rem }\n"
    "figure { margin: 0; break-inside: avoid }\n"
    "img { width: 100% }\n"
    "figcaption { font-size: 13px }\n"
    ".table { overflow: auto; max-height: 36rem }\n"
    "table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .2rem .7rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #e8e8e8 }\n"
    "th { position: sticky; top: 0; background: #f2f2f2 }\n"
    "tr > :first-child { text-align: left }\n"
    "pre { background: #f6f6f6; padding: 1rem; overflow: auto }\n"
    "</style>\n";

static void append_element(GString *out, const char *open, const char *text, const char *close) {
  g_string_append(out, open);
  sl_text_append_html(out, text);
  g_string_append(out, close);
}

static void append_figure(const SlChart *chart, GHashTable *files, GString *out) {
  g_autofree char *svg_name = sl_chart_file(chart, "svg"), *pdf_name = sl_chart_file(chart, "pdf");
  const GString *svg = g_hash_table_lookup(files, svg_name);
  if (!svg)
    return;
  /* As an image, nothing in it can run or clash with another figure's ids. */
  g_autofree char *encoded = g_base64_encode((const guchar *)svg->str, svg->len);
  g_string_append_printf(out, "<figure><img alt=\"%s\" src=\"data:image/svg+xml;base64,%s\">\n", chart->name, encoded);
  append_element(out, "<figcaption>", chart->caption->str, "");
  append_element(out, " <code>", g_hash_table_contains(files, pdf_name) ? pdf_name : svg_name,
                 "</code></figcaption></figure>\n");
}

static void append_figures(const GPtrArray *charts, GHashTable *files, GString *out) {
  for (guint place = 0; place < charts->len;) {
    const char *section = ((const SlChart *)charts->pdata[place])->section;
    g_autoptr(GString) figures = g_string_new(NULL);
    for (; place < charts->len && g_str_equal(((const SlChart *)charts->pdata[place])->section, section); place++)
      append_figure(charts->pdata[place], files, figures);
    if (figures->len > 0)
      g_string_append_printf(out, "<h2>%s</h2>\n<div class=\"figures\">\n%s</div>\n", section, figures->str);
  }
}

/* `dimension` is NULL for a figure, which is rounded. */
static char *cell_html(const SlDimension *dimension, const char *text) {
  GString *html = g_string_new(NULL);
  if (dimension) {
    const SlLevel *level = g_hash_table_lookup(dimension->levels_by_text, text);
    sl_text_append_html(html, text);
    if (level && g_str_has_suffix(level->label, SL_BOUND_MARK) && level->bound_rows > 0)
      g_string_append(html, SL_BOUND_MARK);
  } else {
    const double value = sl_text_number(text);
    sl_text_append_number(html, fabs(value) >= 1000 ? round(value) : value, DIGITS);
  }
  return g_string_free(html, FALSE);
}

/* The first rows of a file, as HTML. thresholds.csv has no column for the SNR. Returns whether there are more. */
static bool read_rows(const SlReportData *data, SlCsvFile *csv, SlTable table, GPtrArray *rows) {
  const char *const *header = sl_csv_header(csv);
  while (rows->len < MOST_ROWS && sl_csv_next(csv)) {
    GPtrArray *row = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t column = 0, i = 0; header[column]; column++, i++) {
      i += table == SL_TABLE_THRESHOLDS && i < data->dimension_count &&
           g_str_equal(data->dimensions[i].key, SL_SNR_AXIS);
      g_ptr_array_add(row,
                      cell_html(i < data->dimension_count ? &data->dimensions[i] : NULL, sl_csv_cell(csv, column)));
    }
    g_ptr_array_add(rows, row);
  }
  return sl_csv_next(csv);
}

static const char *cell_at(const GPtrArray *rows, guint row, guint column) {
  return ((const GPtrArray *)rows->pdata[row])->pdata[column];
}

/* Columns that are empty throughout are left out, and so is a table with nothing but its labels. */
static void append_table(const SlReportData *data, SlTable table, const char *heading, GString *out) {
  g_autoptr(SlCsvFile) csv = sl_csv_open(data->folder, table, NULL);
  if (!csv)
    return;
  g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  const bool more = read_rows(data, csv, table, rows);
  const char *const *header = sl_csv_header(csv);
  g_autoptr(GArray) shown = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint column = 0; header[column]; column++) {
    guint row = 0;
    while (row < rows->len && *cell_at(rows, row, column) == '\0')
      row++;
    if (row < rows->len)
      g_array_append_val(shown, column);
  }
  if (shown->len < data->dimension_count)
    return;

  g_string_append_printf(out, "<h2>%s</h2>\n<div class=\"table\"><table>\n<tr>", heading);
  for (guint i = 0; i < shown->len; i++)
    append_element(out, "<th>", header[g_array_index(shown, guint, i)], "</th>");
  for (guint row = 0; row < rows->len; row++) {
    g_string_append(out, "</tr>\n<tr>");
    for (guint i = 0; i < shown->len; i++)
      g_string_append_printf(out, "<td>%s</td>", cell_at(rows, row, g_array_index(shown, guint, i)));
  }
  g_string_append_printf(out, "</tr>\n</table></div>\n<p>%s of <code>%s</code>, rounded.</p>\n",
                         more ? "The first rows" : "The rows", sl_table_file_name(table));
}

void sl_page_append(const SlReportData *data, const GPtrArray *charts, GHashTable *files, const char *notice,
                    GString *out) {
  g_string_append(out, head);
  append_element(out, "<title>", sl_scenario_name(data->scenario), " · shapelink</title>\n");
  append_element(out, "<h1>", sl_scenario_name(data->scenario), "</h1>\n");
  const size_t points = sl_scenario_point_count(data->scenario);
  g_string_append_printf(out, "<p>%zu point%s. Intervals are 95%%, taken across independent drops.</p>\n", points,
                         points == 1 ? "" : "s");
  if (data->rows->len < points)
    g_string_append_printf(out, "<p class=\"notice\">The run is unfinished: %u of them have results.</p>\n",
                           data->rows->len);
  g_autofree char *caveat = sl_provenance_caveat(data->provenance);
  if (caveat)
    append_element(out, "<p class=\"notice\">", caveat, "</p>\n");
  if (data->provenance->builds->len > 1)
    g_string_append(out, "<p class=\"notice\">The drops come from several builds, which are listed below.</p>\n");
  if (notice)
    append_element(out, "<p class=\"notice\">", notice, "</p>\n");

  append_figures(charts, files, out);
  if (sl_axis_find(sl_scenario_axes(data->scenario), SL_SNR_AXIS) >= 0) /* or the file is the user's */
    append_table(data, SL_TABLE_THRESHOLDS, "SNR at 10% and 1% BLER", out);
  append_table(data, SL_TABLE_SUMMARY, "Summary", out);
  g_autofree char *builds = sl_provenance_to_text(data->provenance);
  append_element(out, SL_PROVENANCE_HEADING "\n<pre>", builds, "</pre>\n");
  g_autofree char *resolved = sl_scenario_to_yaml(data->scenario);
  g_autofree char *yaml = sl_provenance_label_scenario(data->provenance, resolved);
  append_element(out, "<h2>Scenario</h2>\n<pre>", yaml, "</pre>\n</html>\n");
}
