#include "report/figures.h"
#include "results/csv_file.h"

enum { MOST_SLICES = 3, MOST_BARS = 40, MOST_TICKS = 20 };

/* The rows of users.csv for one point, as SlSummary. */
static GArray *read_users(const SlReportData *data, SlCsvFile *csv, const SlSummaryRow *row) {
  GArray *users = g_array_new(FALSE, FALSE, sizeof(SlSummary));
  SlPoint *point = sl_point_new(data->scenario, row->point);
  for (sl_csv_seek_point(csv, point); sl_csv_at_point(csv, point); sl_csv_next(csv)) {
    const SlSummary summary = sl_csv_summary(csv);
    g_array_append_val(users, summary);
  }
  sl_point_free(point);
  return users;
}

/* `users` holds the outcome of read_users for each of the rows. */
static void add_series(SlChart *chart, const SlMetricFigure *metric, const GPtrArray *rows, const GPtrArray *users) {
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
      const SlSample sample = sl_metric_sample(metric, user, &g_array_index(summaries, SlSummary, user));
      g_array_append_val(series->samples, sample);
    }
  }
  for (guint user = 0; most <= MOST_TICKS && user < most; user++) {
    g_autofree char *label = g_strdup_printf("%u", user);
    sl_chart_add_tick(chart, user, label);
  }
  sl_chart_cluster(chart, most);
}

/* A network's users are new in every drop, so their numbers mean nothing. */
static bool has_distinct_users(const SlSummaryRow *row) {
  return row->users > 1 && !row->network;
}

void sl_figures_of_users(const SlReportData *data, GPtrArray *charts) {
  static const SlMetricFigure *const metrics[] = {&sl_throughput_figure, &sl_bler_figure, &sl_delay_figure};
  const SlFreeAxes none = {0};
  g_autoptr(GPtrArray) all = sl_report_data_slices(data, none, has_distinct_users);
  g_autoptr(GPtrArray) slices = sl_spread(all, MOST_SLICES);
  for (guint slice = 0; slice < slices->len; slice++) {
    g_autoptr(SlCsvFile) csv = sl_csv_open(data->folder, SL_TABLE_USERS, NULL);
    if (!csv)
      return;
    g_autoptr(GPtrArray) rows = sl_figure_rows(data, none, slices->pdata[slice]);
    g_autoptr(GPtrArray) users = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint index = 0; index < rows->len; index++)
      g_ptr_array_add(users, read_users(data, csv, rows->pdata[index]));

    for (size_t i = 0; i < G_N_ELEMENTS(metrics); i++) {
      g_autofree char *name = g_strconcat(metrics[i]->name, "-by-user", NULL);
      SlChart *chart = sl_chart_new("Users", name, slice + 1, "User");
      sl_chart_add_panel(chart, metrics[i]->y_label, metrics[i]->scale);
      add_series(chart, metrics[i], rows, users);
      g_string_append(chart->caption, metrics[i]->caption);
      sl_figure_state_slice(chart, data, none, slices->pdata[slice]);
      sl_figure_state_cut(chart, slices->len, all->len, "combinations of the axes");
      sl_chart_finish(chart, charts);
    }
  }
}
