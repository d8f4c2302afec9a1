#include "report/figures.h"

void sl_figure_state_slice(SlChart *chart, const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice) {
  chart->title = sl_slice_describe(data, axes, slice);
  chart->title[0] = g_ascii_toupper(chart->title[0]);
  sl_figure_state_cut(chart, SL_MOST_SCHEMES_DRAWN, data->dimensions[0].levels->len, "schemes");
}

void sl_figure_state_cut(SlChart *chart, guint shown, guint all, const char *what) {
  if (shown < all)
    g_string_append_printf(chart->caption, " Drawn for %u of the %u %s.", shown, all, what);
}

void sl_figures_leave_out(SlFigures *figures, SlChart *chart, SlLeftOutReason reason) {
  GString *names = figures->left_out[reason];
  g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", chart->name);
  sl_chart_free(chart);
}

/* Three numbers make a curve, and the field draws its curves against the SNR. Otherwise more values tell more. */
static guint merit(const SlReportData *data, uint32_t axis) {
  enum { CURVE = 1 << 28, SNR = 1 << 29 };
  const guint values = data->dimensions[axis].levels->len;
  const bool numeric = data->dimensions[axis].numeric;
  if (axis == 0 || values < 2)
    return 0;
  if (axis == data->snr && (values > 2 || sl_is_waterfall(data)))
    return SNR;
  return (numeric && values > 2 ? CURVE : 0) + 2 * values + numeric;
}

uint32_t sl_main_axis(const SlReportData *data) {
  uint32_t best = 0;
  for (uint32_t axis = 1; axis < data->dimension_count; axis++)
    if (merit(data, axis) > merit(data, best))
      best = axis;
  return best;
}

/* Moves the first chart whose name starts so to the end of those that open the page. Returns whether there is one. */
static bool promote(GPtrArray *charts, const char *start, guint *promoted) {
  for (guint place = *promoted; place < charts->len; place++) {
    SlChart *chart = charts->pdata[place];
    if (g_str_has_prefix(chart->name, start)) {
      chart->section = SL_SECTION_ANSWER;
      g_ptr_array_insert(charts, (gint)(*promoted)++, g_ptr_array_steal_index(charts, place));
      return true;
    }
  }
  return false;
}

/* The figure that answers the study, and then its gain. Those against the main axis are the first of their names. */
static void choose_answer(const SlReportData *data, GPtrArray *charts) {
  bool network = true, full_buffer = true;
  for (guint index = 0; index < data->rows->len; index++) {
    const SlSummaryRow *row = data->rows->pdata[index];
    network &= row->network;
    full_buffer &= row->full_buffer;
  }
  const bool swept = sl_main_axis(data) > 0;
  const struct {
    bool applies;
    const char *figure, *gain;
  } answers[] = {
      {sl_is_waterfall(data), "bler-vs-", "threshold-gain-vs-"},
      {!full_buffer, "perceived-vs-", "perceived-gain-vs-"},
      {network && !swept, "cdf-throughput", "cell-se-vs-"},
      {network, "cell-se-vs-", "gain-vs-"},
      {true, "throughput-vs-", "gain-vs-"},
  };
  guint promoted = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(answers) && promoted == 0; i++)
    if (answers[i].applies && promote(charts, answers[i].figure, &promoted))
      promote(charts, answers[i].gain, &promoted);
}

SlFigures *sl_figures_new(const SlReportData *data, const SlTimeChoice *time, GError **error) {
  g_autoptr(SlFigures) figures = g_new(SlFigures, 1);
  figures->charts = g_ptr_array_new_with_free_func((GDestroyNotify)sl_chart_free);
  for (SlLeftOutReason reason = 0; reason < SL_LEFT_OUT_REASONS; reason++)
    figures->left_out[reason] = g_string_new(NULL);
  if (data->rows->len > 0) {
    sl_figures_of_sweeps(data, figures);
    sl_figures_of_users(data, figures);
    sl_figures_of_network(data, figures);
    choose_answer(data, figures->charts);
  }
  return sl_figures_of_time(data, time, figures, error) ? g_steal_pointer(&figures) : NULL;
}

void sl_figures_free(SlFigures *figures) {
  for (SlLeftOutReason reason = 0; reason < SL_LEFT_OUT_REASONS; reason++)
    g_string_free(figures->left_out[reason], TRUE);
  g_ptr_array_unref(figures->charts);
  g_free(figures);
}
