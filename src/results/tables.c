#include "results/tables.h"

#include <math.h>

#include "results/derived.h"
#include "results/text.h"
#include "sim/derived.h"

enum { DIGITS = 9 };

struct SlTables {
  const char *const *axes;
  const char *baseline;
  bool has[SL_TABLES], has_gain[SL_GAINS];
  uint32_t layers; /* the most in the time series */
  bool mcs_per_layer, quantised;
};

const char *sl_table_file_name(SlTable table) {
  static const char *const names[SL_TABLES] = {
      [SL_TABLE_SUMMARY] = "summary.csv",       [SL_TABLE_USERS] = "users.csv",
      [SL_TABLE_THRESHOLDS] = "thresholds.csv", [SL_TABLE_PLACEMENTS] = "placements.csv",
      [SL_TABLE_TIMESERIES] = "timeseries.csv", [SL_TABLE_GAINS] = "gains.csv",
      [SL_TABLE_DROPS] = "drops.csv",
  };
  return names[table];
}

SlTables *sl_tables_new(const SlScenario *scenario) {
  SlTables *tables = g_new0(SlTables, 1);
  tables->axes = sl_scenario_axes(scenario);
  tables->has[SL_TABLE_SUMMARY] = tables->has[SL_TABLE_USERS] = true;
  tables->has[SL_TABLE_THRESHOLDS] = sl_axis_find(tables->axes, SL_SNR_AXIS) >= 0;
  tables->baseline = sl_scenario_baseline(scenario);
  tables->has[SL_TABLE_GAINS] = tables->baseline;
  for (size_t index = 0; index < sl_scenario_point_count(scenario); index++) {
    SlPoint *point = sl_point_new(scenario, index);
    const SlSettings *settings = &point->settings;
    tables->has[SL_TABLE_PLACEMENTS] |= sl_is_network(settings);
    tables->has[SL_TABLE_TIMESERIES] |= point->timeseries;
    tables->quantised |= settings->feedback.cqi_table != SL_CQI_IDEAL;
    tables->has[SL_TABLE_DROPS] |= point->drop_rows;
    for (const SlUserSettings *user = settings->users; user < settings->users + settings->user_count; user++) {
      tables->layers = MAX(tables->layers, sl_most_layers(settings, user));
      tables->mcs_per_layer |= user->link.mcs_per_layer;
      tables->has_gain[SL_GAIN_PERCEIVED_PCT] |= user->traffic.model != SL_TRAFFIC_FULL_BUFFER;
    }
    sl_point_free(point);
  }
  tables->has_gain[SL_GAIN_THROUGHPUT_PCT] = true;
  tables->has_gain[SL_GAIN_SNR_DB] = tables->has[SL_TABLE_THRESHOLDS];
  tables->has_gain[SL_GAIN_CELL_EDGE_PCT] = tables->has[SL_TABLE_PLACEMENTS];
  return tables;
}

void sl_tables_free(SlTables *tables) {
  g_free(tables);
}

bool sl_tables_has(const SlTables *tables, SlTable table) {
  return tables->has[table];
}

/* Those that mean something for a single drop. */
static const SlColumn drop_columns[] = {
    SL_COLUMN_TRANSPORT_BLOCKS, SL_COLUMN_BLOCK_ERRORS,   SL_COLUMN_BLER,           SL_COLUMN_RESIDUAL_BLER,
    SL_COLUMN_THROUGHPUT_MBPS,  SL_COLUMN_DELIVERED_BITS, SL_COLUMN_EMPIRICAL_MBPS, SL_COLUMN_GMI_MBPS,
    SL_COLUMN_CAPACITY_MBPS,    SL_COLUMN_MEAN_MCS,       SL_COLUMN_MEAN_LAYERS,    SL_COLUMN_RESOURCE_UTILISATION,
    SL_COLUMN_PACKETS,          SL_COLUMN_DELAY_P50_MS,   SL_COLUMN_DELAY_P95_MS,   SL_COLUMN_PERCEIVED_MBPS,
    SL_COLUMN_FAIRNESS,         SL_COLUMN_CELL_SE_MEAN,   SL_COLUMN_USER_SE_P5,
};

static void append_estimate_names(const char *name, GString *out) {
  g_string_append_printf(out, ",%s,%s_low,%s_high", name, name, name);
}

static void append_figure_names(const SlTables *tables, SlTable table, GString *out) {
  static const char *const gains[SL_GAINS] = {"throughput_gain_pct", "snr_gain_db", "cell_edge_gain_pct",
                                              "perceived_gain_pct"};
  static const char *const thresholds[] = {"snr_db_10pct", "snr_db_1pct", "gain_db_10pct", "gain_db_1pct"};
  switch (table) {
  case SL_TABLE_SUMMARY:
  case SL_TABLE_USERS:
    g_string_append(out, table == SL_TABLE_USERS ? ",user" : "");
    for (SlColumn column = 0; column < SL_COLUMNS; column++)
      if (table == SL_TABLE_SUMMARY || sl_column_is_per_user(column))
        g_string_append_printf(out, ",%s", sl_column_name(column));
    break;
  case SL_TABLE_THRESHOLDS:
    for (size_t i = 0; i < G_N_ELEMENTS(thresholds); i++)
      append_estimate_names(thresholds[i], out);
    break;
  case SL_TABLE_GAINS:
    g_string_append(out, ",baseline,drops");
    for (SlGain gain = 0; gain < SL_GAINS; gain++)
      if (tables->has_gain[gain])
        append_estimate_names(gains[gain], out);
    break;
  case SL_TABLE_DROPS:
    g_string_append(out, ",drop");
    for (size_t i = 0; i < G_N_ELEMENTS(drop_columns); i++)
      g_string_append_printf(out, ",%s", sl_column_name(drop_columns[i]));
    break;
  case SL_TABLE_PLACEMENTS:
    g_string_append(out, ",drop,user,cell,x_m,y_m,coupling_loss_db,geometry_sinr_db,throughput_mbps,se_bps_hz");
    break;
  default:
    g_string_append(out, ",drop,slot,time_ms,user,mcs,nu,layers,prbs,harq_process,transmission,tb_bits,codeblocks"
                         ",codeblock_errors,ack,delivered_bits,olla_offset_db,csi_age_slots");
    for (uint32_t layer = 1; layer <= tables->layers; layer++)
      g_string_append_printf(out, ",sinr_db_%u", layer);
    for (uint32_t layer = 1; layer <= tables->layers && tables->mcs_per_layer; layer++)
      g_string_append_printf(out, ",mcs_%u", layer);
    g_string_append(out, tables->quantised ? ",ri,cqi" : "");
  }
}

void sl_tables_append_header(const SlTables *tables, SlTable table, GString *out) {
  g_string_append(out, "scheme");
  for (const char *const *axis = tables->axes; *axis; axis++) {
    if (table == SL_TABLE_THRESHOLDS && g_str_equal(*axis, SL_SNR_AXIS))
      continue;
    /* `drops` and `slots` can be swept, and are figures too. */
    SlColumn column;
    g_string_append(out, sl_column_find(*axis, &column) ? ",sweep." : ",");
    sl_text_append_csv(out, *axis);
  }
  append_figure_names(tables, table, out);
  g_string_append_c(out, '\n');
}

/* `skipped` is an axis, or -1. */
static GString *append_name(GString *out, const char *scheme, char *const *axis_values, int skipped) {
  sl_text_append_csv(out, scheme);
  for (int axis = 0; axis_values[axis]; axis++)
    if (axis != skipped)
      sl_text_append_csv(g_string_append_c(out, ','), axis_values[axis]);
  return g_string_append_c(out, ',');
}

char *sl_point_cells(const SlPoint *point) {
  return g_string_free(append_name(g_string_new(NULL), point->scheme, point->axis_values, -1), FALSE);
}

/* Each cell brings its comma, and the end of the row takes the place of the last. */
static void fixed_cell(GString *out, double value, uint32_t decimals) {
  sl_text_append_fixed(out, value, decimals);
  g_string_append_c(out, ',');
}

static void end_row(GString *out) {
  out->str[out->len - 1] = '\n';
}

static void number_cell(GString *out, double value) {
  sl_text_append_number(out, value, DIGITS);
  g_string_append_c(out, ',');
}

static void estimate_cells(GString *out, SlEstimate estimate) {
  fixed_cell(out, estimate.value, 4);
  fixed_cell(out, estimate.low, 4);
  fixed_cell(out, estimate.high, 4);
}

static void end_row_with(GString *out, const double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    number_cell(out, values[i]);
  end_row(out);
}

void sl_tables_append_transmission(const SlTables *tables, const char *cells, const SlTransmission *transmission,
                                   GString *out) {
  g_string_append(out, cells);
  fixed_cell(out, transmission->drop, 0);
  fixed_cell(out, transmission->slot, 0);
  fixed_cell(out, transmission->time_ms, 6);
  fixed_cell(out, transmission->user, 0);
  fixed_cell(out, transmission->mcs, 0);
  fixed_cell(out, transmission->nu, 8);
  fixed_cell(out, transmission->layers, 0);
  fixed_cell(out, transmission->prbs, 0);
  fixed_cell(out, transmission->harq_process, 0);
  fixed_cell(out, transmission->transmission, 0);
  fixed_cell(out, transmission->tb_bits, 0);
  fixed_cell(out, transmission->codeblocks, 0);
  fixed_cell(out, transmission->codeblock_errors, 0);
  fixed_cell(out, transmission->ack, 0);
  fixed_cell(out, transmission->delivered_bits, 0);
  fixed_cell(out, transmission->olla_offset_db, 6);
  fixed_cell(out, transmission->csi_age_slots, 0);
  for (uint32_t layer = 0; layer < tables->layers; layer++)
    fixed_cell(out, layer < transmission->layers ? transmission->sinr_db[layer] : (double)NAN, 3);
  for (uint32_t layer = 0; layer < tables->layers && tables->mcs_per_layer; layer++)
    fixed_cell(out, layer < transmission->layers ? sl_transmission_mcs(transmission, layer) : (double)NAN, 0);
  if (tables->quantised) {
    fixed_cell(out, transmission->ri > 0 ? transmission->ri : (double)NAN, 0);
    fixed_cell(out, transmission->ri > 0 ? transmission->cqi : (double)NAN, 0);
  }
  end_row(out);
}

void sl_tables_append_summary(const char *cells, const SlSummary *summary, GString *out) {
  g_string_append(out, cells);
  end_row_with(out, summary->value, SL_COLUMNS);
}

void sl_tables_append_users(const char *cells, const SlAccumulator *accumulator, GString *out) {
  for (uint32_t user = 0; user < sl_accumulator_users(accumulator); user++) {
    const SlSummary summary = sl_accumulator_user_summary(accumulator, user);
    g_string_append(out, cells);
    fixed_cell(out, user, 0);
    for (SlColumn column = 0; column < SL_COLUMNS; column++)
      if (sl_column_is_per_user(column))
        number_cell(out, summary.value[column]);
    end_row(out);
  }
}

void sl_tables_append_drop(const char *cells, const SlSettings *settings, uint32_t drop, const SlTally *tallies,
                           GString *out) {
  SlAccumulator *alone = sl_accumulator_new(settings);
  sl_accumulator_add_drop(alone, tallies);
  const SlSummary summary = sl_accumulator_summary(alone);
  sl_accumulator_free(alone);
  g_string_append(out, cells);
  fixed_cell(out, drop, 0);
  for (size_t i = 0; i < G_N_ELEMENTS(drop_columns); i++)
    number_cell(out, summary.value[drop_columns[i]]);
  end_row(out);
}

void sl_tables_append_gains(const SlTables *tables, const GArray *gains, GString *out) {
  for (guint i = 0; i < gains->len; i++) {
    const SlGainRow *row = &g_array_index(gains, SlGainRow, i);
    sl_text_append_csv(append_name(out, row->name->scheme, row->name->axis_values, -1), tables->baseline);
    fixed_cell(g_string_append_c(out, ','), row->drops, 0);
    for (SlGain gain = 0; gain < SL_GAINS; gain++)
      if (tables->has_gain[gain])
        estimate_cells(out, row->gain[gain]);
    end_row(out);
  }
}

void sl_tables_append_thresholds(const SlTables *tables, const GArray *thresholds, GString *out) {
  for (guint i = 0; i < thresholds->len; i++) {
    const SlThresholdRow *row = &g_array_index(thresholds, SlThresholdRow, i);
    append_name(out, row->name->scheme, row->name->axis_values, sl_axis_find(tables->axes, SL_SNR_AXIS));
    for (size_t target = 0; target < SL_TARGETS; target++)
      estimate_cells(out, row->snr_db[target]);
    for (size_t target = 0; target < SL_TARGETS; target++)
      estimate_cells(out, row->gain_db[target]);
    end_row(out);
  }
}

void sl_tables_append_placements(const char *cells, const SlSettings *settings, uint32_t drop, const SlTally *tallies,
                                 GString *out) {
  if (!sl_is_network(settings))
    return;
  for (uint32_t user = 0; user < settings->user_count; user++) {
    const double *count = tallies[user].count, bits = count[SL_COUNT_DELIVERED_BITS];
    g_string_append(out, cells);
    fixed_cell(out, drop, 0);
    fixed_cell(out, user, 0);
    fixed_cell(out, count[SL_COUNT_CELL], 0);
    fixed_cell(out, count[SL_COUNT_X_M], 2);
    fixed_cell(out, count[SL_COUNT_Y_M], 2);
    fixed_cell(out, count[SL_COUNT_COUPLING_LOSS_DB], 3);
    fixed_cell(out, count[SL_COUNT_GEOMETRY_DB], 3);
    const double rates[] = {bits / 1e6 / sl_drop_duration_s(settings), sl_drop_efficiency_bps_hz(settings, bits)};
    end_row_with(out, rates, G_N_ELEMENTS(rates));
  }
}
