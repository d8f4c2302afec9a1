/* A chart as a gnuplot script that holds its own data. */
#ifndef SL_REPORT_GNUPLOT_SCRIPT_H
#define SL_REPORT_GNUPLOT_SCRIPT_H

#include "report/chart.h"

/* Run in its own folder, it writes NAME.svg and NAME.pdf. */
void sl_script_append(const SlChart *chart, GString *out);

#endif
