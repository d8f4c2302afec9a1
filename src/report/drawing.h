/* Having gnuplot draw the charts, away from the result folder so that it cannot overwrite a user's file. */
#ifndef SL_REPORT_DRAWING_H
#define SL_REPORT_DRAWING_H

#include "report/chart.h"

/* The charts' scripts and whatever could be drawn: a GString for each name from sl_chart_file. If something is missing,
 * `notice` becomes a message for the user, to be freed. */
GHashTable *sl_draw(const GPtrArray *charts, char **notice);

#endif
