#include "results/overview.h"

#include <math.h>

#include "results/derived.h"
#include "results/tables.h"
#include "results/text.h"
#include "results/text_table.h"

enum { MOST_ROWS = 60, MOST_CHARACTERS = 40, MOST_ESTIMATES = 4, NO_AXIS = -1 };

struct SlOverview {
  const SlScenario *scenario;
  SlTextTable *table;
  size_t points;
  size_t bounded_points; /* where over 5% of the sphere searches were cut short */
};

static GPtrArray *add_row(SlTextTable *table, const char *scheme, bool is_bound, const char *const *axes, int skipped) {
  GPtrArray *row = sl_text_table_add_row(table);
  g_autofree char *name = sl_text_printable(scheme, MOST_CHARACTERS);
  g_ptr_array_add(row, g_strconcat(name, is_bound ? SL_BOUND_MARK : "", NULL));
  for (int axis = 0; axes[axis]; axis++)
    if (axis != skipped)
      g_ptr_array_add(row, sl_text_printable(axes[axis], MOST_CHARACTERS));
  return row;
}

static void add_estimate_heading(GPtrArray *row, const char *name) {
  g_ptr_array_add(row, g_strdup(name));
  g_ptr_array_add(row, g_strdup("95% interval"));
}

SlOverview *sl_overview_new(const SlScenario *scenario) {
  SlOverview *overview = g_new(SlOverview, 1);
  *overview = (SlOverview){scenario, .table = sl_text_table_new()};
  GPtrArray *header = add_row(overview->table, "scheme", false, sl_scenario_axes(scenario), NO_AXIS);
  add_estimate_heading(header, "throughput_mbps");
  add_estimate_heading(header, "bler");
  g_ptr_array_add(header, g_strdup("mean_mcs"));
  return overview;
}

void sl_overview_free(SlOverview *overview) {
  g_ptr_array_unref(overview->table);
  g_free(overview);
}

static char *number_text(const char *format, double value, const char *unknown) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(isnan(value) ? unknown : g_ascii_formatd(text, sizeof text, format, value));
}

static void add_estimate(GPtrArray *row, const char *format, SlEstimate estimate) {
  g_autofree char *low = number_text(format, estimate.low, "?"), *high = number_text(format, estimate.high, "?");
  g_ptr_array_add(row, number_text(format, estimate.value, "-"));
  g_ptr_array_add(row,
                  isnan(estimate.low) && isnan(estimate.high) ? g_strdup("-") : g_strdup_printf("%s to %s", low, high));
}

void sl_overview_add(SlOverview *overview, const SlPoint *point, const SlSummary *summary) {
  overview->bounded_points += summary->value[SL_COLUMN_SPHERE_BOUND_FRACTION] > 0.05;
  if (overview->points++ >= MOST_ROWS)
    return;
  GPtrArray *row = add_row(overview->table, point->scheme, sl_settings_give_bound(&point->settings),
                           (const char *const *)point->axis_values, NO_AXIS);
  const SlEstimate mbps = sl_summary_estimate(summary, SL_COLUMN_THROUGHPUT_MBPS);
  const SlEstimate bler = sl_summary_estimate(summary, SL_COLUMN_BLER);
  add_estimate(row, mbps.value > 0 && mbps.value < 1 ? "%.4f" : "%.2f", mbps);
  add_estimate(row, bler.value > 0 && bler.value < 1e-3 ? "%.1e" : "%.4f", bler);
  g_ptr_array_add(row, number_text("%.1f", summary->value[SL_COLUMN_MEAN_MCS], "-"));
}

static void append_cut(size_t rows, SlTable file, GString *out) {
  if (rows > MOST_ROWS)
    g_string_append_printf(out, "... and %zu more in %s\n", rows - MOST_ROWS, sl_table_file_name(file));
}

typedef struct {
  const SlPointName *name;
  SlEstimate estimates[MOST_ESTIMATES];
} Line;

/* A table of estimates. Columns and lines without a value are left out, and so is a table that has none. */
typedef struct {
  const char *title;
  SlTable file;
  int skipped_axis;
  struct {
    const char *heading, *format;
  } columns[MOST_ESTIMATES];
} Listing;

static unsigned columns_with_values(const Line *line) {
  unsigned columns = 0;
  for (unsigned column = 0; column < MOST_ESTIMATES; column++)
    columns |= isnan(line->estimates[column].value) ? 0 : 1U << column;
  return columns;
}

static void append_listing(const SlScenario *scenario, const Listing *listing, const GArray *lines, GString *out) {
  unsigned shown = 0;
  for (guint i = 0; i < lines->len; i++)
    shown |= columns_with_values(&g_array_index(lines, Line, i));
  if (!shown)
    return;
  g_autoptr(GPtrArray) table = sl_text_table_new();
  GPtrArray *row = add_row(table, "scheme", false, sl_scenario_axes(scenario), listing->skipped_axis);
  for (unsigned column = 0; column < MOST_ESTIMATES; column++)
    if (shown >> column & 1)
      add_estimate_heading(row, listing->columns[column].heading);
  size_t rows = 0;
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    if (!columns_with_values(line) || rows++ >= MOST_ROWS)
      continue;
    row = add_row(table, line->name->scheme, line->name->is_bound, (const char *const *)line->name->axis_values,
                  listing->skipped_axis);
    for (unsigned column = 0; column < MOST_ESTIMATES; column++)
      if (shown >> column & 1)
        add_estimate(row, listing->columns[column].format, line->estimates[column]);
  }
  g_string_append_printf(out, "\n%s:\n", listing->title);
  sl_text_table_append(table, out);
  append_cut(rows, listing->file, out);
}

static void append_gains(const SlScenario *scenario, const char *baseline, const GArray *gains, GString *out) {
  g_autofree char *title = g_strdup_printf("Gains over %s, paired by drop", baseline);
  const Listing listing = {title,
                           SL_TABLE_GAINS,
                           NO_AXIS,
                           {{"throughput_gain_pct", "%+.2f"},
                            {"snr_gain_db", "%+.2f"},
                            {"cell_edge_gain_pct", "%+.2f"},
                            {"perceived_gain_pct", "%+.2f"}}};
  g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
  for (guint i = 0; i < gains->len; i++) {
    const SlGainRow *row = &g_array_index(gains, SlGainRow, i);
    const Line line = {row->name, {row->gain[0], row->gain[1], row->gain[2], row->gain[3]}};
    g_array_append_val(lines, line);
  }
  append_listing(scenario, &listing, lines, out);
}

static void append_thresholds(const SlScenario *scenario, const char *baseline, const GArray *thresholds,
                              GString *out) {
  g_autofree char *title =
      g_strconcat("SNR for a BLER of 10% and 1%", *baseline ? ", and gains over " : "", baseline, NULL);
  const Listing listing = {
      title,
      SL_TABLE_THRESHOLDS,
      sl_axis_find(sl_scenario_axes(scenario), SL_SNR_AXIS),
      {{"snr_db_10pct", "%.2f"}, {"gain_db_10pct", "%+.2f"}, {"snr_db_1pct", "%.2f"}, {"gain_db_1pct", "%+.2f"}}};
  g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
  for (guint i = 0; i < thresholds->len; i++) {
    const SlThresholdRow *row = &g_array_index(thresholds, SlThresholdRow, i);
    const Line line = {row->name, {row->snr_db[0], row->gain_db[0], row->snr_db[1], row->gain_db[1]}};
    if (row->name->fixes_mcs)
      g_array_append_val(lines, line);
  }
  append_listing(scenario, &listing, lines, out);
}

void sl_overview_append(const SlOverview *overview, const GArray *gains, const GArray *thresholds, GString *out) {
  sl_text_table_append(overview->table, out);
  append_cut(overview->points, SL_TABLE_SUMMARY, out);
  if (overview->bounded_points > 0)
    g_string_append_printf(out,
                           "At %zu of %zu points, over 5%% of the sphere searches stopped at link.sphere_max_nodes. "
                           "Raise it, or their LLRs are overconfident.\n",
                           overview->bounded_points, overview->points);
  const char *name = sl_scenario_baseline(overview->scenario);
  g_autofree char *baseline = sl_text_printable(name ? name : "", MOST_CHARACTERS);
  append_gains(overview->scenario, baseline, gains, out);
  append_thresholds(overview->scenario, baseline, thresholds, out);
}
