#include "api/row.h"

#include <math.h>
#include <string.h>

#include "results/csv_file.h"

struct ShapelinkRow {
  char *const *columns;
  char cells[]; /* one string after another */
};

char **sl_row_columns(const SlTables *tables, SlTable table) {
  g_autoptr(GString) header = g_string_new(NULL);
  sl_tables_append_header(tables, table, header);
  return g_strsplit(g_strchomp(header->str), ",", -1);
}

ShapelinkRow *sl_row_new(char *const *columns, const SlPoint *point, const char *figures) {
  const size_t figure_bytes = strcspn(figures, "\n");
  size_t bytes = strlen(point->scheme) + 1 + figure_bytes + 1;
  for (char *const *value = point->axis_values; *value; value++)
    bytes += strlen(*value) + 1;
  ShapelinkRow *row = g_malloc0(sizeof *row + bytes);
  row->columns = columns;
  char *cell = g_stpcpy(row->cells, point->scheme) + 1;
  for (char *const *value = point->axis_values; *value; value++)
    cell = g_stpcpy(cell, *value) + 1;
  for (size_t i = 0; i < figure_bytes; i++)
    if (figures[i] != ',')
      cell[i] = figures[i];
  return row;
}

void sl_rows_parse(char *const *columns, const GString *lines, GPtrArray *rows) {
  if (lines->len == 0)
    return;
  g_autoptr(SlCsvFile) csv = sl_csv_open_lines(lines);
  while (sl_csv_next(csv)) {
    g_autoptr(GString) cells = g_string_new(NULL);
    for (size_t column = 0; columns[column]; column++)
      g_string_append_c(g_string_append(cells, sl_csv_cell(csv, column)), '\0');
    ShapelinkRow *row = g_malloc(sizeof *row + cells->len);
    row->columns = columns;
    memcpy(row->cells, cells->str, cells->len);
    g_ptr_array_add(rows, row);
  }
}

const char *shapelink_row_column(const ShapelinkRow *row, size_t index) {
  for (size_t i = 0; row && row->columns[i]; i++)
    if (i == index)
      return row->columns[i];
  return NULL;
}

const char *shapelink_row_text(const ShapelinkRow *row, const char *column) {
  if (!row || !column)
    return NULL;
  const char *cell = row->cells;
  for (char *const *name = row->columns; *name; name++, cell += strlen(cell) + 1)
    if (strcmp(*name, column) == 0)
      return cell;
  return NULL;
}

double shapelink_row_number(const ShapelinkRow *row, const char *column) {
  const char *text = shapelink_row_text(row, column);
  if (!text || !*text)
    return NAN;
  char *end = NULL;
  const double number = g_ascii_strtod(text, &end);
  return *end ? (double)NAN : number;
}
