/* Reads back a result folder's CSV file, a row at a time. */
#ifndef SL_RESULTS_CSV_FILE_H
#define SL_RESULTS_CSV_FILE_H

#include "results/tables.h"

typedef struct SlCsvFile SlCsvFile;

/* NULL if the file cannot be opened. */
SlCsvFile *sl_csv_open(const char *folder, SlTable table, GError **error);
/* Rows without a header, of which there is at least one. They must outlive it. */
SlCsvFile *sl_csv_open_lines(const GString *lines);
void sl_csv_close(SlCsvFile *csv);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlCsvFile, sl_csv_close)

/* Of a file. Ends with NULL. */
const char *const *sl_csv_header(const SlCsvFile *csv);

/* False at the end of the file. */
bool sl_csv_next(SlCsvFile *csv);

/* The current row's text, which is empty for a cell that it lacks. */
const char *sl_csv_cell(const SlCsvFile *csv, size_t column);

/* NAN for an empty cell, and for a column that the file lacks. */
double sl_csv_number(const SlCsvFile *csv, const char *name);
SlSummary sl_csv_summary(const SlCsvFile *csv);

/* Whether the current row starts with this point's scheme and axis values. */
bool sl_csv_at_point(const SlCsvFile *csv, const SlPoint *point);

/* Moves on to the point's first row, unless the current row is one of its own, or else to the end of the file. */
void sl_csv_seek_point(SlCsvFile *csv, const SlPoint *point);

/* Sets an input error about the current row. */
void sl_csv_fail(const SlCsvFile *csv, const char *cause, GError **error);

#endif
