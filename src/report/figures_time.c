#include <math.h>

#include "report/figures.h"
#include "report/scales.h"
#include "report/traces.h"

enum { MOST_RULES = 25, AVERAGED_SLOTS = 10, SIDE_BY_SIDE = 3 };

/* The series that each transmission adds to. */
typedef struct {
  SlSeries *sinr[SL_MAX_LAYERS], *rank, *mcs, *errors, *offset;
} Lines;

static uint32_t most_layers(const SlTraces *traces) {
  double layers = 1;
  for (guint index = 0; index < traces->all->len; index++) {
    const GArray *samples = ((const SlTrace *)traces->all->pdata[index])->samples;
    for (guint i = 0; i < samples->len; i++)
      layers = fmax(layers, g_array_index(samples, SlTraceSample, i).layers);
  }
  return (uint32_t)fmin(layers, SL_MAX_LAYERS);
}

static Lines add_panels(SlChart *chart, uint32_t scheme, uint32_t layers) {
  const SlPen pen = {.colour = sl_pen(scheme).colour};
  Lines lines = {0};
  sl_chart_add_panel(chart, "SINR (dB)", SL_SCALE_FREE);
  for (uint32_t layer = 0; layer < SL_MAX_LAYERS; layer++) {
    g_autofree char *title = g_strdup_printf("Layer %u", layer + 1);
    const SlPen own = sl_pen_within(scheme, MIN(layer, layers - 1), layers);
    lines.sinr[layer] = sl_chart_add_series(chart, title, SL_MARK_TRACE, own);
  }
  sl_chart_add_panel(chart, "Rank", SL_SCALE_WHOLE_NUMBERS)->shared = (SlBounds){1, layers};
  lines.rank = sl_chart_add_series(chart, NULL, SL_MARK_STEPS, pen);
  sl_chart_add_panel(chart, "MCS index", SL_SCALE_WHOLE_NUMBERS);
  lines.mcs = sl_chart_add_series(chart, NULL, SL_MARK_STEPS, pen);
  lines.errors = sl_chart_add_series(chart, "Block error", SL_MARK_CROSSES, (SlPen){.colour = SL_COLOUR_BLACK});
  sl_chart_add_panel(chart, "OLLA (dB)", SL_SCALE_FREE);
  lines.offset = sl_chart_add_series(chart, NULL, SL_MARK_STEPS, pen);
  return lines;
}

static void add_transmissions(const SlTrace *trace, uint32_t user, const Lines *lines, SlChart *chart) {
  double csi_age_slots = 0;
  for (guint i = 0; i < trace->samples->len; i++) {
    const SlTraceSample *sample = &g_array_index(trace->samples, SlTraceSample, i);
    const double time_ms = sample->slot * trace->slot_ms;
    if (sample->user != user)
      continue;
    if (sample->csi_age_slots < csi_age_slots && trace->slots / trace->srs_period_slots <= MOST_RULES)
      g_array_append_val(chart->rules, time_ms);
    csi_age_slots = sample->csi_age_slots;
    for (uint32_t layer = 0; layer < SL_MAX_LAYERS; layer++)
      sl_series_add(lines->sinr[layer], time_ms, sample->sinr_db[layer]);
    sl_series_add(lines->rank, time_ms, sample->layers);
    sl_series_add(lines->offset, time_ms, sample->olla_offset_db);
    if (sample->first)
      sl_series_add(lines->mcs, time_ms, sample->mcs);
    if (sample->first && !sample->ack)
      sl_series_add(lines->errors, time_ms, sample->mcs);
  }
}

static void add_throughput(const SlTrace *trace, uint32_t user, SlChart *chart) {
  g_autofree double *mbps = g_new0(double, trace->slots);
  for (guint i = 0; i < trace->samples->len; i++) {
    const SlTraceSample *sample = &g_array_index(trace->samples, SlTraceSample, i);
    if (sample->user == user)
      mbps[sample->slot - trace->first_slot] += sample->delivered_bits / (1e3 * trace->slot_ms);
  }
  g_autofree char *title = g_strdup_printf("Mean of %d", AVERAGED_SLOTS);
  sl_chart_add_panel(chart, "Rate (Mbit/s)", SL_SCALE_FROM_ZERO);
  SlSeries *each = sl_chart_add_series(chart, "Each slot", SL_MARK_OUTLINE, (SlPen){.colour = SL_COLOUR_GREY});
  SlSeries *mean =
      sl_chart_add_series(chart, title, SL_MARK_LINE, (SlPen){.colour = sl_pen(trace->row->level[0]->place).colour});
  for (uint32_t slot = 0; slot < trace->slots; slot++) {
    const double time_ms = (trace->first_slot + slot) * trace->slot_ms;
    sl_series_add(each, time_ms, mbps[slot]);
    if (slot + 1 < AVERAGED_SLOTS)
      continue;
    double sum = 0;
    for (uint32_t back = 0; back < AVERAGED_SLOTS; back++)
      sum += mbps[slot - back];
    sl_series_add(mean, time_ms - (AVERAGED_SLOTS - 1) * trace->slot_ms / 2, sum / AVERAGED_SLOTS);
  }
}

static SlChart *chart_of(const SlReportData *data, const SlTraces *traces, const SlTrace *trace, uint32_t drop) {
  const SlSummaryRow *row = trace->row;
  g_autofree char *name = g_strdup_printf("timeseries-%zu", row->number);
  g_autofree char *values = sl_slice_describe(data, (SlFreeAxes){0}, row);
  SlChart *chart = sl_chart_new(SL_SECTION_TIME, SL_TABLE_TIMESERIES, name, 1, "Time (ms)");
  chart->stacked = true;
  chart->title = g_strconcat(row->level[0]->label, *values ? ", " : "", values, NULL);
  chart->x_low = INFINITY;
  for (guint i = 0; i < traces->all->len; i++) {
    const SlTrace *other = traces->all->pdata[i];
    chart->x_low = fmin(chart->x_low, other->first_slot * other->slot_ms);
    chart->x_high = fmax(chart->x_high, (other->first_slot + other->slots) * other->slot_ms);
  }
  const Lines lines = add_panels(chart, row->level[0]->place, most_layers(traces));
  add_transmissions(trace, traces->user, &lines, chart);
  add_throughput(trace, traces->user, chart);

  g_string_append_printf(chart->caption, "Point %zu: user %u in drop %u.", row->number, traces->user, drop);
  if (!sl_trace_serves(trace, traces->user))
    g_string_append(chart->caption, " Nothing was sent to them here.");
  if (chart->rules->len > 0)
    g_string_append(chart->caption, " Vertical lines mark the first use of each new sounding.");
  return chart;
}

bool sl_figures_of_time(const SlReportData *data, const SlTimeChoice *choice, SlFigures *figures, GError **error) {
  g_autoptr(SlTraces) traces = sl_traces_read(data, choice, error);
  if (!traces)
    return false;
  g_autoptr(GPtrArray) charts = g_ptr_array_new();
  const GPtrArray *all = traces->all;
  for (guint index = 0, shown = 0; index < all->len; index++) {
    const SlTrace *trace = all->pdata[index], *last = all->pdata[all->len - 1];
    if (trace->samples->len == 0)
      continue;
    SlChart *chart = chart_of(data, traces, trace, choice->drop);
    /* The page starts with the schemes at one value of the axes. */
    const bool compared = sl_rows_agree(data, (SlFreeAxes){.x = data->snr}, trace->row, last->row);
    chart->preselected = choice->point_count > 0 || data->dimensions[0].levels->len == 1 || all->len <= SIDE_BY_SIDE ||
                         (compared && shown++ < 2 * SIDE_BY_SIDE);
    sl_figure_state_cut(chart, all->len, traces->candidates, "points");
    sl_chart_finish(chart, charts);
  }
  sl_charts_share_scales(charts);
  g_ptr_array_extend(figures->charts, charts, NULL, NULL);
  return true;
}
