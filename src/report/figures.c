#include "report/figures.h"

#include <math.h>

const SlMetricFigure sl_throughput_figure = {
    "throughput", SL_THROUGHPUT_LABEL, "Throughput, with 95% intervals.", SL_COLUMN_THROUGHPUT_MBPS, SL_SCALE_FROM_ZERO,
    true,
};
const SlMetricFigure sl_bler_figure = {
    "bler", "BLER", "Block error rate of first transmissions, with 95% intervals.", SL_COLUMN_BLER, SL_SCALE_ERROR_RATE,
    true,
};
const SlMetricFigure sl_delay_figure = {
    "delay",
    "Packet delay, 95th percentile (ms)",
    "The delay that 95% of the delivered packets stay within.",
    SL_COLUMN_DELAY_P95_MS,
    SL_SCALE_FROM_ZERO,
    false,
};

SlSample sl_metric_sample(const SlMetricFigure *metric, double x, const SlSummary *summary) {
  const double *value = &summary->value[metric->column];
  return metric->has_interval ? (SlSample){x, value[0], value[1], value[2]} : (SlSample){x, value[0], NAN, NAN};
}

GPtrArray *sl_figure_rows(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice) {
  GPtrArray *rows = g_ptr_array_new();
  for (guint index = 0; index < data->rows->len; index++) {
    SlSummaryRow *row = data->rows->pdata[index];
    if (row->level[0]->place < SL_MOST_SCHEMES_DRAWN && sl_report_data_agree(data, axes, row, slice))
      g_ptr_array_add(rows, row);
  }
  return rows;
}

void sl_figure_state_slice(SlChart *chart, const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice) {
  chart->title = sl_report_data_describe(data, axes, slice);
  chart->title[0] = g_ascii_toupper(chart->title[0]);
  sl_figure_state_cut(chart, SL_MOST_SCHEMES_DRAWN, data->dimensions[0].levels->len, "schemes");
}

void sl_figure_state_cut(SlChart *chart, guint shown, guint all, const char *what) {
  if (shown < all)
    g_string_append_printf(chart->caption, " Drawn for %u of the %u %s.", shown, all, what);
}

GPtrArray *sl_figures_of(const SlReportData *data) {
  GPtrArray *charts = g_ptr_array_new_with_free_func((GDestroyNotify)sl_chart_free);
  if (data->rows->len > 0) {
    sl_figures_of_sweeps(data, charts);
    sl_figures_of_users(data, charts);
    sl_figures_of_network(data, charts);
    sl_figures_of_time(data, charts);
  }
  return charts;
}
