/* Which figures a run gets. Each function adds a bounded number of SlChart, and their captions say what was cut. */
#ifndef SL_REPORT_FIGURES_H
#define SL_REPORT_FIGURES_H

#include "report/chart.h"
#include "report/report_data.h"

#define SL_THROUGHPUT_LABEL "Throughput (Mbit/s)"

/* The summary against each axis, or against the schemes if there is none. */
void sl_figures_of_sweeps(const SlReportData *data, GPtrArray *charts);

/* From users.csv, where a cell has several users. */
void sl_figures_of_users(const SlReportData *data, GPtrArray *charts);

/* From placements.csv. */
void sl_figures_of_network(const SlReportData *data, GPtrArray *charts);

/* From timeseries.csv. */
void sl_figures_of_time(const SlReportData *data, GPtrArray *charts);

/* A column worth a figure. */
typedef struct {
  const char *name, *y_label, *caption;
  SlColumn column;
  SlScale scale;
  bool has_interval; /* in the two columns after it */
} SlMetricFigure;

extern const SlMetricFigure sl_throughput_figure, sl_bler_figure, sl_delay_figure;

SlSample sl_metric_sample(const SlMetricFigure *metric, double x, const SlSummary *summary);

/* The rows that one figure compares: those of `slice`, for the schemes that are drawn. */
GPtrArray *sl_figure_rows(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice);

/* Titles the chart with the values that it holds fixed, and adds to the caption what is left out. */
void sl_figure_state_slice(SlChart *chart, const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice);
void sl_figure_state_cut(SlChart *chart, guint shown, guint all, const char *what);

/* All the charts of a folder. */
GPtrArray *sl_figures_of(const SlReportData *data);

#endif
