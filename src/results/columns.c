#include "results/columns.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define LIMITS(name) name "_low", name "_high"

static const char *const names[SL_COLUMNS] = {
    [SL_COLUMN_DROPS] = "drops",
    [SL_COLUMN_SLOTS] = "slots",
    [SL_COLUMN_TRANSPORT_BLOCKS] = "transport_blocks",
    [SL_COLUMN_BLER] = "bler",
    [SL_COLUMN_BLER_LOW] = "bler_low",
    [SL_COLUMN_BLER_HIGH] = "bler_high",
    [SL_COLUMN_RESIDUAL_BLER] = "residual_bler",
    [SL_COLUMN_THROUGHPUT_MBPS] = "throughput_mbps",
    [SL_COLUMN_THROUGHPUT_MBPS_LOW] = "throughput_mbps_low",
    [SL_COLUMN_THROUGHPUT_MBPS_HIGH] = "throughput_mbps_high",
    [SL_COLUMN_EMPIRICAL_MBPS] = "empirical_mbps",
    [SL_COLUMN_GMI_MBPS] = "gmi_mbps",
    [SL_COLUMN_CAPACITY_MBPS] = "capacity_mbps",
    [SL_COLUMN_MEAN_MCS] = "mean_mcs",
    [SL_COLUMN_MEAN_LAYERS] = "mean_layers",
    [SL_COLUMN_BLOCK_ERRORS] = "block_errors",
    [SL_COLUMN_BLER_2] = "bler_2",
    [SL_COLUMN_UNDETECTED_BLOCKS] = "undetected_blocks",
    [SL_COLUMN_SPHERE_BOUND_FRACTION] = "sphere_bound_fraction",
    [SL_COLUMN_OFFERED_BITS] = "offered_bits",
    [SL_COLUMN_DELIVERED_BITS] = "delivered_bits",
    [SL_COLUMN_DROPPED_BITS] = "dropped_bits",
    [SL_COLUMN_QUEUED_BITS] = "queued_bits",
    [SL_COLUMN_PACKETS] = "packets",
    [SL_COLUMN_DELAY_P50_MS] = "delay_p50_ms",
    [SL_COLUMN_DELAY_P95_MS] = "delay_p95_ms",
    [SL_COLUMN_DELAY_P99_MS] = "delay_p99_ms",
    [SL_COLUMN_PERCEIVED_MBPS] = "perceived_throughput_mbps",
    [SL_COLUMN_FAIRNESS] = "fairness",
    [SL_COLUMN_CELL_SE_MEAN] = "cell_se_mean_bps_hz",
    [SL_COLUMN_CELL_SE_P5] = "cell_se_p5_bps_hz",
    [SL_COLUMN_CELL_SE_P50] = "cell_se_p50_bps_hz",
    [SL_COLUMN_CELL_SE_P95] = "cell_se_p95_bps_hz",
    [SL_COLUMN_USER_SE_MEAN] = "user_se_mean_bps_hz",
    [SL_COLUMN_USER_SE_P5] = "user_se_p5_bps_hz",
    [SL_COLUMN_USER_SE_P50] = "user_se_p50_bps_hz",
    [SL_COLUMN_USER_SE_P95] = "user_se_p95_bps_hz",
    [SL_COLUMN_RESOURCE_UTILISATION] = "resource_utilisation",
    [SL_COLUMN_UNFINISHED_PACKETS] = "unfinished_packets",
    [SL_COLUMN_OLLA_DRIFT_DB] = "olla_drift_db",
    LIMITS("olla_drift_db"),
    [SL_COLUMN_TRAFFIC_LIMITS] = LIMITS("delay_p50_ms"),
    LIMITS("delay_p95_ms"),
    LIMITS("delay_p99_ms"),
    LIMITS("perceived_throughput_mbps"),
    [SL_COLUMN_NETWORK_LIMITS] = LIMITS("cell_se_mean_bps_hz"),
    LIMITS("cell_se_p5_bps_hz"),
    LIMITS("cell_se_p50_bps_hz"),
    LIMITS("cell_se_p95_bps_hz"),
    LIMITS("user_se_mean_bps_hz"),
    LIMITS("user_se_p5_bps_hz"),
    LIMITS("user_se_p50_bps_hz"),
    LIMITS("user_se_p95_bps_hz"),
};

/* The column of its lower limit, which the upper one follows; or 0. */
static SlColumn limits_of(SlColumn column) {
  if (column >= SL_COLUMN_DELAY_P50_MS && column <= SL_COLUMN_PERCEIVED_MBPS)
    return SL_COLUMN_TRAFFIC_LIMITS + 2 * (column - SL_COLUMN_DELAY_P50_MS);
  if (column >= SL_COLUMN_CELL_SE_MEAN && column <= SL_COLUMN_USER_SE_P95)
    return SL_COLUMN_NETWORK_LIMITS + 2 * (column - SL_COLUMN_CELL_SE_MEAN);
  const bool beside =
      column == SL_COLUMN_BLER || column == SL_COLUMN_THROUGHPUT_MBPS || column == SL_COLUMN_OLLA_DRIFT_DB;
  return beside ? column + 1 : 0;
}

SlEstimate sl_summary_estimate(const SlSummary *summary, SlColumn column) {
  const SlColumn low = limits_of(column);
  return low ? (SlEstimate){summary->value[column], summary->value[low], summary->value[low + 1]}
             : (SlEstimate){summary->value[column], NAN, NAN};
}

void sl_summary_set_estimate(SlSummary *summary, SlColumn column, SlEstimate estimate) {
  const SlColumn low = limits_of(column);
  g_assert(low);
  summary->value[column] = estimate.value;
  summary->value[low] = estimate.low;
  summary->value[low + 1] = estimate.high;
}

bool sl_column_is_per_user(SlColumn column) {
  return column < SL_COLUMN_FAIRNESS || (column > SL_COLUMN_USER_SE_P95 && column < SL_COLUMN_NETWORK_LIMITS);
}

const char *sl_column_name(SlColumn column) {
  return names[column];
}

bool sl_column_find(const char *name, SlColumn *column) {
  for (*column = 0; *column < SL_COLUMNS; ++*column)
    if (strcmp(name, names[*column]) == 0)
      return true;
  return false;
}
