#include "report/layout.h"

#include <math.h>

#include "report/lettering.h"

enum { MOST_TICK_LINES = 3, EDGE = 3 };

/* In ems. */
static const double line_height = 1.25, legend_sample = 3.2, legend_gap = 1, right_margin = 1.1, slanted_width = 13;

/* Superscripts are a little smaller than the font, and must still reach 8 points in a column. */
static const double fonts[SL_MEDIA] = {[SL_MEDIUM_SCREEN] = 11, [SL_MEDIUM_COLUMN] = 9};

/* In ems. gnuplot sets the lines of one text further apart in SVG. */
static double text_height(const char *text, SlMedium medium) {
  const int lines = sl_lettering_lines(text);
  return lines * line_height + (medium == SL_MEDIUM_SCREEN && lines > 1 ? 0.4 * (lines - 1) : 0);
}

static double column_ems(void) {
  return (SL_COLUMN_POINTS - 2 * EDGE) / fonts[SL_MEDIUM_COLUMN];
}

static void add_entry(SlChartLayout *layout, const SlSeries *series, const char *title) {
  for (guint i = 0; series && i < layout->legend->len; i++)
    if (g_str_equal(g_array_index(layout->legend, SlLegendEntry, i).series->title, title))
      return;
  const SlLegendEntry entry = {series, sl_lettering_shorten(title, column_ems() - legend_sample)};
  g_array_append_val(layout->legend, entry);
}

static void list_legend(const SlChart *chart, SlChartLayout *layout) {
  bool limits = false;
  for (uint32_t panel = 0; panel < chart->panel_count; panel++) {
    for (guint place = 0; place < chart->panels[panel].series->len; place++) {
      const SlSeries *series = chart->panels[panel].series->pdata[place];
      limits |= sl_series_has_limits(&chart->panels[panel], series);
      if (series->title)
        add_entry(layout, series, series->title);
    }
  }
  if (limits)
    add_entry(layout, NULL, "No errors: 95% limit");
}

static double number_width(double value) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return sl_lettering_width(g_ascii_formatd(text, sizeof text, "%g", value));
}

/* Of the widest number along an axis. */
static double tick_width(SlAxisRange range) {
  if (range.step == 0)
    return sl_lettering_width(range.low < 1e-9 ? "10-10" : "10-1");
  const double first = ceil(range.low / range.step), last = floor(range.high / range.step);
  return fmax(fmax(number_width(first * range.step), number_width((first + 1) * range.step)),
              fmax(number_width(last * range.step), number_width((last - 1) * range.step)));
}

/* In ems: the label of y, and its numbers. */
static double left_margin(const SlChart *chart) {
  double widest = 0;
  for (uint32_t panel = 0; panel < chart->panel_count; panel++)
    widest = fmax(widest, tick_width(sl_chart_y_range(chart, panel)));
  return widest + 2.4;
}

static bool has_categories(const SlChart *chart) {
  return chart->bar_width > 0 && chart->ticks->len > 0;
}

static int count_columns(const SlChart *chart, SlMedium medium) {
  const int panels = (int)chart->panel_count;
  if (chart->stacked)
    return 1;
  if (medium == SL_MEDIUM_SCREEN)
    return panels == 4 ? 2 : CLAMP(panels, 1, 3);
  bool halves = panels > 3 && !has_categories(chart);
  for (int panel = 0; panel < panels; panel++)
    halves &= sl_lettering_width(chart->panels[panel].title) < 0.4 * column_ems();
  return 1 + halves;
}

/* Broken into lines if they then fit side by side, and otherwise slanted. */
static void fit_categories(const SlChart *chart, double panel_ems, SlChartLayout *layout) {
  const double room = 0.95 * panel_ems / (chart->x_high - chart->x_low);
  for (guint i = 0; i < chart->ticks->len; i++) {
    char *wrapped = sl_lettering_wrap(g_array_index(chart->ticks, SlTick, i).label, room);
    layout->slanted |= sl_lettering_width(wrapped) > room || sl_lettering_lines(wrapped) > MOST_TICK_LINES;
    g_ptr_array_add(layout->categories, wrapped);
  }
  if (layout->slanted)
    g_ptr_array_set_size(layout->categories, 0);
  for (guint i = 0; layout->slanted && i < chart->ticks->len; i++)
    g_ptr_array_add(layout->categories,
                    sl_lettering_shorten(g_array_index(chart->ticks, SlTick, i).label, slanted_width));
}

static bool numbers_fit(const SlChart *chart, double panel_ems) {
  bool fit = chart->ticks->len > 0;
  for (guint i = 1; i < chart->ticks->len; i++) {
    const double before = g_array_index(chart->ticks, SlTick, i - 1).x, here = g_array_index(chart->ticks, SlTick, i).x;
    const double share = chart->log_x ? log(here / before) / log(chart->x_high / chart->x_low)
                                      : (here - before) / (chart->x_high - chart->x_low);
    fit &= share * panel_ems > (number_width(before) + number_width(here)) / 2 + 0.3;
  }
  return fit;
}

static void fit_texts(const SlChart *chart, SlChartLayout *layout) {
  const int columns = count_columns(chart, SL_MEDIUM_COLUMN);
  const double panel_ems = (column_ems() - left_margin(chart) - columns * right_margin) / columns;
  layout->title = sl_lettering_wrap(chart->title ? chart->title : "", column_ems());
  for (uint32_t panel = 0; panel < chart->panel_count; panel++)
    if (chart->panels[panel].title)
      layout->panel_titles[panel] = sl_lettering_shorten(chart->panels[panel].title, panel_ems + right_margin);
  if (has_categories(chart))
    fit_categories(chart, panel_ems, layout);
  layout->own_ticks = has_categories(chart) || numbers_fit(chart, panel_ems);
  layout->x = sl_chart_x_range(chart, fmin(panel_ems / (tick_width(sl_chart_x_range(chart, 8)) + 1), 8));
}

/* In ems: the depth of the labels along x. Slanted ones widen `left`, so as not to run off the edge. */
static double place_ticks(const SlChartLayout *layout, SlMedium medium, double *left) {
  double depth = line_height;
  for (guint i = 0; i < layout->categories->len; i++) {
    const char *label = layout->categories->pdata[i];
    const double reach = 0.72 * sl_lettering_width(label) + 0.6;
    depth = fmax(depth, layout->slanted ? reach : text_height(label, medium));
    if (layout->slanted)
      *left = fmax(*left, reach - (i + 0.5) * 0.55 * column_ems() / layout->categories->len);
  }
  return depth;
}

/* Returns its height. */
static double place_legend(const SlChartLayout *layout, SlFrame *frame) {
  const int entries = (int)layout->legend->len;
  double widest = 0;
  for (int i = 0; i < entries; i++)
    widest = fmax(widest, sl_lettering_width(g_array_index(layout->legend, SlLegendEntry, i).text));
  frame->legend_step = (int)ceil(frame->font * (legend_sample + widest + legend_gap));
  const int gap = (int)(legend_gap * frame->font), most = MAX((frame->width + gap) / frame->legend_step, 1);
  const int rows = (entries + most - 1) / most;
  frame->legend_columns = rows > 0 ? (entries + rows - 1) / rows : 1;
  frame->legend_left =
      (frame->width + gap - frame->legend_columns * frame->legend_step) / 2 + (int)(legend_sample * frame->font);
  frame->legend_top = EDGE + (int)((rows - 0.5) * line_height * frame->font);
  return EDGE + (rows + (rows > 0 ? 0.3 : 0)) * line_height * frame->font;
}

static int panel_height(const SlChart *chart, SlMedium medium, int rows, int panel_width) {
  if (chart->panels[0].scale == SL_SCALE_MAP)
    return panel_width;
  if (medium == SL_MEDIUM_SCREEN)
    return chart->stacked ? 78 : rows > 1 ? 160 : 200;
  return chart->stacked ? 58 : rows > 2 ? 84 : rows > 1 ? 104 : 145;
}

static SlFrame frame_of(const SlChart *chart, const SlChartLayout *layout, SlMedium medium) {
  static const int screen_widths[] = {0, 400, 620, 840}, stacked_width = 330;
  const double em = fonts[medium], line = line_height * em;
  SlFrame frame = {.font = (int)em, .columns = count_columns(chart, medium), .gap_x = (int)(1.3 * em)};
  const int rows = ((int)chart->panel_count + frame.columns - 1) / frame.columns;
  frame.width = medium == SL_MEDIUM_COLUMN ? SL_COLUMN_POINTS
                : chart->stacked           ? stacked_width
                                           : screen_widths[frame.columns];
  double left = left_margin(chart);
  const double tick_depth = place_ticks(layout, medium, &left) * em, heading = layout->panel_titles[0] ? line + 1 : 0;
  frame.left = (int)ceil(left * em);
  frame.panel_width = (frame.width - frame.left - (int)(right_margin * em) + frame.gap_x) / frame.columns - frame.gap_x;
  frame.panel_height = panel_height(chart, medium, rows, frame.panel_width);
  /* The panels above a short last row have their own numbers along x. */
  frame.gap_y = (int)(0.8 * em + heading + (chart->panel_count % (uint32_t)frame.columns > 0 ? tick_depth : 0));

  frame.x_label_y = (int)(place_legend(layout, &frame) + line / 2);
  frame.bottom = frame.x_label_y + (int)(line / 2 + tick_depth + 0.5 * em);
  frame.top = frame.bottom + rows * (frame.panel_height + frame.gap_y) - frame.gap_y;
  frame.height = frame.top + (int)fmax(heading + text_height(layout->title, medium) * em + 0.6 * em, 0.9 * em);
  return frame;
}

static void entry_clear(void *entry) {
  g_free(((SlLegendEntry *)entry)->text);
}

SlChartLayout *sl_chart_layout_new(const SlChart *chart) {
  SlChartLayout *layout = g_new0(SlChartLayout, 1);
  layout->legend = g_array_new(FALSE, FALSE, sizeof(SlLegendEntry));
  g_array_set_clear_func(layout->legend, entry_clear);
  layout->categories = g_ptr_array_new_with_free_func(g_free);
  list_legend(chart, layout);
  fit_texts(chart, layout);
  for (SlMedium medium = 0; medium < SL_MEDIA; medium++)
    layout->frames[medium] = frame_of(chart, layout, medium);
  return layout;
}

void sl_chart_layout_free(SlChartLayout *layout) {
  for (uint32_t panel = 0; panel < SL_MOST_PANELS; panel++)
    g_free(layout->panel_titles[panel]);
  g_ptr_array_unref(layout->categories);
  g_array_unref(layout->legend);
  g_free(layout->title);
  g_free(layout);
}
