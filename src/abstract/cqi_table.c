#include "abstract/cqi_table.h"

enum { REFERENCE_SYMBOLS = 12, RELIABLE_TABLE = 3 };

/* Standard deviations above the median, for a BLER of 0.1, and of 0.00001. */
static const double usual_deviations = 1.2816, reliable_deviations = 4.2649;

static double find_threshold_db(const SlMcsThreshold *row, uint32_t prbs, uint32_t layers, double deviations) {
  const SlFormatKey key = {
      .mcs = row->mcs, .mapping = SL_MAPPING_NR, .prbs = prbs, .symbols = REFERENCE_SYMBOLS, .layers = layers};
  SlFormat *format = sl_format_new(&key, NULL);
  const SlThreshold need = format ? sl_block_threshold(row, format) : (SlThreshold){.median_db = row->threshold_db};
  sl_format_free(format);
  return need.median_db + deviations * need.spread_db;
}

static SlMcsTable *read_rows(uint32_t number) {
  g_autofree char *path = g_strdup_printf("cqi/table%u.csv", number);
  return sl_mcs_table_of_model(path);
}

double sl_cqi_top_efficiency(uint32_t number) {
  g_autofree SlMcsTable *rows = read_rows(number);
  return sl_mcs_spectral_efficiency(&rows->rows[rows->count - 1]);
}

SlCqiTable *sl_cqi_table_new(uint32_t number, uint32_t prbs, uint32_t most_layers) {
  g_autofree SlMcsTable *rows = read_rows(number);
  SlCqiTable *table = g_new0(SlCqiTable, 1);
  for (const SlMcs *mcs = rows->rows; mcs < rows->rows + rows->count; mcs++) {
    SlMcsThresholds *one = sl_mcs_thresholds_new(mcs, 1, false);
    sl_mcs_thresholds_calibrate(one, SL_METRIC_MAP, false);
    table->information[mcs->index] = one->rows->information;
    table->spectral_efficiency[mcs->index] = one->rows->spectral_efficiency;
    for (uint32_t layers = 1; layers <= most_layers; layers++)
      table->threshold_db[layers - 1][mcs->index] =
          find_threshold_db(one->rows, prbs, layers, number == RELIABLE_TABLE ? reliable_deviations : usual_deviations);
    sl_mcs_thresholds_free(one);
  }
  return table;
}

/* The ranges at the two ends are open, and are taken to be as wide as their neighbours. */
double sl_cqi_sinr_db(const SlCqiTable *table, uint32_t layers, uint32_t cqi) {
  const double *thresholds_db = table->threshold_db[layers - 1];
  const uint32_t near = CLAMP(cqi, 1, SL_HIGHEST_CQI - 1);
  return thresholds_db[near] + ((double)cqi - near + 0.5) * (thresholds_db[near + 1] - thresholds_db[near]);
}
