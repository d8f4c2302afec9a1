/* A user's MCS tables and delay profiles, from the rows of a sheet or of a list in a scenario. */
#ifndef SL_SCENARIO_TABLES_H
#define SL_SCENARIO_TABLES_H

#include "channel/channel.h"
#include "link/mcs.h"
#include "scenario/sheet.h"

enum { SL_MAX_MCS_INDEX = 9999, SL_MAX_NU = 10 };

extern const SlSheetFormat sl_mcs_sheet, sl_profile_sheet;

/* The table comes out sorted by index. */
bool sl_mcs_rows_read(const SlNode *rows, SlFaults *faults, SlMcsTable *table);
bool sl_profile_rows_read(const SlNode *rows, SlFaults *faults, SlProfile *profile);

/* As a YAML list that reads back exactly, with `gap` before each row. */
void sl_mcs_rows_write(GString *out, const SlMcsTable *table, const char *gap);
void sl_profile_rows_write(GString *out, const SlProfile *profile, const char *gap);

#endif
