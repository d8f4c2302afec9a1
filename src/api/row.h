/* Rows of results for the library's users. They are made from the CSV writers' text, so the two cannot disagree. */
#ifndef SL_API_ROW_H
#define SL_API_ROW_H

#pragma GCC visibility push(default)
#include "api/shapelink.h"
#pragma GCC visibility pop

#include "results/tables.h"

/* The names of a table's columns, to be released with g_strfreev. */
char **sl_row_columns(const SlTables *tables, SlTable table);

/* `figures` is a line of CSV without the point's cells. The columns must outlive the row. Release it with g_free. */
ShapelinkRow *sl_row_new(char *const *columns, const SlPoint *point, const char *figures);

/* Adds a row for each whole line of CSV from tables.h. */
void sl_rows_parse(char *const *columns, const GString *lines, GPtrArray *rows);

#endif
