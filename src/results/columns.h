/* The figures of a point, as named columns. docs/results.md defines each. */
#ifndef SL_RESULTS_COLUMNS_H
#define SL_RESULTS_COLUMNS_H

#include <stdbool.h>

#include "results/interval.h"

/* In the order of the files, to which a release only appends. */
typedef enum {
  SL_COLUMN_DROPS,
  SL_COLUMN_SLOTS,
  SL_COLUMN_TRANSPORT_BLOCKS,
  SL_COLUMN_BLER,
  SL_COLUMN_BLER_LOW,
  SL_COLUMN_BLER_HIGH,
  SL_COLUMN_RESIDUAL_BLER,
  SL_COLUMN_THROUGHPUT_MBPS,
  SL_COLUMN_THROUGHPUT_MBPS_LOW,
  SL_COLUMN_THROUGHPUT_MBPS_HIGH,
  SL_COLUMN_EMPIRICAL_MBPS,
  SL_COLUMN_GMI_MBPS,
  SL_COLUMN_CAPACITY_MBPS,
  SL_COLUMN_MEAN_MCS,
  SL_COLUMN_MEAN_LAYERS,
  SL_COLUMN_BLOCK_ERRORS,
  SL_COLUMN_BLER_2,
  SL_COLUMN_UNDETECTED_BLOCKS,
  SL_COLUMN_SPHERE_BOUND_FRACTION,
  SL_COLUMN_OFFERED_BITS,
  SL_COLUMN_DELIVERED_BITS,
  SL_COLUMN_DROPPED_BITS,
  SL_COLUMN_QUEUED_BITS,
  SL_COLUMN_PACKETS,
  SL_COLUMN_DELAY_P50_MS,
  SL_COLUMN_DELAY_P95_MS,
  SL_COLUMN_DELAY_P99_MS,
  SL_COLUMN_PERCEIVED_MBPS,
  SL_COLUMN_FAIRNESS,
  SL_COLUMN_CELL_SE_MEAN,
  SL_COLUMN_CELL_SE_P5,
  SL_COLUMN_CELL_SE_P50,
  SL_COLUMN_CELL_SE_P95,
  SL_COLUMN_USER_SE_MEAN,
  SL_COLUMN_USER_SE_P5,
  SL_COLUMN_USER_SE_P50,
  SL_COLUMN_USER_SE_P95,
  SL_COLUMN_RESOURCE_UTILISATION,
  SL_COLUMN_UNFINISHED_PACKETS,
  SL_COLUMN_OLLA_DRIFT_DB,
  SL_COLUMN_OLLA_DRIFT_DB_LOW,
  SL_COLUMN_OLLA_DRIFT_DB_HIGH,
  /* Two limits for each of the delays and the perceived throughput, and then for each spectral efficiency. */
  SL_COLUMN_TRAFFIC_LIMITS,
  SL_COLUMN_NETWORK_LIMITS = SL_COLUMN_TRAFFIC_LIMITS + 2 * (SL_COLUMN_PERCEIVED_MBPS + 1 - SL_COLUMN_DELAY_P50_MS),
  SL_COLUMNS = SL_COLUMN_NETWORK_LIMITS + 2 * (SL_COLUMN_USER_SE_P95 + 1 - SL_COLUMN_CELL_SE_MEAN),
} SlColumn;

/* NAN for what was not measured, which is an empty cell in a file. */
typedef struct {
  double value[SL_COLUMNS];
} SlSummary;

/* A column's value, with its limits if it has any. */
SlEstimate sl_summary_estimate(const SlSummary *summary, SlColumn column);
void sl_summary_set_estimate(SlSummary *summary, SlColumn column, SlEstimate estimate);

const char *sl_column_name(SlColumn column);

/* False for those that compare users or cells. */
bool sl_column_is_per_user(SlColumn column);

/* False if no column has that name. */
bool sl_column_find(const char *name, SlColumn *column);

#endif
