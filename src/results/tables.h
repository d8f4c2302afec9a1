/* The CSV files of a run, as text appended to a GString. The caller owns the files. */
#ifndef SL_RESULTS_TABLES_H
#define SL_RESULTS_TABLES_H

#include "results/comparison.h"
#include "sim/sim.h"

typedef enum {
  SL_TABLE_SUMMARY,
  SL_TABLE_USERS,
  SL_TABLE_THRESHOLDS, /* only when channel.snr_db is swept */
  SL_TABLE_PLACEMENTS, /* only when a point has a network */
  SL_TABLE_TIMESERIES, /* only when a point asks for it */
  SL_TABLE_GAINS,      /* only with several schemes */
  SL_TABLE_DROPS,      /* only when a point asks for it */
  SL_TABLES,
} SlTable;

/* As "summary.csv". */
const char *sl_table_file_name(SlTable table);

/* Which files a scenario has, and their columns. Immutable, so threads may share it. */
typedef struct SlTables SlTables;

/* The scenario must outlive it. */
SlTables *sl_tables_new(const SlScenario *scenario);
void sl_tables_free(SlTables *tables);

bool sl_tables_has(const SlTables *tables, SlTable table);
void sl_tables_append_header(const SlTables *tables, SlTable table, GString *out);

/* The cells that start each of a point's rows, its scheme and axis values, each followed by a comma. To be freed. */
char *sl_point_cells(const SlPoint *point);

/* One row. `cells` is from sl_point_cells, here and below. */
void sl_tables_append_transmission(const SlTables *tables, const char *cells, const SlTransmission *transmission,
                                   GString *out);
void sl_tables_append_summary(const char *cells, const SlSummary *summary, GString *out);

/* A row per user. */
void sl_tables_append_users(const char *cells, const SlAccumulator *accumulator, GString *out);

void sl_tables_append_drop(const char *cells, const SlSettings *settings, uint32_t drop, const SlTally *tallies,
                           GString *out);

/* Whole rows. */
void sl_tables_append_gains(const SlTables *tables, const GArray *gains, GString *out);
void sl_tables_append_thresholds(const SlTables *tables, const GArray *thresholds, GString *out);

/* A row per user of one drop; nothing without a network. */
void sl_tables_append_placements(const char *cells, const SlSettings *settings, uint32_t drop, const SlTally *tallies,
                                 GString *out);

#endif
