/* Pieces that all parts of the page use. */
#ifndef SL_REPORT_HTML_H
#define SL_REPORT_HTML_H

#include "report/report_data.h"

/* `text` is escaped, and the other two are not. */
void sl_html_element(GString *out, const char *open, const char *text, const char *close);

/* A scheme's name, after a square of its colour. */
void sl_html_scheme(GString *out, const SlLevel *scheme);

/* As "6.3% (5.0 to 7.6)", where `unit` is "%". Nothing for a value of NAN, and "?" for one missing limit. */
void sl_html_estimate(GString *out, SlEstimate estimate, const char *unit);

/* Links from a page in `folder` to a table of each source that has it. */
void sl_html_table_links(GString *out, const SlReportData *data, const char *folder, SlTable table);

#endif
