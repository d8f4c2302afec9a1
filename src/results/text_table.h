/* A table in aligned text, for a terminal. */
#ifndef SL_RESULTS_TEXT_TABLE_H
#define SL_RESULTS_TEXT_TABLE_H

#include <glib.h>

/* Of rows, each an array of cells, with the header first. */
typedef GPtrArray SlTextTable;

SlTextTable *sl_text_table_new(void);

/* The new row frees the cells that are added to it. */
GPtrArray *sl_text_table_add_row(SlTextTable *table);

/* The first column is aligned left, and the others right. */
void sl_text_table_append(const SlTextTable *table, GString *out);

#endif
