/* Lines of text into cells. */
#ifndef SL_INPUT_LINE_H
#define SL_INPUT_LINE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { SL_MAX_ROW_CELLS = 300, SL_MAX_TITLE_ROWS = 100 };

typedef struct {
  const char *at;
  uint32_t line;
  char separator;      /* ' ' for any run of spaces and tabs */
  const char *phrases; /* a pattern for the cells that may then hold a space, such as "64 QAM" */
  bool open_quote;     /* the text ended inside quotes */
  bool cut;            /* a row had text after its first SL_MAX_ROW_CELLS cells */
} SlLineCursor;

/* The next row, without its trailing empty cells. A rule, such as |---|---|, has no cells. */
GPtrArray *sl_line_next(SlLineCursor *cursor);

/* "" past the end of the row. */
const char *sl_line_cell(const GPtrArray *cells, guint position);

/* The cells from `first` up to `end` that are not empty, with spaces between them. */
char *sl_line_join(const GPtrArray *cells, guint first, guint end);

/* How many start as a number does. */
guint sl_line_count_numbers(const GPtrArray *cells);

/* Starts with #, but is not a spreadsheet's failed cell, such as #DIV/0! or #####. */
bool sl_line_is_comment(const GPtrArray *cells);

/* A title, a line of prose such as the table's source, or a row of totals. */
bool sl_line_is_prose(const GPtrArray *cells, char separator);

/* The text with its rows as columns, between semicolons or else tabs. `lines` gets the line of each new column. NULL if
 * the text is too long or too wide. */
char *sl_lines_transpose(SlLineCursor cursor, uint32_t lines[SL_MAX_TITLE_ROWS]);

#endif
