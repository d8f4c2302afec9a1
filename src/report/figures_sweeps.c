#include <math.h>

#include "report/measures.h"
#include "report/sweep_plan.h"

enum { MOST_RATE_FIGURES = 4 };

/* A difference of less than this share is finer than a line. */
static const double invisible = 0.002;

static bool has_metric(const GPtrArray *rows, const SlLevel *scheme, const SlFigureMetric *metric) {
  for (guint index = 0; index < rows->len; index++) {
    const SlSummaryRow *row = rows->pdata[index];
    if (row->level[0] == scheme && !isnan(sl_metric_estimate(metric, row).value))
      return true;
  }
  return false;
}

/* Against the schemes the ticks name them, so there is no legend. */
static char *curve_title(const SlSweepPlan *plan, const SlLevel *scheme, const SlFigureMetric *metric) {
  if (plan->axes.x == 0)
    return NULL;
  for (guint index = 0; metric->scale == SL_SCALE_GAIN && index < plan->data->rows->len; index++) {
    const SlSummaryRow *row = plan->data->rows->pdata[index];
    if (row->level[0] == scheme)
      return g_strconcat(scheme->label, " over ", sl_scenario_baseline(row->source->scenario), NULL);
  }
  return g_strdup(scheme->label);
}

static void add_curves(const SlSweepPlan *plan, const GPtrArray *rows, const SlLevel *panel,
                       const SlFigureMetric *metric, SlChart *chart) {
  const bool from_zero = metric->scale == SL_SCALE_FROM_ZERO || metric->scale == SL_SCALE_SHARE;
  const SlMark mark = plan->x->numeric ? SL_MARK_CURVE : from_zero ? SL_MARK_BARS : SL_MARK_POINTS;
  const GPtrArray *schemes = plan->data->dimensions[0].levels;
  sl_sweep_add_panel(plan, panel, metric->y_label, metric->scale, chart);
  for (guint place = 0; place < MIN(schemes->len, SL_MOST_SCHEMES_DRAWN); place++) {
    if (!has_metric(rows, schemes->pdata[place], metric))
      continue;
    g_autofree char *title = curve_title(plan, schemes->pdata[place], metric);
    sl_sweep_fill(plan, rows, schemes->pdata[place], panel, metric,
                  sl_chart_add_series(chart, title, mark, sl_pen(place)));
  }
  if (!plan->x->numeric)
    sl_chart_cluster(chart, plan->x_levels->len, plan->axes.x > 0);
}

static bool is_flat(const SlChart *chart) {
  double least = INFINITY, most = -INFINITY;
  for (uint32_t panel = 0; panel < chart->panel_count; panel++) {
    for (guint place = 0; place < chart->panels[panel].series->len; place++) {
      const GArray *samples = ((const SlSeries *)chart->panels[panel].series->pdata[place])->samples;
      for (guint i = 0; i < samples->len; i++) {
        least = fmin(least, g_array_index(samples, SlSample, i).y);
        most = fmax(most, g_array_index(samples, SlSample, i).y);
      }
    }
  }
  return most - least <= invisible * fmax(fabs(least), fabs(most));
}

static bool schemes_coincide(const SlChart *chart) {
  bool coincide = true;
  for (uint32_t panel = 0; panel < chart->panel_count; panel++) {
    const GPtrArray *all = chart->panels[panel].series;
    coincide &= all->len > 1;
    for (guint place = 1; place < all->len; place++)
      coincide &= sl_series_coincide(all->pdata[0], all->pdata[place], invisible);
  }
  return coincide;
}

static bool is_held(const GPtrArray *rows) {
  bool held = true;
  for (guint index = 0; index < rows->len; index++) {
    const SlSummaryRow *row = rows->pdata[index];
    held &= sl_bler_is_held(row, &row->summary);
  }
  return held;
}

/* Throughput and a waterfall are what a study is run for, so they are drawn whatever they show. */
static void keep_if_telling(const SlSweepPlan *plan, SlMetricId id, const GPtrArray *rows, SlChart *chart,
                            SlFigures *figures) {
  const bool optional = id != SL_METRIC_THROUGHPUT && !(id == SL_METRIC_BLER && sl_is_waterfall(plan->data));
  if (!sl_chart_prune(chart))
    sl_chart_free(chart);
  else if (id == SL_METRIC_BLER && is_held(rows))
    sl_figures_leave_out(figures, chart, SL_LEFT_OUT_HELD);
  else if (optional && is_flat(chart))
    sl_figures_leave_out(figures, chart, SL_LEFT_OUT_FLAT);
  else if (optional && schemes_coincide(chart))
    sl_figures_leave_out(figures, chart, SL_LEFT_OUT_ALIKE);
  else
    g_ptr_array_add(figures->charts, chart);
}

static void add_metric(const SlSweepPlan *plan, SlMetricId id, SlFigures *figures) {
  const SlFigureMetric *metric = &sl_figure_metrics[id];
  for (guint slice = 0; slice < plan->slices->len; slice++) {
    g_autoptr(GPtrArray) rows = sl_slice_rows(plan->data, plan->axes, plan->slices->pdata[slice]);
    SlChart *chart = sl_sweep_chart(plan, metric->name, sl_measure_table(metric->measure), slice + 1);
    for (guint panel = 0; panel < plan->panel_levels->len; panel++)
      add_curves(plan, rows, plan->panel_levels->pdata[panel], metric, chart);
    g_string_append(chart->caption, metric->caption);
    sl_figure_state_slice(chart, plan->data, plan->axes, plan->slices->pdata[slice]);
    if (plan->slices->len > 1)
      g_string_append_printf(chart->caption, " Figure %u of %u.", slice + 1, plan->slices->len);
    sl_sweep_state_cuts(plan, chart);
    sl_figure_state_cut(chart, plan->slices->len, plan->all_slices, "combinations of the other axes");
    keep_if_telling(plan, id, rows, chart, figures);
  }
}

static void add_rate_curves(const SlSweepPlan *plan, const GPtrArray *rows, const SlLevel *scheme, const SlLevel *panel,
                            SlChart *chart) {
  static const SlFigureMetric rates[] = {
      {"Throughput", .column = SL_COLUMN_THROUGHPUT_MBPS},
      {"GMI", .column = SL_COLUMN_GMI_MBPS},
      {"Empirical", .column = SL_COLUMN_EMPIRICAL_MBPS},
      {"Capacity", .column = SL_COLUMN_CAPACITY_MBPS},
  };
  static const double shades[] = {0, -0.5, 0.45, -1};
  sl_sweep_add_panel(plan, panel, "Rate (Mbit/s)", SL_SCALE_FROM_ZERO, chart);
  for (uint32_t rate = 0; rate < G_N_ELEMENTS(rates); rate++) {
    const SlPen pen = {sl_pen(scheme->place).colour, rate, rate, rate % 2 == 1, shades[rate]};
    sl_sweep_fill(plan, rows, scheme, panel, &rates[rate],
                  sl_chart_add_series(chart, rates[rate].name, SL_MARK_CURVE, pen));
  }
}

/* For each scheme, how far its throughput is from what the detector and the channel allow. */
static void add_rates(const SlSweepPlan *plan, SlFigures *figures) {
  const GPtrArray *schemes = plan->data->dimensions[0].levels;
  g_autoptr(GPtrArray) rows = sl_slice_rows(plan->data, plan->axes, plan->slices->pdata[0]);
  g_autofree char *fixed = sl_slice_describe(plan->data, plan->axes, plan->slices->pdata[0]);
  for (guint place = 0; place < MIN(schemes->len, MOST_RATE_FIGURES); place++) {
    const SlLevel *scheme = schemes->pdata[place];
    SlChart *chart = sl_sweep_chart(plan, "rates", SL_TABLE_SUMMARY, place + 1);
    chart->section = SL_SECTION_RATES;
    chart->title = g_strconcat(scheme->label, *fixed ? ", " : "", fixed, NULL);
    for (guint panel = 0; panel < plan->panel_levels->len; panel++)
      add_rate_curves(plan, rows, scheme, plan->panel_levels->pdata[panel], chart);
    g_string_append(chart->caption, "Throughput beside the rates that the detector and the channel allow.");
    sl_figure_state_cut(chart, MOST_RATE_FIGURES, schemes->len, "schemes");
    sl_sweep_state_cuts(plan, chart);
    sl_figure_state_cut(chart, 1, plan->all_slices, "combinations of the other axes");
    sl_chart_finish(chart, figures->charts);
  }
}

static bool is_wanted(const SlSweepPlan *plan, SlMetricId id) {
  const SlReportData *data = plan->data;
  const SlFigureMetric *metric = &sl_figure_metrics[id];
  if ((sl_measure_table(metric->measure) == SL_TABLE_THRESHOLDS) != (plan->axes.along > 0))
    return false;
  if (plan->axes.along > 0)
    return true;
  /* On a waterfall the baseline's throughput starts at 0, and a gain in percent has no bound. */
  if (metric->scale == SL_SCALE_GAIN)
    return plan->axes.x == sl_main_axis(data) && !sl_is_waterfall(data);
  if (id == SL_METRIC_EMPIRICAL || id == SL_METRIC_GMI)
    return plan->axes.x > 0 && plan->axes.x == data->snr;
  bool several_users = false, packets = false;
  for (guint index = 0; index < data->rows->len; index++) {
    const SlSummaryRow *row = data->rows->pdata[index];
    several_users |= row->users > 1;
    packets |= !row->full_buffer;
  }
  return id == SL_METRIC_FAIRNESS ? several_users : id != SL_METRIC_UTILISATION || packets;
}

static void add_figures(const SlReportData *data, uint32_t x, uint32_t along, SlFigures *figures) {
  g_auto(SlSweepPlan) plan = sl_sweep_plan(data, x, along);
  for (SlMetricId id = 0; id < SL_METRICS; id++)
    if (is_wanted(&plan, id))
      add_metric(&plan, id, figures);
  if (x > 0 && x == data->snr)
    add_rates(&plan, figures);
}

/* False where the curves have SNRs of their own, so that they cannot be compared at one SNR. */
static bool curves_share_snrs(const SlReportData *data) {
  if (data->snr == 0)
    return true;
  g_autoptr(GPtrArray) curves = sl_slices(data, (SlFreeAxes){.x = data->snr}, NULL);
  const double grid = (double)curves->len * data->dimensions[0].levels->len * data->dimensions[data->snr].levels->len;
  return data->rows->len >= 0.75 * grid;
}

void sl_figures_of_sweeps(const SlReportData *data, SlFigures *figures) {
  const uint32_t main_axis = sl_main_axis(data);
  add_figures(data, main_axis, 0, figures);
  for (uint32_t x = 1; x < data->dimension_count; x++) {
    if (x == main_axis || data->dimensions[x].levels->len < 2)
      continue;
    if (sl_is_waterfall(data))
      add_figures(data, x, data->snr, figures);
    if (curves_share_snrs(data))
      add_figures(data, x, 0, figures);
  }
}
