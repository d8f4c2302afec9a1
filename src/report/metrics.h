/* The quantities that are worth a figure. */
#ifndef SL_REPORT_METRICS_H
#define SL_REPORT_METRICS_H

#include "report/chart.h"
#include "report/report_data.h"

typedef enum {
  SL_METRIC_THROUGHPUT,
  SL_METRIC_BLER,
  SL_METRIC_GAIN,
  SL_METRIC_SNR_GAIN,
  SL_METRIC_DELAY,
  SL_METRIC_PERCEIVED,
  SL_METRIC_PERCEIVED_GAIN,
  SL_METRIC_UTILISATION,
  SL_METRIC_CELL_SE,
  SL_METRIC_EDGE_SE,
  SL_METRIC_EDGE_GAIN,
  SL_METRIC_FAIRNESS,
  SL_METRIC_EMPIRICAL,
  SL_METRIC_GMI,
  SL_METRIC_THRESHOLD,
  SL_METRIC_THRESHOLD_GAIN,
  SL_METRICS,
} SlMetricId;

typedef struct {
  const char *name, *y_label, *caption;
  SlScale scale;
  SlColumn column;
  SlMeasure measure; /* in place of the column */
} SlFigureMetric;

extern const SlFigureMetric sl_figure_metrics[SL_METRICS];

SlEstimate sl_metric_estimate(const SlFigureMetric *metric, const SlSummaryRow *row);

/* Whether an outer loop has kept this BLER, of the row or of one of its users, from rising far above its target. */
bool sl_bler_is_held(const SlSummaryRow *row, const SlSummary *summary);

#endif
