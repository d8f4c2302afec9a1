/* Decimal commas and thousands separators, which only a whole table can tell apart. */
#ifndef SL_INPUT_DECIMALS_H
#define SL_INPUT_DECIMALS_H

#include "input/columns.h"

/* Gives the cells of a sheet's rows decimal points, and reports those that could be either of two numbers. `likely`
 * is the decimal mark if no cell shows it. */
void sl_decimals_settle(const SlNode *rows, const SlSheetFormat *format, char likely, SlPool *pool, SlFaults *faults);

#endif
