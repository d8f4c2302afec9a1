#include "report/metrics.h"

#include <math.h>

const SlFigureMetric sl_figure_metrics[SL_METRICS] = {
    [SL_METRIC_THROUGHPUT] = {"throughput", "Throughput (Mbit/s)", "Throughput.", SL_SCALE_FROM_ZERO,
                              SL_COLUMN_THROUGHPUT_MBPS},
    [SL_METRIC_BLER] = {"bler", "BLER", "Block error rate of first transmissions. The line marks 10%.",
                        SL_SCALE_ERROR_RATE, SL_COLUMN_BLER},
    [SL_METRIC_GAIN] = {"gain", "Throughput gain (%)", "The gain in throughput.", SL_SCALE_GAIN,
                        .measure = SL_MEASURE_THROUGHPUT_GAIN},
    [SL_METRIC_SNR_GAIN] = {"snr-gain", "SNR gain (dB)", "The SNR that is saved at equal throughput.", SL_SCALE_GAIN,
                            .measure = SL_MEASURE_SNR_GAIN},
    [SL_METRIC_DELAY] = {"delay", "95th percentile delay (ms)",
                         "The delay that 95% of the delivered packets stay within.", SL_SCALE_FROM_ZERO,
                         SL_COLUMN_DELAY_P95_MS},
    [SL_METRIC_PERCEIVED] = {"perceived", "Perceived throughput (Mbit/s)", "The mean over packets of size over delay.",
                             SL_SCALE_FROM_ZERO, SL_COLUMN_PERCEIVED_MBPS},
    [SL_METRIC_PERCEIVED_GAIN] = {"perceived-gain", "Perceived throughput gain (%)",
                                  "The gain in perceived throughput.", SL_SCALE_GAIN,
                                  .measure = SL_MEASURE_PERCEIVED_GAIN},
    [SL_METRIC_UTILISATION] = {"utilisation", "Resource utilisation", "The share of the resources that were used.",
                               SL_SCALE_SHARE, SL_COLUMN_RESOURCE_UTILISATION},
    [SL_METRIC_CELL_SE] = {"cell-se", "Mean cell efficiency (bit/s/Hz)", "Spectral efficiency per cell.",
                           SL_SCALE_FROM_ZERO, SL_COLUMN_CELL_SE_MEAN},
    [SL_METRIC_EDGE_SE] = {"edge-se", "5th percentile user (bit/s/Hz)",
                           "The spectral efficiency that 95% of the users exceed.", SL_SCALE_FROM_ZERO,
                           SL_COLUMN_USER_SE_P5},
    [SL_METRIC_EDGE_GAIN] = {"edge-gain", "Cell-edge gain (%)", "The gain in the rate that 95% of the users exceed.",
                             SL_SCALE_GAIN, .measure = SL_MEASURE_EDGE_GAIN},
    [SL_METRIC_FAIRNESS] = {"fairness", "Jain's fairness index", "How evenly the users share the throughput.",
                            SL_SCALE_SHARE, SL_COLUMN_FAIRNESS},
    [SL_METRIC_EMPIRICAL] = {"empirical", "Empirical throughput (Mbit/s)",
                             "The rate that the detector's LLRs claim, taken at their word.", SL_SCALE_FROM_ZERO,
                             SL_COLUMN_EMPIRICAL_MBPS},
    [SL_METRIC_GMI] = {"gmi", "GMI (Mbit/s)",
                       "The rate that the detector's LLRs support, judged against the bits sent.", SL_SCALE_FROM_ZERO,
                       SL_COLUMN_GMI_MBPS},
    [SL_METRIC_THRESHOLD] = {"threshold", "SNR at 10% BLER (dB)", "The SNR at which the BLER falls to 10%.",
                             SL_SCALE_FREE, .measure = SL_MEASURE_THRESHOLD},
    [SL_METRIC_THRESHOLD_GAIN] = {"threshold-gain", "Gain at 10% BLER (dB)", "The SNR that is saved at 10% BLER.",
                                  SL_SCALE_GAIN, .measure = SL_MEASURE_THRESHOLD_GAIN},
};

SlEstimate sl_metric_estimate(const SlFigureMetric *metric, const SlSummaryRow *row) {
  return metric->measure != SL_MEASURE_NONE ? row->measures[metric->measure]
                                            : sl_summary_estimate(&row->summary, metric->column);
}

bool sl_bler_is_held(const SlSummaryRow *row, const SlSummary *summary) {
  return !isnan(row->bler_target) && !(summary->value[SL_COLUMN_BLER_LOW] > 2 * row->bler_target);
}
