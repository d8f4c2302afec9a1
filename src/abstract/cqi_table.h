/* What each channel quality indicator (CQI) means, to the user who reports it and the base station that reads it. */
#ifndef SL_ABSTRACT_CQI_TABLE_H
#define SL_ABSTRACT_CQI_TABLE_H

#include "abstract/mcs_thresholds.h"

enum { SL_HIGHEST_CQI = 15 };

/* Entry 0, which stands for "out of range", has none of these. */
typedef struct {
  SlInformation information[SL_HIGHEST_CQI + 1];
  double spectral_efficiency[SL_HIGHEST_CQI + 1];
  /* By rank, from 1: where one block on the whole carrier fails as often as the table allows. */
  double threshold_db[SL_MAX_LAYERS][SL_HIGHEST_CQI + 1];
} SlCqiTable;

/* Table 1 to 4 of TS 38.214 5.2.2.1. Free it with g_free. */
SlCqiTable *sl_cqi_table_new(uint32_t number, uint32_t prbs, uint32_t most_layers);

/* That of its highest CQI. */
double sl_cqi_top_efficiency(uint32_t number);

/* The middle of the SINRs at which this CQI is reported. */
double sl_cqi_sinr_db(const SlCqiTable *table, uint32_t layers, uint32_t cqi);

#endif
