#include <math.h>

#include "report/figures.h"
#include "results/csv_file.h"
#include "results/derived.h"

enum {
  MOST_POINTS = 8,
  LEAST_WINDOW_SLOTS = 400,
  MOST_WINDOW_SLOTS = 4000,
  WINDOW_SOUNDINGS = 5,
  MOST_RULES = 25,
  AVERAGED_SLOTS = 10,
};

/* One user's transmissions over a stretch of one drop. */
typedef struct {
  uint32_t first_slot, slots;
  double slot_ms;
  double user; /* the first to be served; NAN until then */
  double csi_age_slots;
  double delivered_bits[MOST_WINDOW_SLOTS];
  SlChart *chart;
  SlSeries *weakest, *sinr[SL_MAX_LAYERS], *mcs, *errors, *offset;
} Window;

/* Long enough for several soundings, and around the changes of SNR if there are any. */
static void choose_slots(Window *window, const SlSettings *settings) {
  const SlSnrTimetable *timetable = &settings->users[0].snr_timetable;
  double first = 0, end = fmax(LEAST_WINDOW_SLOTS, (double)WINDOW_SOUNDINGS * settings->srs.period_slots);
  for (uint32_t step = timetable->count; step-- > 0;) {
    const uint32_t slot = timetable->steps[step].slot;
    if (slot > 0 && slot < settings->slots) {
      first = fmax((double)slot - LEAST_WINDOW_SLOTS, 0);
      end = fmax(end, (double)slot + LEAST_WINDOW_SLOTS);
    }
  }
  window->first_slot = (uint32_t)first;
  window->slots = (uint32_t)fmin(fmin(end, settings->slots) - first, MOST_WINDOW_SLOTS);
  window->slot_ms = 1e3 * sl_carrier_slot_s(&settings->carrier);
}

static void add_panels(Window *window) {
  SlChart *chart = window->chart;
  chart->x_low = window->first_slot * window->slot_ms;
  chart->x_high = chart->x_low + window->slots * window->slot_ms;
  sl_chart_add_panel(chart, "SINR (dB)", SL_SCALE_FREE);
  window->weakest = sl_chart_add_series(chart, "Weakest", SL_MARK_LINE, (SlPen){.colour = SL_COLOUR_BLACK});
  for (uint32_t layer = 0; layer < SL_MAX_LAYERS; layer++) {
    g_autofree char *title = g_strdup_printf("Layer %u", layer + 1);
    window->sinr[layer] = sl_chart_add_series(chart, title, SL_MARK_TRACE, sl_pen(layer));
  }
  sl_chart_add_panel(chart, "MCS index", SL_SCALE_WHOLE_NUMBERS);
  window->mcs = sl_chart_add_series(chart, NULL, SL_MARK_STEPS, sl_pen(0));
  window->errors = sl_chart_add_series(chart, "Block error", SL_MARK_CROSSES, sl_pen(1));
  sl_chart_add_panel(chart, "OLLA offset (dB)", SL_SCALE_FREE);
  window->offset = sl_chart_add_series(chart, NULL, SL_MARK_STEPS, sl_pen(0));
  sl_chart_add_panel(chart, SL_THROUGHPUT_LABEL, SL_SCALE_FROM_ZERO);
}

static void add_transmission(Window *window, const SlCsvFile *csv, uint32_t slot) {
  const double time_ms = slot * window->slot_ms, csi_age_slots = sl_csv_number(csv, "csi_age_slots");
  if (csi_age_slots < window->csi_age_slots)
    g_array_append_val(window->chart->rules, time_ms);
  window->csi_age_slots = csi_age_slots;
  window->delivered_bits[slot - window->first_slot] += fmax(sl_csv_number(csv, "delivered_bits"), 0);

  double weakest_db = NAN;
  for (uint32_t layer = 0; layer < SL_MAX_LAYERS; layer++) {
    char name[16];
    g_snprintf(name, sizeof name, "sinr_db_%u", layer + 1);
    const double sinr_db = sl_csv_number(csv, name);
    sl_series_add(window->sinr[layer], time_ms, sinr_db);
    weakest_db = fmin(weakest_db, sinr_db);
  }
  sl_series_add(window->weakest, time_ms, weakest_db);
  sl_series_add(window->offset, time_ms, sl_csv_number(csv, "olla_offset_db"));
  if (sl_csv_number(csv, "transmission") == 1) {
    const double mcs = sl_csv_number(csv, "mcs");
    sl_series_add(window->mcs, time_ms, mcs);
    if (sl_csv_number(csv, "ack") == 0)
      sl_series_add(window->errors, time_ms, mcs);
  }
}

static void read_window(Window *window, SlCsvFile *csv, const SlPoint *point) {
  sl_csv_seek_point(csv, point);
  const double drop = sl_csv_number(csv, "drop");
  for (; sl_csv_at_point(csv, point) && sl_csv_number(csv, "drop") == drop; sl_csv_next(csv)) {
    const double slot = sl_csv_number(csv, "slot"), user = sl_csv_number(csv, "user");
    if (!(slot < window->first_slot + window->slots))
      break;
    if (isnan(window->user))
      window->user = user;
    if (user == window->user && slot >= window->first_slot)
      add_transmission(window, csv, (uint32_t)slot);
  }
}

static void add_throughput(const Window *window) {
  g_autofree char *title = g_strdup_printf("Mean of %d", AVERAGED_SLOTS);
  SlSeries *each = sl_chart_add_series(window->chart, "Each slot", SL_MARK_OUTLINE, sl_pen(0));
  SlSeries *mean = sl_chart_add_series(window->chart, title, SL_MARK_TRACE, sl_pen(0));
  const double bits_per_mbps = 1e3 * window->slot_ms;
  double bits = 0;
  for (uint32_t slot = 0; slot < window->slots; slot++) {
    const double time_ms = (window->first_slot + slot) * window->slot_ms;
    sl_series_add(each, time_ms, window->delivered_bits[slot] / bits_per_mbps);
    bits += window->delivered_bits[slot];
    if (slot + 1 < AVERAGED_SLOTS)
      continue;
    sl_series_add(mean, time_ms - (AVERAGED_SLOTS - 1) * window->slot_ms / 2, bits / AVERAGED_SLOTS / bits_per_mbps);
    bits -= window->delivered_bits[slot + 1 - AVERAGED_SLOTS];
  }
}

static SlChart *chart_of(const SlReportData *data, SlCsvFile *csv, const SlSummaryRow *row) {
  g_autofree char *name = g_strdup_printf("timeseries-%zu", row->point + 1);
  g_autofree char *values = sl_report_data_describe(data, (SlFreeAxes){0}, row);
  SlChart *chart = sl_chart_new("Over time", name, 1, "Time (ms)");
  chart->title = g_strconcat(row->level[0]->label, *values ? ", " : "", values, NULL);

  g_autofree Window *window = g_new0(Window, 1);
  window->chart = chart;
  window->user = NAN;
  SlPoint *point = sl_point_new(data->scenario, row->point);
  choose_slots(window, &point->settings);
  add_panels(window);
  read_window(window, csv, point);
  add_throughput(window);

  g_string_append_printf(chart->caption, "User %.0f in the first drop.", window->user);
  if (window->slots / point->settings.srs.period_slots > MOST_RULES)
    g_array_set_size(chart->rules, 0);
  if (chart->rules->len > 0)
    g_string_append(chart->caption, " Vertical lines mark the first use of each new sounding.");
  sl_point_free(point);
  return chart;
}

/* Of a long sweep, those at the middle SNR, so that the figures differ in scheme and the other axes. */
static GPtrArray *choose_rows(const SlReportData *data, guint *count) {
  const int snr = 1 + sl_axis_find(sl_scenario_axes(data->scenario), SL_SNR_AXIS);
  g_autoptr(GPtrArray) all = g_ptr_array_new();
  g_autoptr(GPtrArray) middle = g_ptr_array_new();
  for (guint index = 0; index < data->rows->len; index++) {
    SlSummaryRow *row = data->rows->pdata[index];
    if (!row->timeseries || !(row->summary.value[SL_COLUMN_TRANSPORT_BLOCKS] > 0))
      continue;
    g_ptr_array_add(all, row);
    if (snr > 0 && row->level[snr]->place == data->dimensions[snr].levels->len / 2)
      g_ptr_array_add(middle, row);
  }
  *count = all->len;
  return sl_spread(all->len > MOST_POINTS && middle->len > 0 ? middle : all, MOST_POINTS);
}

void sl_figures_of_time(const SlReportData *data, GPtrArray *charts) {
  guint count = 0;
  g_autoptr(GPtrArray) rows = choose_rows(data, &count);
  g_autoptr(SlCsvFile) csv = sl_csv_open(data->folder, SL_TABLE_TIMESERIES, NULL);
  for (guint index = 0; csv && index < rows->len; index++) {
    SlChart *chart = chart_of(data, csv, rows->pdata[index]);
    sl_figure_state_cut(chart, rows->len, count, "points");
    sl_chart_finish(chart, charts);
  }
}
