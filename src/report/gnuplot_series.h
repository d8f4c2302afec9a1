/* A chart's series in gnuplot's words: their data, their styles, and their clauses of a plot command. */
#ifndef SL_REPORT_GNUPLOT_SERIES_H
#define SL_REPORT_GNUPLOT_SERIES_H

#include "report/layout.h"

void sl_gnuplot_append_number(GString *out, const char *before, double value, const char *after);

/* As a string in which gnuplot finds nothing but text and line breaks. */
void sl_gnuplot_append_text(GString *out, const char *before, const char *text, const char *after);

void sl_gnuplot_append_data(const SlChart *chart, GString *out);

/* One for each look, so that an edit restyles a scheme in every panel. They need the variable `marker`. */
void sl_gnuplot_append_styles(const SlChart *chart, GString *out);

/* The last panel's also draws the legend, at the places that the functions legend_x and legend_y give. */
void sl_gnuplot_append_plot(const SlChart *chart, const SlChartLayout *layout, uint32_t panel, GString *out);

#endif
