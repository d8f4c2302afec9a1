/* What a figure shows, as plain data. */
#ifndef SL_REPORT_CHART_H
#define SL_REPORT_CHART_H

#include "report/pen.h"
#include "results/tables.h"

enum { SL_MOST_PANELS = 6 };

/* The parts of the page that hold figures, in their order. */
typedef enum {
  SL_SECTION_ANSWER,
  SL_SECTION_LINK,
  SL_SECTION_USERS,
  SL_SECTION_NETWORK,
  SL_SECTION_TIME,
  SL_SECTION_RATES,
  SL_SECTION_OTHER_AXES,
  SL_SECTIONS,
} SlSection;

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

typedef struct {
  char *title; /* or NULL, for no entry in the legend */
  SlMark mark;
  SlPen pen;
  GArray *samples; /* a y of NAN breaks the line */
} SlSeries;

typedef enum {
  SL_SCALE_FREE,
  SL_SCALE_FROM_ZERO,
  SL_SCALE_GAIN, /* with a line at 0 */
  SL_SCALE_WHOLE_NUMBERS,
  SL_SCALE_SHARE,      /* 0 to 1 */
  SL_SCALE_ERROR_RATE, /* logarithmic, with a line at 10%, and the upper limit drawn in place of a 0 */
  SL_SCALE_MAP,        /* the same as that of x */
} SlScale;

/* Both NAN while it holds nothing. */
typedef struct {
  double low, high;
} SlBounds;

typedef struct {
  char *title; /* or NULL */
  const char *y_label;
  SlScale scale;
  SlBounds shared; /* what the y axis must show besides the panel's own data */
  GPtrArray *series;
} SlPanel;

typedef struct {
  double x;
  char *label;
} SlTick;

typedef struct {
  SlSection section;
  SlTable table;    /* that its data come from */
  char *name;       /* of its files */
  char *title;      /* above the plot, or NULL */
  GString *caption; /* on the page */
  char *x_label;
  double x_low, x_high; /* both 0 to fit the data */
  bool log_x;
  double bar_width;
  GArray *ticks;    /* of SlTick; empty for automatic ones */
  GArray *rules;    /* of double: vertical lines through all panels */
  bool preselected; /* where the page lets the reader choose among figures */
  bool stacked;     /* each panel has its own quantity. Otherwise they share y as well as x */
  uint32_t panel_count;
  SlPanel panels[SL_MOST_PANELS];
} SlChart;

/* The name is reduced to letters, digits, - and _, and `number` follows it from 2 on. */
SlChart *sl_chart_new(SlSection section, SlTable table, const char *name, uint32_t number, const char *x_label);
void sl_chart_free(SlChart *chart);

/* Its file in a result folder, as "figures/NAME.svg". To be freed. */
char *sl_chart_file(const SlChart *chart, const char *extension);

SlPanel *sl_chart_add_panel(SlChart *chart, const char *y_label, SlScale scale);
void sl_chart_add_tick(SlChart *chart, double x, const char *label);

/* To the latest panel. */
SlSeries *sl_chart_add_series(SlChart *chart, const char *title, SlMark mark, SlPen pen);
void sl_series_add(SlSeries *series, double x, double y);

/* By rising x. */
void sl_series_sort(SlSeries *series);

/* Makes x a row of `count` categories, from 0 on. If they are `shared`, the latest panel's series go side by side. */
void sl_chart_cluster(SlChart *chart, uint32_t count, bool shared);

/* Whether two series have the same x, and their y differ by at most `tolerance` of the larger. */
bool sl_series_coincide(const SlSeries *a, const SlSeries *b, double tolerance);

/* Drops the series and the panels that have nothing to show. Returns whether a panel is left. */
bool sl_chart_prune(SlChart *chart);

/* Takes the chart, prunes it, and adds it to `charts` if anything is left. */
void sl_chart_finish(SlChart *chart, GPtrArray *charts);

#endif
