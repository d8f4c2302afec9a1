#include "report/gnuplot_series.h"

#include <math.h>

#include "results/text.h"

/* Beyond this many samples, error bars give way to a band and only some markers are drawn. */
enum { MOST_MARKERS = 32, DIGITS = 9, LIMIT_MARKER = 10 };

static const char *const dashes[] = {"solid", "(6,3)", "(1.5,2.5)", "(8,3,1.5,3)", "(12,4)", "(6,2,1.5,2,1.5,2)"};
static const int filled_markers[] = {7, 5, 9, 13, 15}; /* each less 1 is its hollow twin */
static const char *const fills[] = {"solid 0.85", "solid 0.3", "pattern 4", "pattern 1", "solid 0.55", "pattern 5"};

static const struct {
  const char *style, *width, *size;
} marks[] = {
    [SL_MARK_CURVE] = {"linespoints", "1.3", "1"}, [SL_MARK_POINTS] = {"points", "1.2", "1"},
    [SL_MARK_BARS] = {"boxes", "1", "1"},          [SL_MARK_LINE] = {"lines", "1.5", "1"},
    [SL_MARK_TRACE] = {"lines", "1", "1"},         [SL_MARK_STEPS] = {"steps", "1", "1"},
    [SL_MARK_DOTS] = {"points", "0.8", "0.75"},    [SL_MARK_CROSSES] = {"points", "0.8", "0.7"},
    [SL_MARK_OUTLINE] = {"lines", "0.5", "1"},
};

#define CYCLE(array, place) (array)[(place) % G_N_ELEMENTS(array)]
#define NEXT_CLAUSE ", \\\n"

void sl_gnuplot_append_number(GString *out, const char *before, double value, const char *after) {
  g_string_append(out, before);
  if (isnan(value))
    g_string_append(out, "NaN");
  sl_text_append_number(out, value, DIGITS);
  g_string_append(out, after);
}

void sl_gnuplot_append_text(GString *out, const char *before, const char *text, const char *after) {
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_string_append_printf(out, "%s\"", before);
  for (char **line = lines; *line; line++) {
    g_autoptr(GString) quoted = g_string_new(NULL);
    sl_text_append_gnuplot(quoted, *line);
    g_string_append_printf(out, "%s%.*s", line > lines ? "\\n" : "", (int)quoted->len - 2, quoted->str + 1);
  }
  g_string_append_printf(out, "\"%s", after);
}

static bool has_intervals(const SlSeries *series) {
  for (guint i = 0; i < series->samples->len; i++)
    if (!isnan(g_array_index(series->samples, SlSample, i).high))
      return true;
  return false;
}

static void append_samples(const SlPanel *panel, const SlSeries *series, guint id, GString *out) {
  const bool intervals = has_intervals(series);
  g_string_append_printf(out, "$data%u << END\n# x y%s\n", id, intervals ? " low high" : "");
  for (guint i = 0; i < series->samples->len; i++) {
    const SlSample *sample = &g_array_index(series->samples, SlSample, i);
    if (!isnan(sample->y) && !sl_sample_is_limit(panel, sample)) {
      sl_gnuplot_append_number(out, "", sample->x, " ");
      sl_gnuplot_append_number(out, "", sample->y, "");
      if (intervals) {
        sl_gnuplot_append_number(out, " ", sample->low, "");
        sl_gnuplot_append_number(out, " ", sample->high, "");
      }
      g_string_append_c(out, '\n');
    } else if (!g_str_has_suffix(out->str + out->len - 2, "\n\n")) {
      g_string_append_c(out, '\n');
    }
  }
  g_string_append(out, "END\n");
}

static void append_limits(const SlPanel *panel, const SlSeries *series, guint id, GString *out) {
  g_string_append_printf(out, "$limits%u << END\n# x high, where there were no errors\n", id);
  for (guint i = 0; i < series->samples->len; i++) {
    const SlSample *sample = &g_array_index(series->samples, SlSample, i);
    if (sl_sample_is_limit(panel, sample)) {
      sl_gnuplot_append_number(out, "", sample->x, " ");
      sl_gnuplot_append_number(out, "", sample->high, "\n");
    }
  }
  g_string_append(out, "END\n");
}

void sl_gnuplot_append_data(const SlChart *chart, GString *out) {
  guint id = 1;
  for (uint32_t place = 0; place < chart->panel_count; place++) {
    const SlPanel *panel = &chart->panels[place];
    for (guint i = 0; i < panel->series->len; i++, id++) {
      const SlSeries *series = panel->series->pdata[i];
      sl_gnuplot_append_text(out, "# ", series->title ? series->title : panel->y_label, panel->title ? "" : "\n");
      if (panel->title)
        sl_gnuplot_append_text(out, " at ", panel->title, "\n");
      append_samples(panel, series, id, out);
      if (sl_series_has_limits(panel, series))
        append_limits(panel, series, id, out);
    }
  }
}

static bool look_alike(const SlSeries *a, const SlSeries *b) {
  return a->mark == b->mark && sl_pen_rgb(a->pen) == sl_pen_rgb(b->pen) && a->pen.dash == b->pen.dash &&
         a->pen.marker == b->pen.marker;
}

/* The number of the first series that looks like this one. */
static guint style_of(const SlChart *chart, const SlSeries *series) {
  guint id = 1;
  for (uint32_t panel = 0; panel < chart->panel_count; panel++)
    for (guint i = 0; i < chart->panels[panel].series->len; i++, id++)
      if (look_alike(chart->panels[panel].series->pdata[i], series))
        return id;
  return id;
}

static void append_style(const SlSeries *series, guint id, GString *out) {
  const SlPen pen = series->pen;
  const bool dashed = series->mark == SL_MARK_CURVE || series->mark == SL_MARK_LINE || series->mark == SL_MARK_TRACE;
  g_string_append_printf(
      out, "  set style line %u linecolor rgb \"#%06x\" linewidth %s dashtype %s pointtype %d pointsize %s * marker\n",
      id, sl_pen_rgb(pen), marks[series->mark].width, CYCLE(dashes, dashed ? pen.dash : 0),
      series->mark == SL_MARK_CROSSES ? 2 : CYCLE(filled_markers, pen.marker) - pen.hollow, marks[series->mark].size);
}

void sl_gnuplot_append_styles(const SlChart *chart, GString *out) {
  guint id = 1;
  for (uint32_t panel = 0; panel < chart->panel_count; panel++) {
    const GPtrArray *all = chart->panels[panel].series;
    for (guint i = 0; i < all->len; i++, id++)
      if (style_of(chart, all->pdata[i]) == id)
        append_style(all->pdata[i], id, out);
  }
}

/* The bars have no markers of their own, but one of size 0 is a singular transform that some SVG readers refuse. */
static void append_intervals(const SlSeries *series, guint id, guint style, GString *out) {
  g_string_append_printf(out, "    $data%u using ", id);
  if (series->mark == SL_MARK_BARS)
    g_string_append(out, "1:2:3:4 with yerrorbars linecolor rgb \"black\" linewidth 0.7 pointsize 0.01");
  else if (series->mark == SL_MARK_CURVE && series->samples->len > MOST_MARKERS)
    g_string_append_printf(out, "1:3:4 with filledcurves linestyle %u fillstyle transparent solid 0.2 noborder", style);
  else
    g_string_append_printf(out, "1:2:3:4 with yerrorbars linestyle %u dashtype solid linewidth 0.7 pointsize 0.01",
                           style);
  g_string_append(out, " notitle" NEXT_CLAUSE);
}

static void append_look(const SlChart *chart, const SlSeries *series, GString *out) {
  g_string_append_printf(out, " with %s linestyle %u", marks[series->mark].style, style_of(chart, series));
  if (series->mark == SL_MARK_BARS)
    g_string_append_printf(out, " fillstyle %s", CYCLE(fills, series->pen.marker));
}

static void append_series(const SlChart *chart, const SlPanel *panel, const SlSeries *series, guint id, GString *out) {
  const guint style = style_of(chart, series);
  if (has_intervals(series) && series->mark != SL_MARK_BARS)
    append_intervals(series, id, style, out);
  g_string_append_printf(out, "    $data%u using 1:2", id);
  append_look(chart, series, out);
  if (series->mark == SL_MARK_CURVE && series->samples->len > MOST_MARKERS)
    g_string_append_printf(out, " pointinterval %u", series->samples->len / 10);
  g_string_append(out, " notitle" NEXT_CLAUSE);
  if (has_intervals(series) && series->mark == SL_MARK_BARS)
    append_intervals(series, id, style, out);
  if (sl_series_has_limits(panel, series))
    g_string_append_printf(out, "    $limits%u with points linestyle %u linewidth 0.7 pointtype %d notitle" NEXT_CLAUSE,
                           id, style, LIMIT_MARKER);
}

static void append_legend(const SlChart *chart, const GArray *legend, GString *out) {
  for (guint i = 0; i < legend->len; i++) {
    const SlLegendEntry *entry = &g_array_index(legend, SlLegendEntry, i);
    g_string_append(out, "    keyentry");
    if (entry->series)
      append_look(chart, entry->series, out);
    else
      g_string_append_printf(out, " with points linecolor rgb \"black\" linewidth 0.7 pointtype %d pointsize marker",
                             LIMIT_MARKER);
    sl_gnuplot_append_text(out, " title ", entry->text, "");
    g_string_append_printf(out, " at legend_x(%u), legend_y(%u)" NEXT_CLAUSE, i, i);
  }
}

void sl_gnuplot_append_plot(const SlChart *chart, const SlChartLayout *layout, uint32_t panel, GString *out) {
  guint id = 1;
  for (uint32_t before = 0; before < panel; before++)
    id += chart->panels[before].series->len;
  g_string_append(out, "  plot \\\n");
  const GPtrArray *all = chart->panels[panel].series;
  for (guint i = 0; i < all->len; i++)
    append_series(chart, &chart->panels[panel], all->pdata[i], id + i, out);
  if (panel + 1 == chart->panel_count)
    append_legend(chart, layout->legend, out);
  g_string_truncate(out, out->len - (sizeof NEXT_CLAUSE - 1));
  g_string_append_c(out, '\n');
}
