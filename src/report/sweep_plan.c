#include "report/sweep_plan.h"

#include <math.h>

enum { MOST_SLICES = 4, MOST_CATEGORIES = 16, MOST_TICKS = 8 };

static const SlLevel *level_at(const GPtrArray *levels, guint place) {
  return levels->pdata[place];
}

/* The other axis with the fewest values. */
static uint32_t panel_axis(const SlReportData *data, SlFreeAxes axes) {
  uint32_t best = 0;
  for (uint32_t i = 1; i < data->dimension_count; i++) {
    const guint count = data->dimensions[i].levels->len;
    if (i != axes.x && i != axes.along && count > 1 && (best == 0 || count < data->dimensions[best].levels->len))
      best = i;
  }
  return best;
}

SlSweepPlan sl_sweep_plan(const SlReportData *data, uint32_t x, uint32_t along) {
  SlSweepPlan plan = {.data = data, .axes = {.x = x, .along = along}, .x = &data->dimensions[x]};
  plan.x_levels = sl_spread(plan.x->levels, plan.x->numeric || x == 0 ? G_MAXUINT : MOST_CATEGORIES);
  if (x == 0)
    g_ptr_array_set_size(plan.x_levels, (gint)MIN(plan.x_levels->len, SL_MOST_SCHEMES_DRAWN));

  plan.axes.panels = panel_axis(data, plan.axes);
  plan.panel_levels = sl_spread(data->dimensions[plan.axes.panels].levels, plan.axes.panels > 0 ? SL_MOST_PANELS : 0);
  if (plan.axes.panels == 0)
    g_ptr_array_add(plan.panel_levels, NULL);

  g_autoptr(GPtrArray) slices = sl_slices(data, plan.axes, NULL);
  plan.slices = sl_spread(slices, data->dimension_count > 4 ? 1 : MOST_SLICES);
  plan.all_slices = slices->len;
  return plan;
}

void sl_sweep_plan_clear(SlSweepPlan *plan) {
  g_ptr_array_unref(plan->slices);
  g_ptr_array_unref(plan->x_levels);
  g_ptr_array_unref(plan->panel_levels);
}

/* Values such as 2, 20, 80 get a log axis, and a few get a tick each. */
static void lay_out_numbers(const SlSweepPlan *plan, SlChart *chart) {
  const GPtrArray *levels = plan->x_levels;
  const double first = level_at(levels, 0)->number, last = level_at(levels, levels->len - 1)->number;
  const double middle = level_at(levels, (levels->len - 1) / 2)->number;
  const bool decibels = plan->x->unit && g_str_has_prefix(plan->x->unit, "dB");
  chart->log_x = !decibels && levels->len > 2 && first > 0 && last >= 8 * first && middle < (first + last) / 3.5;
  if (levels->len > MOST_TICKS && !chart->log_x)
    return; /* it fits the figure's own curves, which may cover only some of the values */
  const double share = levels->len > 2 ? 0.04 : 0.15;
  const double margin = chart->log_x ? pow(last / first, share) : share * (last - first);
  chart->x_low = chart->log_x ? first / margin : first - margin;
  chart->x_high = chart->log_x ? last * margin : last + margin;
  for (guint place = 0; levels->len <= MOST_TICKS && place < levels->len; place++)
    sl_chart_add_tick(chart, level_at(levels, place)->number, level_at(levels, place)->label);
}

SlChart *sl_sweep_chart(const SlSweepPlan *plan, const char *name, SlTable table, uint32_t number) {
  g_autofree char *whole_name = g_strdup_printf("%s-vs-%s", name, plan->x->key), *label = sl_dimension_heading(plan->x);
  const bool leads = plan->axes.x == sl_main_axis(plan->data) || plan->axes.along > 0;
  SlChart *chart = sl_chart_new(leads ? SL_SECTION_LINK : SL_SECTION_OTHER_AXES, table, whole_name, number, label);
  if (plan->x->numeric)
    lay_out_numbers(plan, chart);
  for (guint place = 0; !plan->x->numeric && place < plan->x_levels->len; place++)
    sl_chart_add_tick(chart, place, level_at(plan->x_levels, place)->label);
  return chart;
}

void sl_sweep_add_panel(const SlSweepPlan *plan, const SlLevel *level, const char *y_label, SlScale scale,
                        SlChart *chart) {
  SlPanel *panel = sl_chart_add_panel(chart, y_label, scale);
  if (!level)
    return;
  GString *title = g_string_new(NULL);
  sl_dimension_describe(&plan->data->dimensions[plan->axes.panels], level, title);
  title->str[0] = g_ascii_toupper(title->str[0]);
  panel->title = g_string_free(title, FALSE);
}

void sl_sweep_fill(const SlSweepPlan *plan, const GPtrArray *rows, const SlLevel *scheme, const SlLevel *panel,
                   const SlFigureMetric *metric, SlSeries *series) {
  for (guint index = 0; index < rows->len; index++) {
    const SlSummaryRow *row = rows->pdata[index];
    if (row->level[0] != scheme || (panel && row->level[plan->axes.panels] != panel))
      continue;
    const SlLevel *level = row->level[plan->axes.x];
    const SlEstimate y = sl_metric_estimate(metric, row);
    guint place = 0;
    if ((plan->axes.along > 0 && isnan(y.value)) ||
        (!plan->x->numeric && !g_ptr_array_find(plan->x_levels, level, &place)))
      continue;
    const SlSample sample = {plan->x->numeric ? level->number : place, y.value, y.low, y.high};
    g_array_append_val(series->samples, sample);
  }
  sl_series_sort(series);
}

static void state_levels(SlChart *chart, const GPtrArray *shown, const SlDimension *dimension) {
  g_autofree char *what = g_strconcat("values of ", dimension->key, NULL);
  sl_figure_state_cut(chart, shown->len, dimension->levels->len, what);
}

void sl_sweep_state_cuts(const SlSweepPlan *plan, SlChart *chart) {
  if (plan->axes.x > 0)
    state_levels(chart, plan->x_levels, plan->x);
  if (plan->axes.panels > 0)
    state_levels(chart, plan->panel_levels, &plan->data->dimensions[plan->axes.panels]);
}
