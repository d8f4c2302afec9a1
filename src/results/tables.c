#include "results/tables.h"

#include <math.h>

#include "results/derived.h"
#include "results/text.h"

enum { DIGITS = 9 };

struct SlTables {
  const char *const *axes;
  bool has[SL_TABLES];
  uint32_t layers; /* the most in the time series */
};

const char *sl_table_file_name(SlTable table) {
  static const char *const names[SL_TABLES] = {
      [SL_TABLE_SUMMARY] = "summary.csv",       [SL_TABLE_USERS] = "users.csv",
      [SL_TABLE_THRESHOLDS] = "thresholds.csv", [SL_TABLE_PLACEMENTS] = "placements.csv",
      [SL_TABLE_TIMESERIES] = "timeseries.csv",
  };
  return names[table];
}

SlTables *sl_tables_new(const SlScenario *scenario) {
  SlTables *tables = g_new0(SlTables, 1);
  tables->axes = sl_scenario_axes(scenario);
  tables->has[SL_TABLE_SUMMARY] = tables->has[SL_TABLE_USERS] = true;
  tables->has[SL_TABLE_THRESHOLDS] = sl_axis_find(tables->axes, SL_SNR_AXIS) >= 0;
  for (size_t index = 0; index < sl_scenario_point_count(scenario); index++) {
    SlPoint *point = sl_point_new(scenario, index);
    const SlSettings *settings = &point->settings;
    tables->has[SL_TABLE_PLACEMENTS] |= settings->network.deployment.sites > 0;
    tables->has[SL_TABLE_TIMESERIES] |= point->timeseries;
    for (uint32_t user = 0; user < settings->user_count; user++)
      tables->layers = MAX(tables->layers, sl_user_most_layers(settings, &settings->users[user]));
    sl_point_free(point);
  }
  return tables;
}

void sl_tables_free(SlTables *tables) {
  g_free(tables);
}

bool sl_tables_has(const SlTables *tables, SlTable table) {
  return tables->has[table];
}

static void append_names(SlColumn end, GString *out) {
  for (SlColumn column = 0; column < end; column++)
    g_string_append_printf(out, ",%s", sl_column_name(column));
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
  if (table == SL_TABLE_SUMMARY) {
    append_names(SL_COLUMNS, out);
  } else if (table == SL_TABLE_USERS) {
    g_string_append(out, ",user");
    append_names(SL_USER_COLUMNS, out);
  } else if (table == SL_TABLE_THRESHOLDS) {
    g_string_append(out, ",snr_db_10pct,snr_db_10pct_low,snr_db_10pct_high"
                         ",snr_db_1pct,snr_db_1pct_low,snr_db_1pct_high");
  } else if (table == SL_TABLE_PLACEMENTS) {
    g_string_append(out, ",drop,user,cell,x_m,y_m,coupling_loss_db,geometry_sinr_db,throughput_mbps,se_bps_hz");
  } else {
    g_string_append(out, ",drop,slot,time_ms,user,mcs,nu,layers,prbs,harq_process,transmission,tb_bits,codeblocks"
                         ",codeblock_errors,ack,delivered_bits,olla_offset_db,csi_age_slots");
    for (uint32_t layer = 1; layer <= tables->layers; layer++)
      g_string_append_printf(out, ",sinr_db_%u", layer);
  }
  g_string_append_c(out, '\n');
}

char *sl_point_cells(const SlPoint *point) {
  GString *out = g_string_new(NULL);
  sl_text_append_csv(out, point->scheme);
  g_string_append_c(out, ',');
  for (char *const *value = point->axis_values; *value; value++) {
    sl_text_append_csv(out, *value);
    g_string_append_c(out, ',');
  }
  return g_string_free(out, FALSE);
}

/* Each cell brings its comma, and the end of the row takes the place of the last. */
static void fixed_cell(GString *out, double value, uint32_t decimals) {
  sl_text_append_fixed(out, value, decimals);
  g_string_append_c(out, ',');
}

static void end_row(GString *out) {
  out->str[out->len - 1] = '\n';
}

static void end_row_with(GString *out, const double *values, size_t count) {
  for (size_t i = 0; i < count; i++) {
    sl_text_append_number(out, values[i], DIGITS);
    g_string_append_c(out, ',');
  }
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
    end_row_with(out, summary.value, SL_USER_COLUMNS);
  }
}

void sl_tables_append_placements(const char *cells, const SlSettings *settings, uint32_t drop, const SlTally *tallies,
                                 GString *out) {
  if (settings->network.deployment.sites == 0)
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
