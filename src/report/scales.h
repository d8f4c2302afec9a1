/* The ranges and ticks of a chart's axes. */
#ifndef SL_REPORT_SCALES_H
#define SL_REPORT_SCALES_H

#include "report/chart.h"

/* The ends of an axis, and the step of its ticks, which is 0 on a log axis. */
typedef struct {
  double low, high, step;
} SlAxisRange;

SlAxisRange sl_chart_y_range(const SlChart *chart, uint32_t panel);

/* With at most about `ticks` steps. */
SlAxisRange sl_chart_x_range(const SlChart *chart, double ticks);

/* Gives the panels that have the same y label one range, in all of these charts. */
void sl_charts_share_scales(const GPtrArray *charts);

/* Whether the sample is an error rate of 0, which a log axis cannot show. */
bool sl_sample_is_limit(const SlPanel *panel, const SlSample *sample);
bool sl_series_has_limits(const SlPanel *panel, const SlSeries *series);

#endif
