/* Which figures a report gets. Each function adds a bounded number of SlChart, and their captions say what was cut. */
#ifndef SL_REPORT_FIGURES_H
#define SL_REPORT_FIGURES_H

#include "report/metrics.h"
#include "report/slices.h"

typedef enum { SL_LEFT_OUT_HELD, SL_LEFT_OUT_FLAT, SL_LEFT_OUT_ALIKE, SL_LEFT_OUT_REASONS } SlLeftOutReason;

typedef struct {
  GPtrArray *charts;
  GString *left_out[SL_LEFT_OUT_REASONS]; /* the names of those that would say nothing, between commas */
} SlFigures;

/* NULL if the time series that were chosen do not exist. */
SlFigures *sl_figures_new(const SlReportData *data, const SlTimeChoice *time, GError **error);
void sl_figures_free(SlFigures *figures);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlFigures, sl_figures_free)

/* The summary and the gains against each axis, or against the schemes if there is none. */
void sl_figures_of_sweeps(const SlReportData *data, SlFigures *figures);

/* From users.csv, where a cell has several users. */
void sl_figures_of_users(const SlReportData *data, SlFigures *figures);

/* From placements.csv. */
void sl_figures_of_network(const SlReportData *data, SlFigures *figures);

/* From timeseries.csv. */
bool sl_figures_of_time(const SlReportData *data, const SlTimeChoice *choice, SlFigures *figures, GError **error);

/* The axis that tells most, or 0 if nothing is swept. */
uint32_t sl_main_axis(const SlReportData *data);

/* Frees the chart. */
void sl_figures_leave_out(SlFigures *figures, SlChart *chart, SlLeftOutReason reason);

/* Titles the chart with the values that it holds fixed, and adds to the caption what is left out. */
void sl_figure_state_slice(SlChart *chart, const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice);
void sl_figure_state_cut(SlChart *chart, guint shown, guint all, const char *what);

#endif
