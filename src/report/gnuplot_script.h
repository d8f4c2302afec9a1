/* A chart as a gnuplot script that holds its own data. */
#ifndef SL_REPORT_GNUPLOT_SCRIPT_H
#define SL_REPORT_GNUPLOT_SCRIPT_H

#include "report/chart.h"

/* The scripts of every release start and end with these. The first is a format that takes the name twice. */
#define SL_SCRIPT_START "# shapelink draws %s.svg and %s.pdf with this script, and overwrites it.\n"
#define SL_SCRIPT_END "  unset output\n}\n"

/* Run in its own folder, it writes NAME.svg and NAME.pdf. */
void sl_script_append(const SlChart *chart, GString *out);

#endif
