#include "report/figures.h"
#include "report/scales.h"

enum { MOST_SLICES = 3, MOST_BARS = 40, MOST_TICKS = 20 };

/* The rows of users.csv for each of the rows, as an array of SlSummary. */
static GPtrArray *read_users(const GPtrArray *rows) {
  GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  g_auto(SlRowReader) reader = {.table = SL_TABLE_USERS};
  for (guint index = 0; index < rows->len; index++) {
    GArray *users = g_array_new(FALSE, FALSE, sizeof(SlSummary));
    for (bool more = sl_row_reader_seek(&reader, rows->pdata[index]); more; more = sl_row_reader_next(&reader)) {
      const SlSummary summary = sl_csv_summary(reader.csv);
      g_array_append_val(users, summary);
    }
    g_ptr_array_add(all, users);
  }
  return all;
}

static bool is_held(const GPtrArray *rows, const GPtrArray *users) {
  bool held = true;
  for (guint index = 0; index < rows->len; index++) {
    const GArray *summaries = users->pdata[index];
    for (guint user = 0; user < summaries->len; user++)
      held &= sl_bler_is_held(rows->pdata[index], &g_array_index(summaries, SlSummary, user));
  }
  return held;
}

/* `users` holds the outcome of read_users for each of the rows. */
static void add_series(SlChart *chart, const SlFigureMetric *metric, const GPtrArray *rows, const GPtrArray *users) {
  guint most = 0;
  for (guint index = 0; index < users->len; index++)
    most = MAX(most, ((const GArray *)users->pdata[index])->len);
  const bool bars = metric->scale != SL_SCALE_ERROR_RATE && most * rows->len <= MOST_BARS;

  for (guint index = 0; index < rows->len; index++) {
    const SlLevel *scheme = ((const SlSummaryRow *)rows->pdata[index])->level[0];
    const GArray *summaries = users->pdata[index];
    SlSeries *series =
        sl_chart_add_series(chart, scheme->label, bars ? SL_MARK_BARS : SL_MARK_POINTS, sl_pen(scheme->place));
    for (guint user = 0; user < summaries->len; user++) {
      const SlEstimate y = sl_summary_estimate(&g_array_index(summaries, SlSummary, user), metric->column);
      const SlSample sample = {user, y.value, y.low, y.high};
      g_array_append_val(series->samples, sample);
    }
  }
  for (guint user = 0; most <= MOST_TICKS && user < most; user++) {
    g_autofree char *label = g_strdup_printf("%u", user);
    sl_chart_add_tick(chart, user, label);
  }
  sl_chart_cluster(chart, most, true);
}

/* A network's users are new in every drop, so their numbers mean nothing. */
static bool has_distinct_users(const SlSummaryRow *row) {
  return row->users > 1 && !row->network;
}

void sl_figures_of_users(const SlReportData *data, SlFigures *figures) {
  static const SlMetricId ids[] = {SL_METRIC_THROUGHPUT, SL_METRIC_BLER, SL_METRIC_DELAY};
  const SlFreeAxes none = {0};
  g_autoptr(GPtrArray) all = sl_slices(data, none, has_distinct_users);
  g_autoptr(GPtrArray) slices = sl_spread(all, MOST_SLICES);
  g_autoptr(GPtrArray) charts = g_ptr_array_new();
  for (guint slice = 0; slice < slices->len; slice++) {
    g_autoptr(GPtrArray) rows = sl_slice_rows(data, none, slices->pdata[slice]), users = read_users(rows);
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
      const SlFigureMetric *metric = &sl_figure_metrics[ids[i]];
      g_autofree char *name = g_strconcat(metric->name, "-by-user", NULL);
      SlChart *chart = sl_chart_new(SL_SECTION_USERS, SL_TABLE_USERS, name, slice + 1, "User");
      sl_chart_add_panel(chart, metric->y_label, metric->scale);
      add_series(chart, metric, rows, users);
      g_string_append(chart->caption, metric->caption);
      sl_figure_state_slice(chart, data, none, slices->pdata[slice]);
      sl_figure_state_cut(chart, slices->len, all->len, "combinations of the axes");
      if (ids[i] == SL_METRIC_BLER && sl_chart_prune(chart) && is_held(rows, users))
        sl_figures_leave_out(figures, chart, SL_LEFT_OUT_HELD);
      else
        sl_chart_finish(chart, charts);
    }
  }
  sl_charts_share_scales(charts);
  g_ptr_array_extend(figures->charts, charts, NULL, NULL);
}
