#include "results/overview.h"

#include <math.h>

#include "results/derived.h"
#include "results/text.h"
#include "results/threshold.h"

enum { MOST_ROWS = 60, MOST_CHARACTERS = 40 };

typedef struct {
  GArray *points; /* of SlBlerPoint */
  char cells[];   /* the scheme and the other axes */
} Curve;

struct SlOverview {
  const char *const *axes;
  GPtrArray *curves;
  GHashTable *curves_by_cells;
  GPtrArray *rows; /* of the table, each an array of cells, with the header first */
  size_t points;
  size_t bounded_points; /* where over 5% of the sphere searches were cut short */
};

static void curve_free(void *curve) {
  g_array_unref(((Curve *)curve)->points);
  g_free(curve);
}

static GPtrArray *add_row(SlOverview *overview, const char *scheme, const char *const *axes) {
  GPtrArray *row = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(overview->rows, row);
  g_ptr_array_add(row, sl_text_printable(scheme, MOST_CHARACTERS + sizeof SL_BOUND_MARK));
  for (; *axes; axes++)
    g_ptr_array_add(row, sl_text_printable(*axes, MOST_CHARACTERS));
  return row;
}

SlOverview *sl_overview_new(const SlScenario *scenario) {
  SlOverview *overview = g_new0(SlOverview, 1);
  overview->axes = sl_scenario_axes(scenario);
  overview->curves = g_ptr_array_new_with_free_func(curve_free);
  overview->curves_by_cells = g_hash_table_new(g_str_hash, g_str_equal);
  overview->rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);

  static const char *const headings[] = {"throughput_mbps", "95% interval", "bler", "95% interval", "mean_mcs"};
  GPtrArray *header = add_row(overview, "scheme", overview->axes);
  for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
    g_ptr_array_add(header, g_strdup(headings[i]));
  return overview;
}

void sl_overview_free(SlOverview *overview) {
  if (!overview)
    return;
  g_hash_table_unref(overview->curves_by_cells);
  g_ptr_array_unref(overview->curves);
  g_ptr_array_unref(overview->rows);
  g_free(overview);
}

static Curve *curve_of(SlOverview *overview, const SlPoint *point, int snr_axis) {
  g_autoptr(GString) cells = g_string_new(NULL);
  sl_text_append_csv(cells, point->scheme);
  for (int axis = 0; overview->axes[axis]; axis++)
    if (axis != snr_axis)
      sl_text_append_csv(g_string_append_c(cells, ','), point->axis_values[axis]);

  Curve *curve = g_hash_table_lookup(overview->curves_by_cells, cells->str);
  if (!curve) {
    curve = g_malloc(sizeof *curve + cells->len + 1);
    curve->points = g_array_new(FALSE, FALSE, sizeof(SlBlerPoint));
    g_strlcpy(curve->cells, cells->str, cells->len + 1);
    g_ptr_array_add(overview->curves, curve);
    g_hash_table_insert(overview->curves_by_cells, curve->cells, curve);
  }
  return curve;
}

static void add_to_curve(SlOverview *overview, const SlPoint *point, const double *value) {
  const int snr_axis = sl_axis_find(overview->axes, SL_SNR_AXIS);
  if (snr_axis < 0)
    return;
  GArray *points = curve_of(overview, point, snr_axis)->points;
  const SlBlerPoint added = {
      .snr_db = sl_text_number(point->axis_values[snr_axis]),
      .blocks = value[SL_COLUMN_TRANSPORT_BLOCKS],
      .bler = {value[SL_COLUMN_BLER], value[SL_COLUMN_BLER_LOW], value[SL_COLUMN_BLER_HIGH]},
  };
  if (isnan(added.snr_db) || isnan(added.bler.value))
    return;
  guint place = points->len;
  while (place > 0 && g_array_index(points, SlBlerPoint, place - 1).snr_db > added.snr_db)
    place--;
  g_array_insert_val(points, place, added);
}

static char *number_text(const char *format, double value) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(isnan(value) ? "-" : g_ascii_formatd(text, sizeof text, format, value));
}

static void add_estimate(GPtrArray *row, const char *format, const double *value) {
  g_autofree char *low = number_text(format, value[1]), *high = number_text(format, value[2]);
  g_ptr_array_add(row, number_text(format, value[0]));
  g_ptr_array_add(row, isnan(value[1]) ? g_strdup("-") : g_strdup_printf("%s to %s", low, high));
}

void sl_overview_add(SlOverview *overview, const SlPoint *point, const SlSummary *summary) {
  add_to_curve(overview, point, summary->value);
  overview->bounded_points += summary->value[SL_COLUMN_SPHERE_BOUND_FRACTION] > 0.05;
  if (overview->points++ >= MOST_ROWS)
    return;
  g_autofree char *name = sl_text_printable(point->scheme, MOST_CHARACTERS);
  g_autofree char *scheme = g_strconcat(name, sl_settings_give_bound(&point->settings) ? SL_BOUND_MARK : "", NULL);
  GPtrArray *row = add_row(overview, scheme, (const char *const *)point->axis_values);
  const double *mbps = &summary->value[SL_COLUMN_THROUGHPUT_MBPS], *bler = &summary->value[SL_COLUMN_BLER];
  add_estimate(row, *mbps > 0 && *mbps < 1 ? "%.4f" : "%.2f", mbps);
  add_estimate(row, *bler > 0 && *bler < 1e-3 ? "%.1e" : "%.4f", bler);
  g_ptr_array_add(row, number_text("%.1f", summary->value[SL_COLUMN_MEAN_MCS]));
}

void sl_overview_append_thresholds(const SlOverview *overview, GString *out) {
  static const double targets[] = {0.1, 0.01};
  for (guint i = 0; i < overview->curves->len; i++) {
    const Curve *curve = overview->curves->pdata[i];
    g_string_append(out, curve->cells);
    for (size_t target = 0; target < G_N_ELEMENTS(targets); target++) {
      const SlEstimate snr_db = sl_threshold_find((void *)curve->points->data, curve->points->len, targets[target]);
      sl_text_append_fixed(g_string_append_c(out, ','), snr_db.value, 4);
      sl_text_append_fixed(g_string_append_c(out, ','), snr_db.low, 4);
      sl_text_append_fixed(g_string_append_c(out, ','), snr_db.high, 4);
    }
    g_string_append_c(out, '\n');
  }
}

static const char *cell_at(const SlOverview *overview, guint row, guint column) {
  return ((const GPtrArray *)overview->rows->pdata[row])->pdata[column];
}

static int terminal_width(const char *text) {
  int width = 0;
  for (; *text; text = g_utf8_next_char(text)) {
    const gunichar character = g_utf8_get_char(text);
    width += g_unichar_iszerowidth(character) ? 0 : 1 + g_unichar_iswide(character);
  }
  return width;
}

void sl_overview_append_table(const SlOverview *overview, GString *out) {
  const guint columns = ((const GPtrArray *)overview->rows->pdata[0])->len;
  int *widths = g_new0(int, columns);
  for (guint row = 0; row < overview->rows->len; row++)
    for (guint column = 0; column < columns; column++)
      widths[column] = MAX(widths[column], terminal_width(cell_at(overview, row, column)));

  for (guint row = 0; row < overview->rows->len; row++) {
    for (guint column = 0; column < columns; column++) {
      const char *cell = cell_at(overview, row, column);
      const int padding = widths[column] - terminal_width(cell);
      if (column == 0)
        g_string_append_printf(out, "%s%*s", cell, padding, "");
      else
        g_string_append_printf(out, "  %*s%s", padding, "", cell);
    }
    g_string_append_c(out, '\n');
  }
  g_free(widths);
  if (overview->points > MOST_ROWS)
    g_string_append_printf(out, "... and %zu more in summary.csv\n", overview->points - MOST_ROWS);
  if (overview->bounded_points > 0)
    g_string_append_printf(out,
                           "At %zu of %zu points, over 5%% of the sphere searches stopped at link.sphere_max_nodes. "
                           "Raise it, or their LLRs are overconfident.\n",
                           overview->bounded_points, overview->points);
}
