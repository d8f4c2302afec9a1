#include "report/gnuplot_script.h"

#include <math.h>

#include "report/layout.h"
#include "results/text.h"

/* Beyond this many samples, error bars give way to a band and only some markers are drawn. */
enum { MOST_MARKERS = 32, DIGITS = 9, LIMIT_MARKER = 10 };

/* From Okabe and Ito's set for colour-blind readers, dark and light by turns. */
static const char *const colours[] = {"#0060a8", "#e06c00", "#00875f", "#cc79a7", "#000000", "#56b4e9", "#8a6d00"};
static const char *const dashes[] = {"solid", "(6,3)", "(1.5,2.5)", "(8,3,1.5,3)", "(12,4)", "(6,2,1.5,2,1.5,2)"};
static const int filled_markers[] = {7, 5, 9, 13, 15}; /* each less 1 is its hollow twin */
static const char *const fills[] = {"solid 0.85", "solid 0.25", "pattern 4", "pattern 1",
                                    "solid 0.55", "pattern 5",  "empty"};

#define CYCLE(array, place) (array)[(place) % G_N_ELEMENTS(array)]

static void append_number(GString *out, const char *before, double value, const char *after) {
  g_string_append(out, before);
  if (isnan(value))
    g_string_append(out, "NaN");
  sl_text_append_number(out, value, DIGITS);
  g_string_append(out, after);
}

static void append_text(GString *out, const char *before, const char *text, const char *after) {
  g_string_append(out, before);
  sl_text_append_gnuplot(out, text);
  g_string_append(out, after);
}

static bool has_intervals(const SlSeries *series) {
  for (guint i = 0; i < series->samples->len; i++)
    if (!isnan(g_array_index(series->samples, SlSample, i).high))
      return true;
  return false;
}

static void append_data(const SlPanel *panel, const SlSeries *series, guint id, GString *out) {
  const bool intervals = has_intervals(series);
  g_string_append_printf(out, "$data%u << END\n# x y%s\n", id, intervals ? " low high" : "");
  for (guint i = 0; i < series->samples->len; i++) {
    const SlSample *sample = &g_array_index(series->samples, SlSample, i);
    if (!isnan(sample->y) && !sl_sample_is_limit(panel, sample)) {
      append_number(out, "", sample->x, " ");
      append_number(out, "", sample->y, "");
      if (intervals) {
        append_number(out, " ", sample->low, "");
        append_number(out, " ", sample->high, "");
      }
      g_string_append_c(out, '\n');
    } else if (!g_str_has_suffix(out->str + out->len - 2, "\n\n")) {
      g_string_append_c(out, '\n');
    }
  }
  g_string_append(out, "END\n");
  if (!sl_series_has_limits(panel, series))
    return;
  g_string_append_printf(out, "$limits%u << END\n# x high, where there were no errors\n", id);
  for (guint i = 0; i < series->samples->len; i++) {
    const SlSample *sample = &g_array_index(series->samples, SlSample, i);
    if (sl_sample_is_limit(panel, sample)) {
      append_number(out, "", sample->x, " ");
      append_number(out, "", sample->high, "\n");
    }
  }
  g_string_append(out, "END\n");
}

static void append_style(const SlSeries *series, guint id, GString *out) {
  static const struct {
    const char *width, *size;
  } weights[] = {
      [SL_MARK_CURVE] = {"1.4", "1"},  [SL_MARK_POINTS] = {"1.2", "1"},  [SL_MARK_BARS] = {"1", "1"},
      [SL_MARK_LINE] = {"1.6", "1"},   [SL_MARK_TRACE] = {"1.1", "1"},   [SL_MARK_STEPS] = {"1.1", "1"},
      [SL_MARK_DOTS] = {"0.8", "0.6"}, [SL_MARK_CROSSES] = {"1", "0.8"}, [SL_MARK_OUTLINE] = {"0.6", "1"},
  };
  const SlPen pen = series->pen;
  const bool solid = series->mark == SL_MARK_BARS || series->mark == SL_MARK_CROSSES;
  g_string_append_printf(
      out, "set style line %u linecolor rgb \"%s\" linewidth %s dashtype %s pointtype %d pointsize %s * marker\n", id,
      series->mark == SL_MARK_OUTLINE ? "#b0b0b0" : CYCLE(colours, pen.colour), weights[series->mark].width,
      CYCLE(dashes, solid ? 0 : pen.dash),
      series->mark == SL_MARK_CROSSES ? 2 : CYCLE(filled_markers, pen.marker) - pen.hollow, weights[series->mark].size);
}

/* The bars have no markers of their own, but one of size 0 is a singular transform that some SVG readers refuse. */
static void append_intervals(const SlSeries *series, guint id, GString *out) {
  g_string_append_printf(out, "    $data%u using ", id);
  if (series->mark == SL_MARK_BARS)
    g_string_append(out, "1:2:3:4 with yerrorbars linecolor rgb \"black\" pointsize 0.01");
  else if (series->mark == SL_MARK_CURVE && series->samples->len > MOST_MARKERS)
    g_string_append_printf(out, "1:3:4 with filledcurves fillcolor rgb \"%s\" fillstyle transparent solid 0.2 noborder",
                           CYCLE(colours, series->pen.colour));
  else
    g_string_append_printf(out, "1:2:3:4 with yerrorbars linecolor rgb \"%s\" linewidth 0.7 pointsize 0.01",
                           CYCLE(colours, series->pen.colour));
  g_string_append(out, " notitle, \\\n");
}

static void append_series(const SlPanel *panel, const SlSeries *series, guint id, GString *out) {
  static const char *const plot_styles[] = {
      [SL_MARK_CURVE] = "linespoints", [SL_MARK_POINTS] = "points",  [SL_MARK_BARS] = "boxes",
      [SL_MARK_LINE] = "lines",        [SL_MARK_TRACE] = "lines",    [SL_MARK_STEPS] = "steps",
      [SL_MARK_DOTS] = "points",       [SL_MARK_CROSSES] = "points", [SL_MARK_OUTLINE] = "lines",
  };
  if (has_intervals(series) && series->mark != SL_MARK_BARS)
    append_intervals(series, id, out);
  g_string_append_printf(out, "    $data%u using 1:2 with %s linestyle %u", id, plot_styles[series->mark], id);
  if (series->mark == SL_MARK_BARS)
    g_string_append_printf(out, " fillstyle %s", CYCLE(fills, series->pen.colour));
  if (series->mark == SL_MARK_CURVE && series->samples->len > MOST_MARKERS)
    g_string_append_printf(out, " pointinterval %u", series->samples->len / 10);
  append_text(out, " title ", series->title ? series->title : "", ", \\\n");

  if (has_intervals(series) && series->mark == SL_MARK_BARS)
    append_intervals(series, id, out);
  if (sl_series_has_limits(panel, series))
    g_string_append_printf(out,
                           "    $limits%u with points linecolor rgb \"%s\" pointtype %d pointsize marker notitle, \\\n",
                           id, CYCLE(colours, series->pen.colour), LIMIT_MARKER);
}

static void append_y_axis(const SlPanel *panel, GString *out) {
  const SlAxisRange range = sl_panel_range(panel);
  append_text(out, "  set ylabel ", panel->y_label, " offset nudge, 0\n");
  append_number(out, "  set yrange [", range.low, ":");
  append_number(out, "", range.high, "]\n");
  if (range.step > 0)
    append_number(out, "  set ytics ", range.step, "\n");
  if (panel->scale == SL_SCALE_ERROR_RATE)
    g_string_append(out, "  set logscale y\n  set format y \"10^{%T}\"\n  set mytics 10\n  set grid mytics\n");
  if (panel->scale == SL_SCALE_MAP) {
    append_number(out, "  unset grid\n  set xrange [", range.low, ":");
    append_number(out, "", range.high, "]\n");
  }
}

/* Its series are numbered from `id`. */
static void append_panel(const SlChart *chart, const SlChartLayout *layout, uint32_t place, guint id, GString *out) {
  const SlPanel *panel = &chart->panels[place];
  const int top = layout->top - (int)place * (layout->panel_height + layout->panel_gap);
  g_string_append_printf(out, "  set tmargin at screen %d / height\n  set bmargin at screen %d / height\n", top,
                         top - layout->panel_height);
  if (chart->panel_count > 1)
    g_string_append_printf(out, "  set key at screen %d / width, %d / height left top\n", layout->right + 2, top);
  if (place == 0 && chart->title && *chart->title) {
    append_text(out, "  set label 1 ", chart->title, "");
    g_string_append_printf(out, " at screen 0.5, screen %d / height center noenhanced\n", top + 14);
  }
  if (place == 1)
    g_string_append(out, "  unset label 1\n");
  if (place + 1 < chart->panel_count) {
    g_string_append(out, "  set format x \"\"\n  unset xlabel\n");
  } else if (layout->slanted_ticks) {
    append_text(out, "  set label 2 ", chart->x_label, "");
    g_string_append_printf(out, " at graph 0.5, screen %d / height center noenhanced\n", layout->legend_top + 14);
  } else {
    append_text(out, "  set format x \"%g\"\n  set xlabel ", chart->x_label, " noenhanced offset 0, lift\n");
  }
  append_y_axis(panel, out);

  g_string_append(out, "  plot \\\n");
  for (guint series = 0; series < panel->series->len; series++)
    append_series(panel, panel->series->pdata[series], id + series, out);
  if (sl_panel_has_limits(panel))
    g_string_append_printf(
        out, "    keyentry with points linecolor rgb \"black\" pointtype %d pointsize marker title \"%s\", \\\n",
        LIMIT_MARKER, SL_NO_ERRORS_TITLE);
  g_string_truncate(out, out->len - (sizeof ", \\\n" - 1));
  g_string_append_c(out, '\n');
}

static void append_x_axis(const SlChart *chart, const SlChartLayout *layout, GString *out) {
  if (chart->log_x)
    g_string_append(out, "set logscale x\n");
  if (chart->x_low < chart->x_high) {
    append_number(out, "set xrange [", chart->x_low, ":");
    append_number(out, "", chart->x_high, "]\n");
  }
  for (guint i = 0; i < chart->ticks->len; i++) {
    /* gnuplot takes a tick's label for a format. */
    const SlTick *tick = &g_array_index(chart->ticks, SlTick, i);
    g_auto(GStrv) parts = g_strsplit(tick->label, "%", -1);
    g_autofree char *label = g_strjoinv("%%", parts);
    append_text(out, i == 0 ? "set xtics noenhanced (" : ", ", label, " ");
    append_number(out, "", tick->x, i + 1 == chart->ticks->len ? ")\n" : "");
  }
  if (layout->slanted_ticks)
    g_string_append(out, "set xtics rotate by 45 right\n");
  if (chart->bar_width > 0)
    append_number(out, "set grid noxtics\nset xtics scale 0\nset boxwidth ", 0.9 * chart->bar_width, "\n");
  for (guint i = 0; i < chart->rules->len; i++) {
    append_number(out, "set arrow from ", g_array_index(chart->rules, double, i), ", graph 0 ");
    g_string_append(out, "rto 0, graph 1 nohead back linecolor rgb \"#808080\" linewidth 0.6\n");
  }
  if (chart->rules->len > 0)
    g_string_append(out, "set grid noxtics\n");
}

static void append_frame(const SlChart *chart, const SlChartLayout *layout, GString *out) {
  g_string_append_printf(out,
                         "width = %d.0; height = %d.0  # in points\n"
                         "set encoding utf8\n"
                         "set lmargin at screen %d / width\n"
                         "set rmargin at screen %d / width\n"
                         "set border linewidth 0.8\n"
                         "set tics scale 0.7\n"
                         "set errorbars 0.6\n"
                         "set pointintervalbox 0.01  # or error bars blank out their markers\n"
                         "set grid back linecolor rgb \"#d8d8d8\" linewidth 0.5 dashtype solid, "
                         "linecolor rgb \"#eeeeee\" linewidth 0.4 dashtype solid\n"
                         "set key noenhanced Left reverse samplen 3.5\n",
                         layout->width, layout->height, layout->left, layout->right);
  if (layout->legend_rows > 0)
    g_string_append_printf(out, "set key at screen 0.5, %d / height center top vertical maxrows %d\n",
                           layout->legend_top, layout->legend_rows);
  if (chart->panel_count > 1)
    g_string_append(out, "set format y \"%4g\"\n");
  append_x_axis(chart, layout, out);
}

/* Each terminal overestimates text in its own way, which the offsets and legend widths make up for. */
static void append_drawing(const SlChart *chart, const SlChartLayout *layout, GString *out) {
  g_string_append_printf(out,
                         "\ndo for [format in \"svg pdf\"] {\n"
                         "  if (format eq \"svg\") {\n"
                         "    set terminal svg size width, height dynamic font \"Helvetica,%d\" background \"white\"\n"
                         "    marker = 0.75; lift = 0.5; nudge = 1.2\n"
                         "    set key width %d\n"
                         "  } else {\n"
                         "    set terminal pdfcairo size width / 72, height / 72 font \"Helvetica,%d\" fontscale 0.75 "
                         "linewidth 1.8 dashlength 2\n"
                         "    marker = 0.85; lift = 0.3; nudge = 0.5\n"
                         "    set key width %d\n"
                         "  }\n"
                         "  set output \"%s.\" . format\n",
                         SL_FONT_POINTS, 2 - layout->legend_characters / 4, SL_FONT_POINTS,
                         2 - layout->legend_characters / 6, chart->name);
  if (chart->panel_count > 1)
    g_string_append(out, "  set multiplot\n");
  guint id = 1;
  for (uint32_t place = 0; place < chart->panel_count; place++) {
    const GPtrArray *all = chart->panels[place].series;
    for (guint series = 0; series < all->len; series++)
      append_style(all->pdata[series], id + series, g_string_append(out, "  "));
    append_panel(chart, layout, place, id, out);
    id += all->len;
  }
  if (chart->panel_count > 1)
    g_string_append(out, "  unset multiplot\n");
  g_string_append(out, "  unset output\n}\n");
}

void sl_script_append(const SlChart *chart, GString *out) {
  g_string_append_printf(out,
                         "# shapelink draws %s.svg and %s.pdf with this script, and overwrites it.\n"
                         "# To restyle, edit the part after the data and run in this folder: gnuplot %s.gp\n",
                         chart->name, chart->name, chart->name);
  g_string_append(out, "reset\n\n");
  guint id = 1;
  for (uint32_t place = 0; place < chart->panel_count; place++) {
    const SlPanel *panel = &chart->panels[place];
    for (guint series = 0; series < panel->series->len; series++)
      append_data(panel, panel->series->pdata[series], id++, out);
  }
  g_string_append_c(out, '\n');
  const SlChartLayout layout = sl_chart_layout(chart);
  append_frame(chart, &layout, out);
  append_drawing(chart, &layout, out);
}
