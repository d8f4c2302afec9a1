/* report.html, which needs no other file. */
#ifndef SL_REPORT_PAGE_H
#define SL_REPORT_PAGE_H

#include "report/findings.h"

#define SL_FIGURES_FOLDER "figures"

/* Embeds the charts that have been drawn. `notice` says why some have not, or is NULL. */
void sl_page_append(const SlFindings *findings, const GPtrArray *charts, const char *notice, GString *out);

#endif
