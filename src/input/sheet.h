/* Tables as spreadsheets save them, and as people paste them. */
#ifndef SL_INPUT_SHEET_H
#define SL_INPUT_SHEET_H

#include "input/columns.h"

/* A list with one mapping per row, from the columns' names to the cells that are not empty, with decimal points.
 * The list's place is the header's. NULL if the text is no such table. Whatever else the text holds, but for comments,
 * gets a warning. */
const SlNode *sl_sheet_parse(const char *text, const char *file, const SlSheetFormat *format, SlPool *pool,
                             SlFaults *faults, SlFaults *warnings);

#endif
