/* A user's MCS table, from the rows of a sheet or of a list in a scenario. */
#ifndef SL_SCENARIO_MCS_TABLE_H
#define SL_SCENARIO_MCS_TABLE_H

#include "input/columns.h"
#include "link/mcs.h"

enum { SL_MAX_MCS_INDEX = 9999, SL_MAX_NU = 10 };

extern const SlSheetFormat sl_mcs_sheet;

/* The table comes out sorted by index. */
bool sl_mcs_rows_read(const SlNode *rows, SlFaults *faults, SlFaults *warnings, SlMcsTable *table);

/* As a YAML list that reads back exactly, with `gap` before each row. */
void sl_mcs_rows_write(GString *out, const SlMcsTable *table, const char *gap);

#endif
