#include "report/chart.h"

#include <math.h>

#include "results/manifest.h"

static void tick_clear(void *tick) {
  g_free(((SlTick *)tick)->label);
}

static void series_free(void *data) {
  SlSeries *series = data;
  g_array_unref(series->samples);
  g_free(series->title);
  g_free(series);
}

static void panel_clear(SlPanel *panel) {
  g_ptr_array_unref(panel->series);
  g_free(panel->title);
}

SlChart *sl_chart_new(SlSection section, SlTable table, const char *name, uint32_t number, const char *x_label) {
  SlChart *chart = g_new0(SlChart, 1);
  chart->section = section;
  chart->table = table;
  chart->name = number > 1 ? g_strdup_printf("%s-%u", name, number) : g_strdup(name);
  g_strcanon(chart->name, G_CSET_a_2_z G_CSET_DIGITS "_", '-');
  chart->caption = g_string_new(NULL);
  chart->x_label = g_strdup(x_label);
  chart->ticks = g_array_new(FALSE, FALSE, sizeof(SlTick));
  g_array_set_clear_func(chart->ticks, tick_clear);
  chart->rules = g_array_new(FALSE, FALSE, sizeof(double));
  return chart;
}

void sl_chart_free(SlChart *chart) {
  for (uint32_t panel = 0; panel < chart->panel_count; panel++)
    panel_clear(&chart->panels[panel]);
  g_array_unref(chart->rules);
  g_array_unref(chart->ticks);
  g_string_free(chart->caption, TRUE);
  g_free(chart->x_label);
  g_free(chart->title);
  g_free(chart->name);
  g_free(chart);
}

char *sl_chart_file(const SlChart *chart, const char *extension) {
  return g_strdup_printf(SL_FIGURES_FOLDER "/%s.%s", chart->name, extension);
}

SlPanel *sl_chart_add_panel(SlChart *chart, const char *y_label, SlScale scale) {
  g_assert(chart->panel_count < SL_MOST_PANELS);
  SlPanel *panel = &chart->panels[chart->panel_count++];
  *panel = (SlPanel){NULL, y_label, scale, {NAN, NAN}, g_ptr_array_new_with_free_func(series_free)};
  return panel;
}

void sl_chart_add_tick(SlChart *chart, double x, const char *label) {
  const SlTick tick = {x, g_strdup(label)};
  g_array_append_val(chart->ticks, tick);
}

SlSeries *sl_chart_add_series(SlChart *chart, const char *title, SlMark mark, SlPen pen) {
  SlSeries *series = g_new(SlSeries, 1);
  *series = (SlSeries){g_strdup(title), mark, pen, g_array_new(FALSE, FALSE, sizeof(SlSample))};
  g_ptr_array_add(chart->panels[chart->panel_count - 1].series, series);
  return series;
}

void sl_series_add(SlSeries *series, double x, double y) {
  const SlSample sample = {x, y, NAN, NAN};
  g_array_append_val(series->samples, sample);
}

static int by_x(const void *a, const void *b) {
  const double first = ((const SlSample *)a)->x, second = ((const SlSample *)b)->x;
  return (first > second) - (first < second);
}

void sl_series_sort(SlSeries *series) {
  g_array_sort(series->samples, by_x);
}

void sl_chart_cluster(SlChart *chart, uint32_t count, bool shared) {
  const GPtrArray *all = chart->panels[chart->panel_count - 1].series;
  chart->x_low = -0.6;
  chart->x_high = count - 0.4;
  chart->bar_width = fmin(0.75 / (shared ? MAX(all->len, 1) : 1), 0.25 * count);
  for (guint place = 0; shared && place < all->len; place++) {
    const SlSeries *series = all->pdata[place];
    const double step = series->mark == SL_MARK_BARS ? chart->bar_width : 0.6 * chart->bar_width;
    for (guint i = 0; i < series->samples->len; i++)
      g_array_index(series->samples, SlSample, i).x += step * (place - (all->len - 1) / 2.0);
  }
}

static bool shows_something(const SlSeries *series) {
  for (guint i = 0; i < series->samples->len; i++)
    if (!isnan(g_array_index(series->samples, SlSample, i).y))
      return true;
  return false;
}

bool sl_series_coincide(const SlSeries *a, const SlSeries *b, double tolerance) {
  bool same = a->samples->len == b->samples->len;
  for (guint i = 0; same && i < a->samples->len; i++) {
    const SlSample *one = &g_array_index(a->samples, SlSample, i), *other = &g_array_index(b->samples, SlSample, i);
    same = one->x == other->x && fabs(one->y - other->y) <= tolerance * fmax(fabs(one->y), fabs(other->y));
  }
  return same;
}

bool sl_chart_prune(SlChart *chart) {
  uint32_t kept = 0;
  for (uint32_t panel = 0; panel < chart->panel_count; panel++) {
    GPtrArray *all = chart->panels[panel].series;
    for (guint place = all->len; place-- > 0;)
      if (!shows_something(all->pdata[place]))
        g_ptr_array_remove_index(all, place);
    if (all->len > 0)
      chart->panels[kept++] = chart->panels[panel];
    else
      panel_clear(&chart->panels[panel]);
  }
  chart->panel_count = kept;
  return kept > 0;
}

void sl_chart_finish(SlChart *chart, GPtrArray *charts) {
  if (sl_chart_prune(chart))
    g_ptr_array_add(charts, chart);
  else
    sl_chart_free(chart);
}
