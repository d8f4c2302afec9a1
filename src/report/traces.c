#include "report/traces.h"

#include <math.h>

#include "base/error.h"
#include "report/slices.h"

enum { DEFAULT_POINTS = 8, LEAST_WINDOW_SLOTS = 400, MOST_WINDOW_SLOTS = 4000, WINDOW_SOUNDINGS = 5 };

static bool has_series(const SlSummaryRow *row) {
  return row->timeseries && row->summary.value[SL_COLUMN_TRANSPORT_BLOCKS] > 0;
}

/* Of each scheme's curve in the slice, the row at the middle SNR. */
static void add_middles(const SlReportData *data, SlFreeAxes axes, const SlSummaryRow *slice, GHashTable *chosen) {
  g_autoptr(GPtrArray) rows = sl_slice_rows(data, axes, slice);
  for (guint first = 0, end = 0; first < rows->len; first = end) {
    const SlLevel *scheme = ((const SlSummaryRow *)rows->pdata[first])->level[0];
    while (end < rows->len && ((const SlSummaryRow *)rows->pdata[end])->level[0] == scheme)
      end++;
    if (g_hash_table_size(chosen) < DEFAULT_POINTS && has_series(rows->pdata[(first + end) / 2]))
      g_hash_table_add(chosen, rows->pdata[(first + end) / 2]);
  }
}

/* All the schemes at a few values of the axes, so that each figure has others to be compared with. */
static void choose_default(const SlReportData *data, guint candidates, GHashTable *chosen) {
  const SlFreeAxes axes = {.x = candidates > DEFAULT_POINTS ? data->snr : 0};
  const guint schemes = MAX(data->dimensions[0].levels->len, 1);
  g_autoptr(GPtrArray) all = sl_slices(data, axes, has_series);
  g_autoptr(GPtrArray) slices =
      sl_spread(all, candidates > DEFAULT_POINTS ? MAX(DEFAULT_POINTS / schemes, 1) : all->len);
  for (guint slice = 0; slice < slices->len; slice++)
    add_middles(data, axes, slices->pdata[slice], chosen);
}

static bool choose_given(const SlReportData *data, const SlTimeChoice *choice, GHashTable *chosen, GError **error) {
  for (uint32_t i = 0; i < choice->point_count; i++) {
    SlSummaryRow *found = NULL;
    for (guint index = 0; index < data->rows->len; index++)
      if (((const SlSummaryRow *)data->rows->pdata[index])->number == choice->points[i])
        found = data->rows->pdata[index];
    if (!found)
      return sl_refuse(error, "there are no results for point %u; the page's summary numbers the points",
                       choice->points[i]);
    if (!has_series(found))
      return sl_refuse(error, "point %u has no time series: that needs output.timeseries, and more than one slot",
                       choice->points[i]);
    g_hash_table_add(chosen, found);
  }
  return true;
}

/* Long enough for several soundings at every point, so that all show the same stretch. */
static uint32_t window_slots(GHashTable *chosen) {
  g_autoptr(GList) rows = g_hash_table_get_keys(chosen);
  double slots = LEAST_WINDOW_SLOTS;
  for (const GList *item = rows; item; item = item->next) {
    const SlSummaryRow *row = item->data;
    g_autoptr(SlPoint) point = sl_point_new(row->source->scenario, row->point);
    slots = fmax(slots, (double)WINDOW_SOUNDINGS * point->settings.srs.period_slots);
  }
  return (uint32_t)fmin(slots, MOST_WINDOW_SLOTS);
}

/* Around the changes of SNR, if there are any. */
static void place_window(SlTrace *trace, const SlSettings *settings, uint32_t user, double end) {
  const SlSnrTimetable *timetable = &settings->users[MIN(user, settings->user_count - 1)].snr_timetable;
  double first = 0;
  for (uint32_t step = timetable->count; step-- > 0;) {
    const uint32_t slot = timetable->steps[step].slot;
    if (slot > 0 && slot < settings->slots) {
      first = fmax((double)slot - LEAST_WINDOW_SLOTS, 0);
      end = fmax(end, (double)slot + LEAST_WINDOW_SLOTS);
    }
  }
  trace->first_slot = (uint32_t)first;
  trace->slots = (uint32_t)fmin(fmin(end, settings->slots) - first, MOST_WINDOW_SLOTS);
  trace->slot_ms = 1e3 * sl_carrier_slot_s(&settings->carrier);
  trace->srs_period_slots = settings->srs.period_slots;
}

static SlTraceSample read_sample(const SlCsvFile *csv, uint32_t slot) {
  SlTraceSample sample = {
      .slot = slot,
      .user = sl_csv_number(csv, "user"),
      .mcs = sl_csv_number(csv, "mcs"),
      .layers = sl_csv_number(csv, "layers"),
      .delivered_bits = fmax(sl_csv_number(csv, "delivered_bits"), 0),
      .olla_offset_db = sl_csv_number(csv, "olla_offset_db"),
      .csi_age_slots = sl_csv_number(csv, "csi_age_slots"),
      .first = sl_csv_number(csv, "transmission") == 1,
      .ack = sl_csv_number(csv, "ack") != 0,
  };
  for (uint32_t layer = 0; layer < SL_MAX_LAYERS; layer++) {
    char name[16];
    g_snprintf(name, sizeof name, "sinr_db_%u", layer + 1);
    sample.sinr_db[layer] = sl_csv_number(csv, name);
  }
  return sample;
}

static SlTrace *read_trace(SlRowReader *reader, const SlSummaryRow *row, const SlTimeChoice *choice, uint32_t slots) {
  SlTrace *trace = g_new(SlTrace, 1);
  *trace = (SlTrace){.row = row, .samples = g_array_new(FALSE, FALSE, sizeof(SlTraceSample))};
  bool more = sl_row_reader_seek(reader, row);
  place_window(trace, &reader->point->settings, choice->user, slots);
  while (more && sl_csv_number(reader->csv, "drop") < choice->drop)
    more = sl_row_reader_next(reader);
  for (; more && sl_csv_number(reader->csv, "drop") == choice->drop; more = sl_row_reader_next(reader)) {
    const double slot = sl_csv_number(reader->csv, "slot");
    if (!(slot < trace->first_slot + trace->slots))
      break;
    if (slot >= trace->first_slot) {
      const SlTraceSample sample = read_sample(reader->csv, (uint32_t)slot);
      g_array_append_val(trace->samples, sample);
    }
  }
  return trace;
}

bool sl_trace_serves(const SlTrace *trace, uint32_t user) {
  for (guint i = 0; i < trace->samples->len; i++)
    if (g_array_index(trace->samples, SlTraceSample, i).user == user)
      return true;
  return false;
}

static guint count_serving(const GPtrArray *traces, uint32_t user) {
  guint count = 0;
  for (guint i = 0; i < traces->len; i++)
    count += sl_trace_serves(traces->pdata[i], user);
  return count;
}

/* The first of those who are served at the most points. */
static uint32_t default_user(const GPtrArray *traces) {
  uint32_t users = 0, best = 0;
  for (guint i = 0; i < traces->len; i++)
    users = MAX(users, ((const SlTrace *)traces->pdata[i])->row->users);
  for (guint user = 0, most = 0; user < users && most < traces->len; user++) {
    const guint count = count_serving(traces, user);
    best = count > most ? user : best;
    most = MAX(most, count);
  }
  return best;
}

static void trace_free(void *trace) {
  g_array_unref(((SlTrace *)trace)->samples);
  g_free(trace);
}

SlTraces *sl_traces_read(const SlReportData *data, const SlTimeChoice *choice, GError **error) {
  g_autoptr(SlTraces) traces = g_new0(SlTraces, 1);
  traces->all = g_ptr_array_new_with_free_func(trace_free);
  for (guint index = 0; index < data->rows->len; index++)
    traces->candidates += has_series(data->rows->pdata[index]);
  g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
  if (choice->point_count == 0)
    choose_default(data, traces->candidates, chosen);
  else if (!choose_given(data, choice, chosen, error))
    return NULL;

  const uint32_t slots = window_slots(chosen);
  g_auto(SlRowReader) reader = {.table = SL_TABLE_TIMESERIES};
  for (guint index = 0; index < data->rows->len; index++)
    if (g_hash_table_contains(chosen, data->rows->pdata[index]))
      g_ptr_array_add(traces->all, read_trace(&reader, data->rows->pdata[index], choice, slots));
  traces->user = choice->has_user ? choice->user : default_user(traces->all);
  if ((choice->point_count > 0 || choice->has_user || choice->drop > 0) &&
      count_serving(traces->all, traces->user) == 0) {
    sl_refuse(error, "timeseries.csv has nothing to draw for user %u in drop %u; both are counted from 0", traces->user,
              choice->drop);
    return NULL;
  }
  return g_steal_pointer(&traces);
}

void sl_traces_free(SlTraces *traces) {
  g_ptr_array_unref(traces->all);
  g_free(traces);
}
