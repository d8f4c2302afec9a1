/* What a figure shows, as plain data. */
#ifndef SL_REPORT_CHART_H
#define SL_REPORT_CHART_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { SL_MOST_PANELS = 4, SL_COLOUR_BLACK = 4 };

/* The limits of y are NAN where it has no interval. */
typedef struct {
  double x, y, low, high;
} SlSample;

typedef enum {
  SL_MARK_CURVE, /* markers joined by a line */
  SL_MARK_POINTS,
  SL_MARK_BARS,
  SL_MARK_LINE,
  SL_MARK_TRACE, /* a finer line, for one that is busy */
  SL_MARK_STEPS,
  SL_MARK_DOTS,    /* small markers, for hundreds */
  SL_MARK_CROSSES, /* events */
  SL_MARK_OUTLINE, /* a thin grey line behind the data */
} SlMark;

/* Each is a place in a cycle of styles. Colour is never the only difference, so that figures print in grey. */
typedef struct {
  uint32_t colour, dash, marker;
  bool hollow;
} SlPen;

typedef struct {
  char *title; /* or NULL, for no entry in the legend */
  SlMark mark;
  SlPen pen;
  GArray *samples; /* a y of NAN breaks the line */
} SlSeries;

typedef enum {
  SL_SCALE_FREE,
  SL_SCALE_FROM_ZERO,
  SL_SCALE_WHOLE_NUMBERS,
  SL_SCALE_SHARE,      /* 0 to 1 */
  SL_SCALE_ERROR_RATE, /* logarithmic, with the upper limit drawn in place of a 0 */
  SL_SCALE_MAP,        /* the same as that of x */
} SlScale;

typedef struct {
  const char *y_label;
  SlScale scale;
  GPtrArray *series;
} SlPanel;

typedef struct {
  double x;
  char *label;
} SlTick;

typedef struct {
  const char *section; /* of the page */
  char *name;          /* of its files */
  char *title;         /* above the plot, or NULL */
  GString *caption;    /* on the page */
  char *x_label;
  double x_low, x_high; /* both 0 to fit the data */
  bool log_x;
  double bar_width;
  GArray *ticks; /* of SlTick; empty for automatic ones */
  GArray *rules; /* of double: vertical lines through all panels */
  uint32_t panel_count;
  SlPanel panels[SL_MOST_PANELS]; /* from the top down, sharing x */
} SlChart;

/* The name is reduced to letters, digits, - and _, and `number` follows it from 2 on. */
SlChart *sl_chart_new(const char *section, const char *name, uint32_t number, const char *x_label);
void sl_chart_free(SlChart *chart);

/* Its file in a result folder, as "figures/NAME.svg". To be freed. */
char *sl_chart_file(const SlChart *chart, const char *extension);

void sl_chart_add_panel(SlChart *chart, const char *y_label, SlScale scale);
void sl_chart_add_tick(SlChart *chart, double x, const char *label);

/* To the latest panel. */
SlSeries *sl_chart_add_series(SlChart *chart, const char *title, SlMark mark, SlPen pen);
void sl_series_add(SlSeries *series, double x, double y);

/* By rising x. */
void sl_series_sort(SlSeries *series);

/* The style that differs from its neighbours in every way. */
SlPen sl_pen(uint32_t place);

/* Puts the series of the only panel side by side around each whole x, from 0 to `count` - 1. */
void sl_chart_cluster(SlChart *chart, uint32_t count);

/* Takes the chart, drops its series that have nothing to show, and adds it to `charts` if any are left. */
void sl_chart_finish(SlChart *chart, GPtrArray *charts);

#endif
