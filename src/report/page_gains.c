/* The study's answer in words: for each scheme, what it gains over the baseline. */
#include <math.h>

#include "report/html.h"
#include "report/page.h"

enum { MOST_LISTED = 3, MOST_UNFOLDED_LINES = 6 };

typedef struct {
  SlMeasure measure; /* or none, for the throughput itself */
  const char *unit, *what;
} Wording;

static const Wording waterfall_gain = {SL_MEASURE_THRESHOLD_GAIN, " dB", " at 10% BLER"};
static const Wording threshold = {SL_MEASURE_THRESHOLD, " dB", " for 10% BLER"};
static const Wording throughput = {SL_MEASURE_NONE, " Mbit/s", ""};
static const Wording gains[] = {
    {SL_MEASURE_THROUGHPUT_GAIN, "%", " in throughput"},
    {SL_MEASURE_SNR_GAIN, " dB", " at equal throughput"},
    {SL_MEASURE_EDGE_GAIN, "%", " at the cell edge"},
    {SL_MEASURE_PERCEIVED_GAIN, "%", " in perceived throughput"},
};

typedef struct {
  const SlSummaryRow *row;
  SlEstimate estimate;
} Result;

static GArray *results_of(const SlReportData *data, const SlLevel *scheme, SlMeasure measure) {
  GArray *results = g_array_new(FALSE, FALSE, sizeof(Result));
  for (guint index = 0; index < data->rows->len; index++) {
    const SlSummaryRow *row = data->rows->pdata[index];
    const Result result = {
        row, sl_metric_estimate(&(SlFigureMetric){.column = SL_COLUMN_THROUGHPUT_MBPS, .measure = measure}, row)};
    if (row->level[0] == scheme && !isnan(result.estimate.value))
      g_array_append_val(results, result);
  }
  return results;
}

static guint count_losses(const GArray *results) {
  guint losses = 0;
  for (guint i = 0; i < results->len; i++)
    losses += g_array_index(results, Result, i).estimate.value < 0;
  return losses;
}

/* Where some are gains and some losses, all keep their signs, since a negative loss would be misread. */
static const char *choose_verb(GArray *results) {
  if (count_losses(results) < results->len)
    return count_losses(results) > 0 ? "gains or loses" : "gains";
  for (guint i = 0; i < results->len; i++) {
    SlEstimate *estimate = &g_array_index(results, Result, i).estimate;
    *estimate = (SlEstimate){-estimate->value, -estimate->high, -estimate->low};
  }
  return "loses";
}

static bool all_include_zero(const GArray *results) {
  bool all = true;
  for (guint i = 0; i < results->len; i++)
    all &= g_array_index(results, Result, i).estimate.low <= 0 && g_array_index(results, Result, i).estimate.high >= 0;
  return all;
}

static int by_value(const void *a, const void *b) {
  const double first = ((const Result *)a)->estimate.value, second = ((const Result *)b)->estimate.value;
  return (first > second) - (first < second);
}

static char *place_of(const SlReportData *data, const Wording *wording, const Result *result) {
  const bool whole_curve = wording == &waterfall_gain || wording == &threshold;
  return sl_slice_describe(data, (SlFreeAxes){.along = whole_curve ? data->snr : 0}, result->row);
}

static void append_result(const SlReportData *data, const Wording *wording, const Result *result, const char *before,
                          GString *out) {
  g_autofree char *place = place_of(data, wording, result);
  sl_html_estimate(g_string_append(out, before), result->estimate, wording->unit);
  if (*place)
    sl_html_element(out, " at ", place, "");
}

/* An extreme is a poor guide if nothing is known of its error. */
static void keep_those_with_intervals(GArray *results) {
  g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(Result));
  for (guint i = 0; i < results->len; i++)
    if (!isnan(fmin(g_array_index(results, Result, i).estimate.low, g_array_index(results, Result, i).estimate.high)))
      g_array_append_val(kept, g_array_index(results, Result, i));
  if (kept->len > 0)
    g_array_append_vals(g_array_set_size(results, 0), kept->data, kept->len);
}

/* A few are listed. Of more, the middle one stands between the least and the greatest, which noise pulls apart. */
static void append_results(const SlReportData *data, const Wording *wording, GArray *results, GString *out) {
  const Result *all = &g_array_index(results, Result, 0);
  if (results->len > MOST_LISTED) {
    g_array_sort(results, by_value);
    append_result(data, wording, all, ": least ", out);
    sl_html_estimate(g_string_append(out, "; median "), all[(results->len - 1) / 2].estimate, wording->unit);
    append_result(data, wording, &all[results->len - 1], "; most ", out);
    return;
  }
  for (guint i = 0; i < results->len; i++)
    append_result(data, wording, &all[i], i == 0 ? ": " : "; ", out);
}

/* What follows the scheme's name, as "gains 6.3% (5.0 to 7.6) over UCD in throughput". NULL if there is none. */
static char *sentence_of(const SlReportData *data, const SlLevel *scheme, const Wording *wording) {
  g_autoptr(GArray) results = results_of(data, scheme, wording->measure);
  if (results->len == 0)
    return NULL;
  if (results->len > MOST_LISTED)
    keep_those_with_intervals(results);
  const Result *first = &g_array_index(results, Result, 0);
  const bool compares = wording != &threshold && wording != &throughput, loses = count_losses(results) > 0;
  GString *out = g_string_new(compares ? choose_verb(results) : wording == &threshold ? "needs" : "carries");
  g_autofree char *place = place_of(data, wording, first);
  if (results->len == 1)
    sl_html_estimate(g_string_append_c(out, ' '), first->estimate, wording->unit);
  if (compares)
    sl_html_element(out, loses ? " against " : " over ", sl_scenario_baseline(first->row->source->scenario), "");
  g_string_append(out, wording->what);
  if (results->len > 1)
    append_results(data, wording, results, out);
  else if (*place)
    sl_html_element(out, ", at ", place, "");
  g_string_append(out, compares && all_include_zero(results) ? ". Not significant." : ".");
  return g_string_free(out, FALSE);
}

static void add_sentence(const SlReportData *data, const SlLevel *scheme, const Wording *wording, GPtrArray *all) {
  char *sentence = sentence_of(data, scheme, wording);
  if (sentence)
    g_ptr_array_add(all, sentence);
}

static GPtrArray *gains_of(const SlReportData *data, const SlLevel *scheme) {
  GPtrArray *sentences = g_ptr_array_new_with_free_func(g_free);
  if (sl_is_waterfall(data))
    add_sentence(data, scheme, &waterfall_gain, sentences);
  for (size_t i = 0; !sl_is_waterfall(data) && i < G_N_ELEMENTS(gains); i++)
    add_sentence(data, scheme, &gains[i], sentences);
  return sentences;
}

/* For a study without gains. */
static GPtrArray *figures_of(const SlReportData *data, const SlLevel *scheme) {
  GPtrArray *sentences = g_ptr_array_new_with_free_func(g_free);
  add_sentence(data, scheme, sl_is_waterfall(data) ? &threshold : &throughput, sentences);
  return sentences;
}

static void append_item(const SlLevel *scheme, const GPtrArray *sentences, GString *out) {
  g_string_append(out, "<li>");
  if (g_str_equal(scheme->label, "default"))
    g_string_append(out, "The system");
  else
    sl_html_scheme(out, scheme);
  g_string_append_printf(out, " %s", (const char *)sentences->pdata[0]);
  for (guint i = 1; i < sentences->len; i++)
    g_string_append_printf(out, "%s<li>It %s</li>%s", i == 1 ? "<ul>" : "", (const char *)sentences->pdata[i],
                           i + 1 == sentences->len ? "</ul>" : "");
  g_string_append(out, "</li>\n");
}

/* Returns whether there was anything to say. */
static bool append_list(const SlReportData *data, GPtrArray *(*sentences_of)(const SlReportData *, const SlLevel *),
                        GString *out) {
  const GPtrArray *schemes = data->dimensions[0].levels;
  g_autoptr(GString) shown = g_string_new(NULL), folded = g_string_new(NULL);
  guint lines = 0, hidden = 0;
  for (guint place = 0; place < schemes->len; place++) {
    g_autoptr(GPtrArray) sentences = sentences_of(data, schemes->pdata[place]);
    if (sentences->len == 0)
      continue;
    append_item(schemes->pdata[place], sentences, lines < MOST_UNFOLDED_LINES ? shown : folded);
    hidden += lines >= MOST_UNFOLDED_LINES;
    lines += sentences->len;
  }
  if (lines > 0)
    g_string_append_printf(out, "<ul class=\"gains\">\n%s</ul>\n", shown->str);
  if (hidden > 0)
    g_string_append_printf(out, "<details><summary>%u more</summary><ul class=\"gains\">\n%s</ul></details>\n", hidden,
                           folded->str);
  return lines > 0;
}

void sl_page_gains(const SlReportData *data, GString *out) {
  const bool compared = append_list(data, gains_of, out);
  if (!compared)
    append_list(data, figures_of, out);
  g_string_append(out, "<p>Brackets and error bars are 95% intervals across independent drops.");
  if (compared)
    g_string_append(out,
                    " Gains are paired by drop, so they are known better than the schemes' own intervals suggest.");
  if (data->source_count > 1)
    g_string_append(out, " Gains are taken within a folder, never between folders.");
  g_string_append(out, "</p>\n");
}
