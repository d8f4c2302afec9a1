/* The columns of a kind of table, and the headings that mean them. */
#ifndef SL_INPUT_COLUMNS_H
#define SL_INPUT_COLUMNS_H

#include "input/node.h"

enum { SL_MAX_COLUMNS = 20 };

/* Headings are matched in lower case, by their letters and digits, "percent" and "minus". A last word "s" is spelt
 * "sec", to tell Delay (s) from Delays. */
typedef struct {
  const char *name;
  unsigned quantity; /* shared by the columns that give one thing in different ways; 0 for none */
  bool reaches_1000; /* so that 1,090 could be either of two numbers */
  const char *usual; /* a pattern for its headings, or NULL */
  const char *other; /* for those that count only if the table has no usual heading for the quantity */
} SlColumn;

typedef struct {
  const SlColumn *columns;     /* ends with one without a name */
  const char *const *required; /* how to head quantity 1, 2 and so on, which every table has; ends with NULL */
  const char *phrases;         /* a pattern for cells that hold a space */
  const char *void_cell;       /* a pattern for a cell that puts its row out of use, or NULL */
  const char *known_extras;    /* a list of ignored columns that deserves no warning, or NULL */
  size_t max_rows;
  /* Whether this row, which is not the first, looks like the first of another table. */
  bool (*starts_over)(const SlNode *rows, size_t row, bool after_title);
} SlSheetFormat;

/* Whether it is one way to give a quantity that every table has. */
bool sl_column_is_required(const SlSheetFormat *format, int column);

typedef enum { SL_FIT_NONE, SL_FIT_OTHER, SL_FIT_USUAL, SL_FIT_OWN_NAME } SlFit;

typedef struct {
  int column;
  SlFit fit;
  bool partial; /* a remark in brackets was not understood */
} SlMeaning;

SlMeaning sl_heading_meaning(const SlSheetFormat *format, const char *heading);

/* Understood, with any remark in brackets. */
bool sl_heading_is_known(const SlSheetFormat *format, const char *heading);

/* The `width` headings of a line whose words are separated by spaces, as far as they can be told apart. */
GPtrArray *sl_headings_from_words(const SlSheetFormat *format, const GPtrArray *words, guint width);

/* Reports a list of rows that is empty or too long. */
bool sl_rows_check_count(const SlNode *rows, const SlSheetFormat *format, SlFaults *faults);

/* Reports a row that is not a mapping of the format's columns, or that lacks the first `required` of them. */
bool sl_row_check_fields(const SlNode *row, const SlSheetFormat *format, size_t required, SlFaults *faults);

#endif
