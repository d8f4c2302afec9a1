#include "report/layout.h"

#include <math.h>

enum { WIDTH = 400, STACKED_WIDTH = 520, LEFT = 58, LINE = 15, LEGEND_SAMPLE = 56 };

/* Generous, since the font depends on the viewer. */
static int text_width(const char *text) {
  return text ? (int)(0.58 * SL_FONT_POINTS * (double)g_utf8_strlen(text, -1)) : 0;
}

bool sl_sample_is_limit(const SlPanel *panel, const SlSample *sample) {
  return panel->scale == SL_SCALE_ERROR_RATE && sample->y == 0;
}

bool sl_series_has_limits(const SlPanel *panel, const SlSeries *series) {
  for (guint i = 0; i < series->samples->len; i++)
    if (sl_sample_is_limit(panel, &g_array_index(series->samples, SlSample, i)))
      return true;
  return false;
}

bool sl_panel_has_limits(const SlPanel *panel) {
  for (guint place = 0; place < panel->series->len; place++)
    if (sl_series_has_limits(panel, panel->series->pdata[place]))
      return true;
  return false;
}

/* The height of the legend under a lone panel. It widens the figure if an entry needs that. */
static int place_legend(const SlPanel *panel, SlChartLayout *layout) {
  int entries = sl_panel_has_limits(panel), widest = entries > 0 ? text_width(SL_NO_ERRORS_TITLE) : 0;
  for (guint place = 0; place < panel->series->len; place++) {
    const SlSeries *series = panel->series->pdata[place];
    entries += series->title != NULL;
    widest = MAX(widest, text_width(series->title));
  }
  const int column = widest + LEGEND_SAMPLE;
  layout->legend_characters = widest / text_width("x");
  layout->width = MAX(layout->width, entries > 4 && column < 250 ? 2 * column : column);
  const int columns = layout->width / column;
  layout->legend_rows = (entries + columns - 1) / columns;
  return layout->legend_rows * LINE + 6;
}

static int place_ticks(const SlChart *chart, SlChartLayout *layout) {
  int widest = 0;
  for (guint i = 0; i < chart->ticks->len; i++)
    widest = MAX(widest, text_width(g_array_index(chart->ticks, SlTick, i).label));
  layout->slanted_ticks = chart->ticks->len > 0 && widest * (int)chart->ticks->len > layout->right - layout->left;
  if (!layout->slanted_ticks)
    return LINE;
  /* At 45 degrees, and the first must not run off the left edge. */
  const int reach = widest * 3 / 4,
            shift = MAX(reach - layout->left - (layout->right - layout->left) / (2 * (int)chart->ticks->len), 0);
  layout->left += shift;
  layout->right += shift;
  layout->width += shift;
  return reach + LINE / 2;
}

SlChartLayout sl_chart_layout(const SlChart *chart) {
  const bool stacked = chart->panel_count > 1;
  SlChartLayout layout = {.left = LEFT, .panel_gap = 12};
  layout.width = MAX(stacked ? STACKED_WIDTH : WIDTH, text_width(chart->title) + 2 * LINE);
  layout.legend_top = stacked ? 0 : place_legend(&chart->panels[0], &layout);
  layout.right = layout.width - (stacked ? 116 : 16);
  layout.bottom = layout.legend_top + 30 + place_ticks(chart, &layout);
  layout.panel_height = stacked ? 120 : 230;
  if (chart->panels[0].scale == SL_SCALE_MAP)
    layout.panel_height = layout.right - layout.left;
  layout.top = layout.bottom + (int)chart->panel_count * (layout.panel_height + layout.panel_gap) - layout.panel_gap;
  layout.height = layout.top + (chart->title && *chart->title ? 28 : 12);
  return layout;
}

static SlAxisRange extent(const SlPanel *panel) {
  SlAxisRange range = {INFINITY, -INFINITY, 0};
  for (guint place = 0; place < panel->series->len; place++) {
    const GArray *samples = ((const SlSeries *)panel->series->pdata[place])->samples;
    for (guint i = 0; i < samples->len; i++) {
      const SlSample *sample = &g_array_index(samples, SlSample, i);
      range.low = fmin(range.low, sl_sample_is_limit(panel, sample) ? sample->high : sample->y);
      range.high = fmax(range.high, fmax(sample->y, sample->high));
      if (panel->scale == SL_SCALE_MAP)
        range.high = fmax(range.high, fmax(fabs(sample->x), fabs(sample->y)));
    }
  }
  return range;
}

/* To whole steps of 1, 2 or 5 times a power of ten, with a little room beyond the data. */
static SlAxisRange rounded(double low, double high, double least_step) {
  const double rough = fmax((high - low) / 6, least_step), decade = pow(10, floor(log10(rough)));
  const double step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
  return (SlAxisRange){step * floor(low / step - 0.1), step * ceil(high / step + 0.1), step};
}

SlAxisRange sl_panel_range(const SlPanel *panel) {
  const SlAxisRange data = extent(panel);
  switch (panel->scale) {
  case SL_SCALE_FREE:
    return rounded(data.low, data.high, 0.1);
  case SL_SCALE_WHOLE_NUMBERS:
    return rounded(data.low, data.high, 1);
  case SL_SCALE_FROM_ZERO:
    return data.high > 0 ? (SlAxisRange){0, 1.07 * data.high, rounded(0, 0.8 * data.high, 0).step}
                         : (SlAxisRange){0, 1, 0.2};
  case SL_SCALE_SHARE:
    return (SlAxisRange){0, 1, 0.2};
  case SL_SCALE_ERROR_RATE:
    return (SlAxisRange){pow(10, floor(log10(fmin(fmax(data.low, 1e-12), 0.1) / 1.3))), 1, 0};
  case SL_SCALE_MAP:
    break;
  }
  return (SlAxisRange){-1.05 * data.high, 1.05 * data.high, 0};
}
