/* report.html, which needs no other file and runs no script. */
#ifndef SL_REPORT_PAGE_H
#define SL_REPORT_PAGE_H

#include "report/figures.h"

/* What a page of any release has, by which it is told from a user's. */
#define SL_PAGE_START "<!DOCTYPE html>"
#define SL_PAGE_END "</pre>\n</html>\n"
#define SL_PAGE_IMAGE "<img alt=\"%s\" src=\"data:image/svg+xml;base64,%s\"" /* a figure's name, and its SVG file */

/* Which a page of release 0.1.0 lacks. */
#define SL_PROVENANCE_HEADING "<h2>Made by</h2>"

typedef struct {
  const SlReportData *data;
  const SlFigures *figures;
  const char *folder; /* that the page goes to */
  GHashTable *files;  /* from sl_draw */
  GHashTable *spared; /* the names of those in whose place the user has a file */
  const char *notice; /* why some figures are not among the files, or NULL */
} SlPage;

void sl_page_append(const SlPage *page, GString *out);

/* Its parts, each in a file of its name. */
void sl_page_set_up(const SlReportData *data, GString *out);
void sl_page_notices(const SlPage *page, GString *out);
void sl_page_gains(const SlReportData *data, GString *out);
void sl_page_figures(const SlPage *page, SlSection section, GString *out);
void sl_page_figures_left_out(const SlFigures *figures, GString *out);
void sl_page_table(const SlPage *page, SlTable kind, GString *out);

/* How the scenarios of several sources differ: in a line, and in full. */
void sl_page_differences_line(const SlReportData *data, GString *out);
void sl_page_differences_table(const SlReportData *data, GString *out);

#endif
