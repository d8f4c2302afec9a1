#include "report/scales.h"

#include <math.h>

bool sl_sample_is_limit(const SlPanel *panel, const SlSample *sample) {
  return panel->scale == SL_SCALE_ERROR_RATE && sample->y == 0;
}

bool sl_series_has_limits(const SlPanel *panel, const SlSeries *series) {
  for (guint i = 0; i < series->samples->len; i++)
    if (sl_sample_is_limit(panel, &g_array_index(series->samples, SlSample, i)))
      return true;
  return false;
}

static void widen(SlBounds *extent, double value) {
  *extent = (SlBounds){fmin(extent->low, value), fmax(extent->high, value)};
}

static void widen_to_panel(const SlPanel *panel, SlBounds *x, SlBounds *y) {
  widen(y, panel->shared.low);
  widen(y, panel->shared.high);
  for (guint place = 0; place < panel->series->len; place++) {
    const GArray *samples = ((const SlSeries *)panel->series->pdata[place])->samples;
    for (guint i = 0; i < samples->len; i++) {
      const SlSample *sample = &g_array_index(samples, SlSample, i);
      widen(x, sample->x);
      widen(y, sample->high);
      if (!sl_sample_is_limit(panel, sample))
        widen(y, sample->y);
      if (panel->scale != SL_SCALE_ERROR_RATE) /* whose lower limits run far down the log axis */
        widen(y, sample->low);
    }
  }
}

/* Over the panels with this y label, or over all if it is NULL. */
static void widen_to_chart(const SlChart *chart, const char *y_label, SlBounds *x, SlBounds *y) {
  for (uint32_t place = 0; place < chart->panel_count; place++)
    if (!y_label || g_str_equal(chart->panels[place].y_label, y_label))
      widen_to_panel(&chart->panels[place], x, y);
}

void sl_charts_share_scales(const GPtrArray *charts) {
  for (guint index = 0; index < charts->len; index++) {
    SlChart *chart = charts->pdata[index];
    for (uint32_t place = 0; place < chart->panel_count; place++) {
      SlBounds x = {NAN, NAN}, y = {NAN, NAN};
      for (guint other = 0; other < charts->len; other++)
        widen_to_chart(charts->pdata[other], chart->panels[place].y_label, &x, &y);
      chart->panels[place].shared = y;
    }
  }
}

/* The next of 1, 2 and 5 times a power of ten. */
static double round_step(double rough) {
  const double decade = pow(10, floor(log10(rough)));
  return decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
}

/* With a little room beyond the data, and always wide enough to hold two ticks. */
static SlAxisRange padded(SlBounds data, double ticks, double least_step) {
  const double step = round_step(fmax((data.high - data.low) / ticks, least_step));
  const double room = fmax(0.06 * (data.high - data.low), 0.25 * step);
  SlAxisRange range = {data.low - room, data.high + room, step};
  if (floor(range.high / step) <= ceil(range.low / step))
    range = (SlAxisRange){step * floor(data.low / step) - room, step * ceil(data.high / step) + room, step};
  return range;
}

static SlAxisRange map_range(SlBounds x, SlBounds y) {
  const double reach = 1.05 * fmax(fmax(-x.low, x.high), fmax(-y.low, y.high));
  return (SlAxisRange){-reach, reach, round_step(reach / 3)};
}

SlAxisRange sl_chart_y_range(const SlChart *chart, uint32_t panel) {
  SlBounds x = {NAN, NAN}, y = {NAN, NAN};
  widen_to_chart(chart, chart->panels[panel].y_label, &x, &y);
  const double ticks = chart->stacked ? 4 : chart->panel_count > 1 ? 6 : 7;
  switch (chart->panels[panel].scale) {
  case SL_SCALE_GAIN:
    widen(&y, 0);
    return padded(y, ticks, 0.01);
  case SL_SCALE_FREE:
    return padded(y, ticks, 0.1);
  case SL_SCALE_WHOLE_NUMBERS:
    return padded(y, ticks, 1);
  case SL_SCALE_FROM_ZERO:
    return y.high > 0 ? (SlAxisRange){0, 1.07 * y.high, round_step(y.high / ticks)} : (SlAxisRange){0, 1, 0.5};
  case SL_SCALE_SHARE:
    return (SlAxisRange){0, 1, 0.2};
  case SL_SCALE_ERROR_RATE:
    return (SlAxisRange){pow(10, floor(log10(fmin(fmax(y.low, 1e-12), 0.1) / 1.3))), 1, 0};
  case SL_SCALE_MAP:
    break;
  }
  return map_range(x, y);
}

SlAxisRange sl_chart_x_range(const SlChart *chart, double ticks) {
  if (chart->x_low < chart->x_high)
    return (SlAxisRange){chart->x_low, chart->x_high,
                         chart->log_x ? 0 : round_step((chart->x_high - chart->x_low) / ticks)};
  SlBounds x = {NAN, NAN}, y = {NAN, NAN};
  widen_to_chart(chart, NULL, &x, &y);
  return chart->panels[0].scale == SL_SCALE_MAP ? map_range(x, y) : padded(x, ticks, 1e-3);
}
