#include "report/html.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report/pen.h"
#include "results/text.h"

enum { MOST_DECIMALS = 9 };

void sl_html_element(GString *out, const char *open, const char *text, const char *close) {
  g_string_append(out, open);
  sl_text_append_html(out, text);
  g_string_append(out, close);
}

void sl_html_scheme(GString *out, const SlLevel *scheme) {
  if (scheme->place < SL_MOST_SCHEMES_DRAWN)
    g_string_append_printf(out, "<i style=\"background:#%06x\"></i>", sl_pen_rgb(sl_pen(scheme->place)));
  sl_text_append_html(out, scheme->label);
}

static int decimals_for(double value, int digits) {
  return value == 0 ? 0 : (int)fmin(fmax(digits - 1 - floor(log10(fabs(value))), 0), MOST_DECIMALS);
}

/* Enough to give the interval's width two digits, and without an interval the value three. */
static int count_decimals(SlEstimate estimate) {
  const double low = fmin(estimate.low, estimate.value), high = fmax(estimate.high, estimate.value);
  if (high > low)
    return MIN(decimals_for(high - low, 2), decimals_for(fmax(fabs(low), fabs(high)), 4));
  return estimate.value == floor(estimate.value) ? 0 : decimals_for(estimate.value, 3);
}

static void append_number(GString *out, double value, int decimals) {
  char format[8], text[G_ASCII_DTOSTR_BUF_SIZE];
  g_snprintf(format, sizeof format, "%%.%df", value == 0 ? 0 : decimals);
  g_ascii_formatd(text, sizeof text, format, fabs(value));
  g_string_append_printf(out, "%s%s", value < 0 && strpbrk(text, "123456789") ? "−" : "", isnan(value) ? "?" : text);
}

void sl_html_estimate(GString *out, SlEstimate estimate, const char *unit) {
  if (isnan(estimate.value))
    return;
  const int decimals = count_decimals(estimate);
  append_number(g_string_append(out, "<strong>"), estimate.value, decimals);
  g_string_append_printf(out, "%s</strong>", unit);
  if (isnan(estimate.low) && isnan(estimate.high))
    return;
  append_number(g_string_append(out, " <span>("), estimate.low, decimals);
  append_number(g_string_append(out, " to "), estimate.high, decimals);
  g_string_append(out, ")</span>");
}

static char **path_parts(const char *folder) {
  char *real = realpath(folder, NULL);
  char **parts = g_strsplit(real ? real + 1 : "", "/", -1);
  free(real);
  return parts;
}

/* Relative, so that the folders can be moved together. */
static void append_way(GString *out, const char *from, const char *to) {
  g_auto(GStrv) start = path_parts(from), end = path_parts(to);
  guint shared = 0;
  while (start[shared] && end[shared] && g_str_equal(start[shared], end[shared]))
    shared++;
  for (guint i = shared; start[i]; i++)
    g_string_append(out, "../");
  for (guint i = shared; end[i]; i++)
    g_string_append_c(g_string_append_uri_escaped(out, end[i], NULL, FALSE), '/');
}

void sl_html_table_links(GString *out, const SlReportData *data, const char *folder, SlTable table) {
  for (uint32_t i = 0; i < data->source_count; i++) {
    const SlSource *source = &data->sources[i];
    g_autoptr(SlCsvFile) csv = sl_source_open(source, table);
    if (!csv)
      continue;
    append_way(g_string_append(out, " <a href=\""), folder, source->folder);
    g_string_append_printf(out, "%s\">", sl_table_file_name(table));
    if (data->source_count > 1)
      sl_html_element(out, "", source->label, "/");
    g_string_append_printf(out, "%s</a>", sl_table_file_name(table));
  }
}
