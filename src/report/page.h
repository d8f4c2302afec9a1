/* report.html, which needs no other file. */
#ifndef SL_REPORT_PAGE_H
#define SL_REPORT_PAGE_H

#include "report/report_data.h"

#define SL_PROVENANCE_HEADING "<h2>Made by</h2>"

/* Embeds the charts that are among the `files` from sl_draw. `notice` says why some are not, or is NULL. */
void sl_page_append(const SlReportData *data, const GPtrArray *charts, GHashTable *files, const char *notice,
                    GString *out);

#endif
