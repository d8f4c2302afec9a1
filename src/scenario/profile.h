/* A user's delay profile, from the rows of a sheet or of a list in a scenario. */
#ifndef SL_SCENARIO_PROFILE_H
#define SL_SCENARIO_PROFILE_H

#include "channel/channel.h"
#include "input/columns.h"

extern const SlSheetFormat sl_profile_sheet;

/* A row with a K-factor gives two taps: its line of sight, and its scattered part. */
bool sl_profile_rows_read(const SlNode *rows, SlFaults *faults, SlFaults *warnings, SlProfile *profile);

/* As a YAML list that reads back exactly, with `gap` before each row. */
void sl_profile_rows_write(GString *out, const SlProfile *profile, const char *gap);

#endif
