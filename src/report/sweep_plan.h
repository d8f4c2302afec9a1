/* How the figures against one axis are laid out: a curve for each scheme, and a panel for each value of a second axis.
 */
#ifndef SL_REPORT_SWEEP_PLAN_H
#define SL_REPORT_SWEEP_PLAN_H

#include "report/figures.h"

typedef struct {
  const SlReportData *data;
  SlFreeAxes axes;
  const SlDimension *x;
  GPtrArray *x_levels, *panel_levels; /* those drawn; without a second axis the latter holds one NULL */
  GPtrArray *slices;                  /* a row for each figure */
  guint all_slices;
} SlSweepPlan;

/* `along` is as in SlFreeAxes. */
SlSweepPlan sl_sweep_plan(const SlReportData *data, uint32_t x, uint32_t along);
void sl_sweep_plan_clear(SlSweepPlan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SlSweepPlan, sl_sweep_plan_clear)

/* A chart named NAME-vs-KEY, with its x axis and no panel. */
SlChart *sl_sweep_chart(const SlSweepPlan *plan, const char *name, SlTable table, uint32_t number);

/* Adds the panel for one of `panel_levels`. */
void sl_sweep_add_panel(const SlSweepPlan *plan, const SlLevel *level, const char *y_label, SlScale scale,
                        SlChart *chart);

/* From the rows of one scheme, at one of `panel_levels`. */
void sl_sweep_fill(const SlSweepPlan *plan, const GPtrArray *rows, const SlLevel *scheme, const SlLevel *panel,
                   const SlFigureMetric *metric, SlSeries *series);

/* Adds to the caption which values of the two axes are left out. */
void sl_sweep_state_cuts(const SlSweepPlan *plan, SlChart *chart);

#endif
