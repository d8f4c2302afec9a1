/* Where a chart's parts go. gnuplot guesses the width of text poorly, so the margins are worked out here. */
#ifndef SL_REPORT_LAYOUT_H
#define SL_REPORT_LAYOUT_H

#include "report/chart.h"

enum { SL_FONT_POINTS = 11 };

/* The legend's entry for the markers that stand in for an error rate of 0. */
#define SL_NO_ERRORS_TITLE "No errors: 95% upper limit"

/* Lengths are in points, from the lower left corner. A lone panel has its legend below, and stacked ones to the right,
 * so that it never hides data. */
typedef struct {
  int width, height;
  int left, right, bottom, top; /* of all panels together */
  int panel_height, panel_gap;
  int legend_top, legend_rows;
  int legend_characters; /* of the longest entry */
  bool slanted_ticks;
} SlChartLayout;

SlChartLayout sl_chart_layout(const SlChart *chart);

/* The ends of the y axis, and the step of its ticks or 0 for automatic ones. */
typedef struct {
  double low, high, step;
} SlAxisRange;

SlAxisRange sl_panel_range(const SlPanel *panel);

/* Whether the sample is an error rate of 0, which a log axis cannot show. */
bool sl_sample_is_limit(const SlPanel *panel, const SlSample *sample);
bool sl_series_has_limits(const SlPanel *panel, const SlSeries *series);
bool sl_panel_has_limits(const SlPanel *panel);

#endif
