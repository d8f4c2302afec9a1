/* Fitting text into a figure. Widths are in ems, the size of the font. */
#ifndef SL_REPORT_LETTERING_H
#define SL_REPORT_LETTERING_H

#include <glib.h>

/* Of its longest line. An estimate on the wide side, since the font depends on the machine. */
double sl_lettering_width(const char *text);

/* 0 for NULL or an empty text. */
int sl_lettering_lines(const char *text);

/* With an ellipsis for as much of its middle as does not fit. To be freed. */
char *sl_lettering_shorten(const char *text, double width);

/* With line breaks at some of its spaces and hyphens. A word that is too long stays whole. To be freed. */
char *sl_lettering_wrap(const char *text, double width);

#endif
