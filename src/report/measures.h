/* Reading gains.csv and thresholds.csv into the rows. */
#ifndef SL_REPORT_MEASURES_H
#define SL_REPORT_MEASURES_H

#include "report/report_data.h"

/* What a folder lacks stays NAN. */
void sl_measures_read(SlReportData *data);

SlTable sl_measure_table(SlMeasure measure);

/* A column of the current row, with those that add _low and _high to its name. */
SlEstimate sl_csv_estimate(const SlCsvFile *csv, const char *name);

#endif
