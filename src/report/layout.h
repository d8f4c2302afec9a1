/* Where a chart's parts go. gnuplot guesses the width of text poorly, so all places are worked out here. */
#ifndef SL_REPORT_LAYOUT_H
#define SL_REPORT_LAYOUT_H

#include "report/scales.h"

/* The width of a PDF file: a column of IEEE's journals, in points. */
enum { SL_COLUMN_POINTS = 252 };

/* A column stacks the panels that the screen sets side by side. */
typedef enum { SL_MEDIUM_SCREEN, SL_MEDIUM_COLUMN, SL_MEDIA } SlMedium;

/* Lengths are in points, from the lower left corner. The legend lies below, so that it never hides data. */
typedef struct {
  int font;
  int width, height;
  int columns, left, top, bottom; /* of all panels together */
  int panel_width, panel_height, gap_x, gap_y;
  int x_label_y;
  int legend_columns, legend_left, legend_step, legend_top; /* the left is where the first text starts */
} SlFrame;

typedef struct {
  const SlSeries *series; /* NULL for the markers that stand in for an error rate of 0 */
  char *text;
} SlLegendEntry;

/* The texts are broken or shortened to fit the column, and are the same in both media. */
typedef struct {
  char *title;
  char *panel_titles[SL_MOST_PANELS]; /* NULL for none */
  GArray *legend;                     /* of SlLegendEntry */
  GPtrArray *categories;              /* the labels of the ticks, if they are not numbers */
  bool slanted;                       /* those labels */
  bool own_ticks;                     /* whether there is room for the chart's ticks */
  SlAxisRange x;
  SlFrame frames[SL_MEDIA];
} SlChartLayout;

SlChartLayout *sl_chart_layout_new(const SlChart *chart);
void sl_chart_layout_free(SlChartLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlChartLayout, sl_chart_layout_free)

#endif
