#include "results/csv_file.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "results/text.h"

struct SlCsvFile {
  char *path;
  FILE *file;
  size_t line, lines_read; /* the first of the current row, and all so far */
  GString *text;           /* the row's cells, each ending with a 0 */
  GArray *starts;          /* of gsize, into the text */
  char **header;
  GHashTable *columns; /* each name to its place, counted from 1 */
};

static SlCsvFile *csv_new(const char *path, FILE *file) {
  SlCsvFile *csv = g_new0(SlCsvFile, 1);
  csv->path = g_strdup(path);
  csv->file = file;
  csv->text = g_string_new(NULL);
  csv->starts = g_array_new(FALSE, FALSE, sizeof(gsize));
  csv->columns = g_hash_table_new(g_str_hash, g_str_equal);
  return csv;
}

SlCsvFile *sl_csv_open_lines(const GString *lines) {
  FILE *file = fmemopen(lines->str, lines->len, "r");
  g_assert(file);
  return csv_new("", file);
}

SlCsvFile *sl_csv_open(const char *folder, SlTable table, GError **error) {
  g_autofree char *path = g_build_filename(folder, sl_table_file_name(table), NULL);
  FILE *file = fopen(path, "rbe");
  if (!file) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "%s: %s", path, g_strerror(errno));
    return NULL;
  }
  SlCsvFile *csv = csv_new(path, file);
  sl_csv_next(csv);
  csv->header = g_new0(char *, csv->starts->len + 1);
  for (guint column = 0; column < csv->starts->len; column++) {
    csv->header[column] = g_strdup(sl_csv_cell(csv, column));
    g_hash_table_insert(csv->columns, csv->header[column], GUINT_TO_POINTER(column + 1));
  }
  g_array_set_size(csv->starts, 0);
  return csv;
}

void sl_csv_close(SlCsvFile *csv) {
  if (!csv)
    return;
  fclose(csv->file);
  g_hash_table_unref(csv->columns);
  g_strfreev(csv->header);
  g_array_unref(csv->starts);
  g_string_free(csv->text, TRUE);
  g_free(csv->path);
  g_free(csv);
}

const char *const *sl_csv_header(const SlCsvFile *csv) {
  return (const char *const *)csv->header;
}

bool sl_csv_next(SlCsvFile *csv) {
  g_string_truncate(csv->text, 0);
  g_array_set_size(csv->starts, 0);
  csv->line = ++csv->lines_read;
  int next = getc_unlocked(csv->file);
  if (next == EOF)
    return false;

  g_array_append_val(csv->starts, csv->text->len);
  bool quoted = false;
  for (int previous = 0; next != EOF && (quoted || next != '\n'); previous = next, next = getc_unlocked(csv->file)) {
    csv->lines_read += next == '\n';
    if (next == '"') {
      quoted = !quoted;
      if (quoted && previous == '"')
        g_string_append_c(csv->text, '"');
    } else if (next == ',' && !quoted) {
      g_string_append_c(csv->text, '\0');
      g_array_append_val(csv->starts, csv->text->len);
    } else if (next != '\r' || quoted) {
      g_string_append_c(csv->text, (char)next);
    }
  }
  return true;
}

const char *sl_csv_cell(const SlCsvFile *csv, size_t column) {
  if (column >= csv->starts->len)
    return "";
  return sl_text_of_csv(csv->text->str + g_array_index(csv->starts, gsize, column));
}

double sl_csv_number(const SlCsvFile *csv, const char *name) {
  const guint place = GPOINTER_TO_UINT(g_hash_table_lookup(csv->columns, name));
  return place > 0 ? sl_text_number(sl_csv_cell(csv, place - 1)) : (double)NAN;
}

SlSummary sl_csv_summary(const SlCsvFile *csv) {
  SlSummary summary;
  for (SlColumn column = 0; column < SL_COLUMNS; column++)
    summary.value[column] = sl_csv_number(csv, sl_column_name(column));
  return summary;
}

bool sl_csv_at_point(const SlCsvFile *csv, const SlPoint *point) {
  if (csv->starts->len == 0 || !g_str_equal(sl_csv_cell(csv, 0), point->scheme))
    return false;
  for (size_t axis = 0; point->axis_values[axis]; axis++)
    if (!g_str_equal(sl_csv_cell(csv, axis + 1), point->axis_values[axis]))
      return false;
  return true;
}

void sl_csv_seek_point(SlCsvFile *csv, const SlPoint *point) {
  while (!sl_csv_at_point(csv, point))
    if (!sl_csv_next(csv))
      return;
}

void sl_csv_fail(const SlCsvFile *csv, const char *cause, GError **error) {
  g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "%s:%zu: %s", csv->path, csv->line, cause);
}
