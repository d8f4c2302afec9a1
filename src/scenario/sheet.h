/* Tables as spreadsheets save them. */
#ifndef SL_SCENARIO_SHEET_H
#define SL_SCENARIO_SHEET_H

#include "scenario/node.h"

typedef struct {
  const char *name;
  const char *headers; /* that mean it, in lower case without punctuation, each between spaces */
  unsigned need;       /* 0 if optional; of the columns that share another number, one must be there */
  bool reaches_1000;   /* so that 1,090 could be either of two numbers */
} SlColumn;

typedef struct {
  const SlColumn *columns; /* at most 8, and then one without a name */
  const char *expected;    /* the columns, for a message */
  size_t max_rows;
} SlSheetFormat;

/* A list with one mapping per row, from the columns' names to the cells that are not empty, with decimal points.
 * The list's place is the header's. NULL if the text is no such table. */
const SlNode *sl_sheet_parse(const char *text, const char *file, const SlSheetFormat *format, SlPool *pool,
                             SlFaults *faults);

#endif
