#include <math.h>

#include "report/figures.h"
#include "results/derived.h"

enum {
  MOST_CURVES = 12,
  MOST_SECOND_LEVELS = 6,
  MOST_SLICES = 4,
  MOST_CATEGORIES = 16,
  MOST_TICKS = 8,
  MOST_RATE_FIGURES = 4
};

static const char section[] = "Link and cell";

static const SlMetricFigure empirical_figure = {
    "empirical",
    "Empirical throughput (Mbit/s)",
    "The rate that the detector's LLRs claim, taken at their word.",
    SL_COLUMN_EMPIRICAL_MBPS,
    SL_SCALE_FROM_ZERO,
    false,
};
static const SlMetricFigure gmi_figure = {
    "gmi",
    "GMI (Mbit/s)",
    "The rate that the detector's LLRs support, judged against the bits sent.",
    SL_COLUMN_GMI_MBPS,
    SL_SCALE_FROM_ZERO,
    false,
};
static const SlMetricFigure fairness_figure = {
    "fairness",         "Jain's fairness index", "How evenly the users share the throughput.",
    SL_COLUMN_FAIRNESS, SL_SCALE_SHARE,          false,
};
static const SlMetricFigure perceived_figure = {
    "perceived",
    "User-perceived throughput (Mbit/s)",
    "The mean over packets of size over delay.",
    SL_COLUMN_PERCEIVED_MBPS,
    SL_SCALE_FROM_ZERO,
    false,
};
static const SlMetricFigure cell_figure = {
    "cell-se",
    "Mean cell efficiency (bit/s/Hz)",
    "Spectral efficiency per cell.",
    SL_COLUMN_CELL_SE_MEAN,
    SL_SCALE_FROM_ZERO,
    false,
};
static const SlMetricFigure edge_figure = {
    "edge-se",
    "5th percentile user (bit/s/Hz)",
    "The spectral efficiency that 95% of the users exceed.",
    SL_COLUMN_USER_SE_P5,
    SL_SCALE_FROM_ZERO,
    false,
};

/* How the figures against one dimension are laid out. */
typedef struct {
  const SlReportData *data;
  SlFreeAxes axes;
  const SlDimension *x;
  bool numeric;
  GPtrArray *x_levels, *second_levels; /* those drawn; the latter is NULL without a second axis */
  GPtrArray *slices;
  guint all_slices;
} Plan;

static double number_at(const GPtrArray *levels, guint place) {
  return ((const SlLevel *)levels->pdata[place])->number;
}

static int by_number(const void *a, const void *b) {
  const double first = (*(const SlLevel *const *)a)->number, second = (*(const SlLevel *const *)b)->number;
  return (first > second) - (first < second);
}

/* The other axis with the fewest values gets a curve for each. */
static uint32_t second_axis(const SlReportData *data, uint32_t x) {
  uint32_t best = 0;
  for (uint32_t i = 1; i < data->dimension_count; i++) {
    const guint count = data->dimensions[i].levels->len;
    if (i != x && count > 1 && (best == 0 || count < data->dimensions[best].levels->len))
      best = i;
  }
  return best;
}

static Plan plan_new(const SlReportData *data, uint32_t x) {
  Plan plan = {.data = data, .axes = {.x = x}, .x = &data->dimensions[x], .numeric = x > 0};
  for (guint place = 0; place < plan.x->levels->len; place++)
    plan.numeric &= !isnan(number_at(plan.x->levels, place));
  plan.x_levels = sl_spread(plan.x->levels, plan.numeric || x == 0 ? G_MAXUINT : MOST_CATEGORIES);
  if (plan.numeric)
    g_ptr_array_sort(plan.x_levels, by_number);
  if (x == 0)
    g_ptr_array_set_size(plan.x_levels, (gint)MIN(plan.x_levels->len, SL_MOST_SCHEMES_DRAWN));

  const guint room = MIN(MOST_CURVES / MAX(data->dimensions[0].levels->len, 1), MOST_SECOND_LEVELS);
  plan.axes.second = room > 1 ? second_axis(data, x) : 0;
  if (plan.axes.second > 0)
    plan.second_levels = sl_spread(data->dimensions[plan.axes.second].levels, room);

  g_autoptr(GPtrArray) slices = sl_report_data_slices(data, plan.axes, NULL);
  plan.slices = sl_spread(slices, data->dimension_count > 4 ? 1 : MOST_SLICES);
  plan.all_slices = slices->len;
  return plan;
}

static void plan_clear(Plan *plan) {
  g_ptr_array_unref(plan->slices);
  g_ptr_array_unref(plan->x_levels);
  g_clear_pointer(&plan->second_levels, g_ptr_array_unref);
}

/* Values such as 2, 20, 80 get a log axis, and a few uneven ones get a tick each. */
static void lay_out_numbers(const Plan *plan, SlChart *chart) {
  const GPtrArray *levels = plan->x_levels;
  const double first = number_at(levels, 0), last = number_at(levels, levels->len - 1);
  const double middle = number_at(levels, (levels->len - 1) / 2);
  const bool decibels = plan->x->unit && g_str_has_prefix(plan->x->unit, "dB");
  chart->log_x = !decibels && levels->len > 2 && first > 0 && last >= 8 * first && middle < (first + last) / 3.5;
  const double margin = chart->log_x ? pow(last / first, 0.04) : 0.04 * (last - first);
  chart->x_low = chart->log_x ? first / margin : first - margin;
  chart->x_high = chart->log_x ? last * margin : last + margin;

  bool roomy = levels->len <= MOST_TICKS;
  for (guint place = 1; place < levels->len; place++) {
    const double before = number_at(levels, place - 1), here = number_at(levels, place);
    roomy &= chart->log_x ? here / before > margin * margin : here - before > 2 * margin;
  }
  for (guint place = 0; roomy && place < levels->len; place++)
    sl_chart_add_tick(chart, number_at(levels, place), ((const SlLevel *)levels->pdata[place])->label);
}

static SlChart *chart_new(const Plan *plan, const char *metric_name, uint32_t number) {
  const SlDimension *x = plan->x;
  g_autofree char *name = g_strdup_printf("%s-vs-%s", metric_name, x->key);
  g_autofree char *label = x->unit ? g_strdup_printf("%s (%s)", x->name, x->unit) : g_strdup(x->name);
  label[0] = g_ascii_toupper(label[0]);
  SlChart *chart = sl_chart_new(section, name, number, label);
  if (plan->numeric)
    lay_out_numbers(plan, chart);
  for (guint place = 0; !plan->numeric && place < plan->x_levels->len; place++)
    sl_chart_add_tick(chart, place, ((const SlLevel *)plan->x_levels->pdata[place])->label);
  return chart;
}

/* From the rows at these levels of the schemes and the second axis, where NULL stands for any. */
static void fill(const Plan *plan, const GPtrArray *rows, const SlLevel *scheme, const SlLevel *second,
                 const SlMetricFigure *metric, SlSeries *series) {
  for (guint index = 0; index < rows->len; index++) {
    const SlSummaryRow *row = rows->pdata[index];
    if ((scheme && row->level[0] != scheme) || (second && row->level[plan->axes.second] != second))
      continue;
    const SlLevel *level = row->level[plan->axes.x];
    guint place = 0;
    if (!plan->numeric && !g_ptr_array_find(plan->x_levels, level, &place))
      continue;
    const SlSample sample = sl_metric_sample(metric, plan->numeric ? level->number : place, &row->summary);
    g_array_append_val(series->samples, sample);
  }
  sl_series_sort(series);
}

/* With a second axis, its value sets colour and marker, and the scheme sets the dash and whether markers are hollow. */
static void add_curves(const Plan *plan, const GPtrArray *rows, const SlMetricFigure *metric, SlChart *chart) {
  const SlMark category_mark = metric->scale == SL_SCALE_ERROR_RATE ? SL_MARK_POINTS : SL_MARK_BARS;
  const SlMark mark = plan->numeric ? SL_MARK_CURVE : category_mark;
  if (plan->axes.x == 0) {
    fill(plan, rows, NULL, NULL, metric, sl_chart_add_series(chart, NULL, mark, sl_pen(0)));
    return;
  }
  const GPtrArray *schemes = plan->data->dimensions[0].levels;
  const guint seconds = plan->second_levels ? plan->second_levels->len : 1;
  for (guint curve = 0; curve < MIN(schemes->len, SL_MOST_SCHEMES_DRAWN) * seconds; curve++) {
    const SlLevel *scheme = schemes->pdata[curve / seconds];
    const SlLevel *second = plan->second_levels ? plan->second_levels->pdata[curve % seconds] : NULL;
    const bool named = !second || schemes->len > 1 || scheme->bound_rows > 0;
    g_autoptr(GString) title = g_string_new(named ? scheme->label : "");
    SlPen pen = sl_pen(curve);
    if (second)
      sl_dimension_describe(&plan->data->dimensions[plan->axes.second], second, title);
    if (second && plan->numeric)
      pen = (SlPen){curve % seconds, scheme->place, curve % seconds, scheme->place % 2 == 1};
    fill(plan, rows, scheme, second, metric, sl_chart_add_series(chart, title->str, mark, pen));
  }
}

static void state_levels(SlChart *chart, const GPtrArray *shown, const SlDimension *dimension) {
  g_autofree char *what = g_strconcat("values of ", dimension->key, NULL);
  sl_figure_state_cut(chart, shown->len, dimension->levels->len, what);
}

static void add_metric(const Plan *plan, const SlMetricFigure *metric, GPtrArray *charts) {
  for (guint slice = 0; slice < plan->slices->len; slice++) {
    g_autoptr(GPtrArray) rows = sl_figure_rows(plan->data, plan->axes, plan->slices->pdata[slice]);
    SlChart *chart = chart_new(plan, metric->name, slice + 1);
    sl_chart_add_panel(chart, metric->y_label, metric->scale);
    add_curves(plan, rows, metric, chart);
    if (!plan->numeric)
      sl_chart_cluster(chart, plan->x_levels->len);

    g_string_append(chart->caption, metric->caption);
    sl_figure_state_slice(chart, plan->data, plan->axes, plan->slices->pdata[slice]);
    if (plan->axes.x > 0)
      state_levels(chart, plan->x_levels, plan->x);
    if (plan->second_levels)
      state_levels(chart, plan->second_levels, &plan->data->dimensions[plan->axes.second]);
    sl_figure_state_cut(chart, plan->slices->len, plan->all_slices, "combinations of the other axes");
    sl_chart_finish(chart, charts);
  }
}

/* For each scheme, how far its throughput is from what the detector and the channel allow. */
static void add_rates(const Plan *plan, GPtrArray *charts) {
  static const SlMetricFigure capacity = {.column = SL_COLUMN_CAPACITY_MBPS};
  static const SlMetricFigure *const rates[] = {&sl_throughput_figure, &gmi_figure, &empirical_figure, &capacity};
  static const char *const titles[] = {"Throughput", "GMI", "Empirical", "Capacity"};
  const SlReportData *data = plan->data;
  const SlFreeAxes axes = {.x = plan->axes.x};
  const GPtrArray *schemes = data->dimensions[0].levels;
  g_autoptr(GPtrArray) slices = sl_report_data_slices(data, axes, NULL);
  g_autoptr(GPtrArray) rows = sl_figure_rows(data, axes, slices->pdata[0]);
  g_autofree char *fixed = sl_report_data_describe(data, axes, slices->pdata[0]);

  for (guint place = 0; place < MIN(schemes->len, MOST_RATE_FIGURES); place++) {
    const SlLevel *scheme = schemes->pdata[place];
    SlChart *chart = chart_new(plan, "rates", place + 1);
    chart->title = g_strconcat(scheme->label, *fixed ? ", " : "", fixed, NULL);
    sl_chart_add_panel(chart, "Rate (Mbit/s)", SL_SCALE_FROM_ZERO);
    for (uint32_t rate = 0; rate < G_N_ELEMENTS(rates); rate++)
      fill(plan, rows, scheme, NULL, rates[rate],
           sl_chart_add_series(chart, titles[rate], SL_MARK_CURVE, sl_pen(rate)));
    g_string_append(chart->caption, "Throughput beside the rates that the detector and the channel allow.");
    sl_figure_state_cut(chart, MOST_RATE_FIGURES, schemes->len, "schemes");
    sl_figure_state_cut(chart, 1, slices->len, "combinations of the other axes");
    sl_chart_finish(chart, charts);
  }
}

static void add_figures(const SlReportData *data, uint32_t x, GPtrArray *charts) {
  static const SlMetricFigure *const metrics[] = {
      &sl_throughput_figure, &sl_bler_figure, &sl_delay_figure, &perceived_figure, &cell_figure, &edge_figure,
  };
  Plan plan = plan_new(data, x);
  for (size_t i = 0; i < G_N_ELEMENTS(metrics); i++)
    add_metric(&plan, metrics[i], charts);

  bool several_users = false;
  for (guint index = 0; index < data->rows->len; index++)
    several_users |= ((const SlSummaryRow *)data->rows->pdata[index])->users > 1;
  if (several_users)
    add_metric(&plan, &fairness_figure, charts);
  if (plan.numeric && g_str_equal(plan.x->key, SL_SNR_AXIS)) {
    add_metric(&plan, &empirical_figure, charts);
    add_metric(&plan, &gmi_figure, charts);
    add_rates(&plan, charts);
  }
  plan_clear(&plan);
}

void sl_figures_of_sweeps(const SlReportData *data, GPtrArray *charts) {
  bool swept = false;
  for (uint32_t x = 1; x < data->dimension_count; x++) {
    if (data->dimensions[x].levels->len > 1) {
      add_figures(data, x, charts);
      swept = true;
    }
  }
  if (!swept)
    add_figures(data, 0, charts);
}
