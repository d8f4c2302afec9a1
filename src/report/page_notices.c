/* What a reader must know before trusting the figures. */
#include "report/html.h"
#include "report/page.h"
#include "results/caveats.h"

static void append_notice(const SlReportData *data, const SlSource *source, const char *text, GString *out) {
  g_string_append(out, "<p class=\"notice\">");
  if (source && data->source_count > 1)
    sl_html_element(out, "", source->label, ": ");
  g_autofree char *sentence = g_strdup(text);
  if (source)
    sentence[0] = g_ascii_toupper(sentence[0]);
  sl_html_element(out, "", sentence, "</p>\n");
}

static void add_gain(SlCaveats *caveats, const SlPoint *point, const SlSummaryRow *row) {
  const SlPointName name = {.scheme = point->scheme, .axis_values = point->axis_values};
  const SlGainRow gain = {.name = &name,
                          .drops = row->measures[SL_MEASURE_PAIRED_DROPS].value,
                          .gain[SL_GAIN_THROUGHPUT_PCT] = row->measures[SL_MEASURE_THROUGHPUT_GAIN],
                          .wanted_error_pct = point->stop.gain_error_pct};
  sl_caveats_add_gain(caveats, &gain);
}

static void append_source(const SlReportData *data, const SlSource *source, GString *out) {
  g_autoptr(SlCaveats) caveats = sl_caveats_new(source->scenario);
  size_t rows = 0;
  for (guint index = 0; index < data->rows->len; index++) {
    const SlSummaryRow *row = data->rows->pdata[index];
    if (row->source != source)
      continue;
    g_autoptr(SlPoint) point = sl_point_new(source->scenario, row->point);
    sl_caveats_add(caveats, point, &row->summary);
    if (!point->is_baseline)
      add_gain(caveats, point, row);
    rows++;
  }
  const size_t points = sl_scenario_point_count(source->scenario);
  g_autofree char *unfinished =
      g_strdup_printf("The run is unfinished: %zu of its %zu points have results.", rows, points);
  if (rows < points)
    append_notice(data, source, unfinished, out);
  g_autofree char *revision = sl_provenance_caveat(source->provenance);
  if (revision)
    append_notice(data, source, revision, out);
  if (source->provenance->builds->len > 1)
    append_notice(data, source, "The drops come from several builds, which are listed below.", out);
  g_auto(GStrv) lines = sl_caveats_lines(caveats);
  for (char **line = lines; *line; line++)
    append_notice(data, source, *line, out);
}

void sl_page_notices(const SlPage *page, GString *out) {
  const SlReportData *data = page->data;
  bool one_revision = true;
  for (uint32_t i = 1; i < data->source_count; i++)
    one_revision &= data->sources[i].provenance->revision == data->sources->provenance->revision;
  if (!one_revision)
    append_notice(data, NULL,
                  "The folders are of different model revisions, so their curves may differ because the simulator "
                  "does, whatever their scenarios say.",
                  out);
  for (uint32_t i = 0; i < data->source_count; i++)
    append_source(data, &data->sources[i], out);
  if (page->notice)
    append_notice(data, NULL, page->notice, out);
}
