#include "report/gnuplot_script.h"

#include "report/gnuplot_series.h"

static const char common[] =
    "\nset encoding utf8\n"
    "set border linewidth 0.7\n"
    "set tics scale 0.6\n"
    "set xtics offset 0, 0.25\n"
    "set ytics offset 0.4, 0\n"
    "set errorbars 0.5\n"
    "set pointintervalbox 0.01  # or error bars blank out their markers\n"
    "set grid back linecolor rgb \"#d8d8d8\" linewidth 0.5 dashtype solid, "
    "linecolor rgb \"#eeeeee\" linewidth 0.4 dashtype solid\n"
    "set key noenhanced Left reverse\n"
    "\n# Lengths are in points. Panels and the legend's entries are counted from 0, row by row.\n"
    "legend_x(i) = (legend_left + i % legend_columns * legend_step) / width\n"
    "legend_y(i) = (legend_top - i / legend_columns * 1.25 * font) / height\n"
    "if_lowest(text) = panel + columns >= panels ? text : \"\"\n"
    "if_leftmost(text) = panel % columns == 0 ? text : \"\"\n"
    "start_panel = 'unset label; \\\n"
    "  x0 = left + panel % columns * (panel_width + gap_x); y0 = top - panel / columns * (panel_height + gap_y); \\\n"
    "  set lmargin at screen x0 / width; set rmargin at screen (x0 + panel_width) / width; \\\n"
    "  set tmargin at screen y0 / height; set bmargin at screen (y0 - panel_height) / height; \\\n"
    "  set format x if_lowest(\"%g\"); set format y if_leftmost(y_format)'\n\n";

static void append_range(GString *out, const char *before, SlAxisRange range) {
  sl_gnuplot_append_number(out, before, range.low, ":");
  sl_gnuplot_append_number(out, "", range.high, "]\n");
}

static void append_x_axis(const SlChart *chart, const SlChartLayout *layout, GString *out) {
  if (chart->log_x)
    g_string_append(out, "set logscale x\n");
  append_range(out, "set xrange [", layout->x);
  if (!layout->own_ticks && layout->x.step > 0)
    sl_gnuplot_append_number(out, "set xtics ", layout->x.step, "\n");
  for (guint i = 0; layout->own_ticks && layout->categories->len == 0 && i < chart->ticks->len; i++)
    sl_gnuplot_append_number(out, i == 0 ? "set xtics (" : ", ", g_array_index(chart->ticks, SlTick, i).x,
                             i + 1 == chart->ticks->len ? ")\n" : "");
  if (layout->slanted)
    g_string_append(out, "set xtics rotate by 45 right\n");
  if (chart->bar_width > 0)
    sl_gnuplot_append_number(out, "set grid noxtics\nset xtics scale 0\nset boxwidth ", 0.9 * chart->bar_width, "\n");
  for (guint i = 0; i < chart->rules->len; i++) {
    sl_gnuplot_append_number(out, "set arrow from ", g_array_index(chart->rules, double, i), ", graph 0 ");
    g_string_append(out, "rto 0, graph 1 nohead back linecolor rgb \"#808080\" linewidth 0.5\n");
  }
  if (chart->rules->len > 0)
    g_string_append(out, "set grid noxtics\n");
}

static void append_y_scale(SlScale scale, GString *out) {
  /* gnuplot would shrink a superscript to 80%. */
  g_string_append(out, scale == SL_SCALE_ERROR_RATE
                           ? "set logscale y\nset mytics 10\nset grid mytics\ny_format = \"10^{/*1.15 %T}\"\n"
                           : "y_format = \"%g\"\n");
  if (scale == SL_SCALE_ERROR_RATE || scale == SL_SCALE_GAIN)
    g_string_append_printf(out,
                           "guide = %s\nset arrow from graph 0, first guide to graph 1, first guide nohead back "
                           "linecolor rgb \"#404040\" linewidth 0.8\n",
                           scale == SL_SCALE_GAIN ? "0" : "0.1");
  if (scale == SL_SCALE_MAP)
    g_string_append(out, "unset grid\n");
}

static void append_y_range(const SlChart *chart, uint32_t panel, GString *out) {
  const SlAxisRange range = sl_chart_y_range(chart, panel);
  append_range(out, chart->stacked ? "  set yrange [" : "set yrange [", range);
  if (range.step > 0)
    sl_gnuplot_append_number(out, chart->stacked ? "  set ytics " : "set ytics ", range.step, "\n");
}

static void append_categories(const SlChart *chart, const GPtrArray *labels, GString *out) {
  for (guint i = 0; i < labels->len; i++) {
    /* gnuplot takes a tick's label for a format. */
    g_auto(GStrv) parts = g_strsplit(labels->pdata[i], "%", -1);
    g_autofree char *label = g_strjoinv("%%", parts);
    sl_gnuplot_append_text(out, i == 0 ? "  set xtics noenhanced (if_lowest(" : ", if_lowest(", label, ") ");
    sl_gnuplot_append_number(out, "", g_array_index(chart->ticks, SlTick, i).x, i + 1 == labels->len ? ")\n" : "");
  }
}

static void append_label(GString *out, const char *text, const char *place) {
  sl_gnuplot_append_text(out, "  set label ", text, " at ");
  g_string_append_printf(out, "%s center noenhanced\n", place);
}

/* What all panels have in common is written with the first. */
static void append_labels(const SlChart *chart, const SlChartLayout *layout, uint32_t panel, GString *out) {
  const char *y_label = chart->panels[panel].y_label;
  if (layout->panel_titles[panel])
    append_label(out, layout->panel_titles[panel], "graph 0.5, screen (y0 + 0.75 * font) / height");
  if (chart->stacked)
    append_label(out, y_label, "screen 0.8 * font / width, graph 0.5 rotate by 90");
  if (panel > 0)
    return;
  if (!chart->stacked)
    append_label(out, y_label, "screen 0.8 * font / width, screen (top + bottom) / height / 2 rotate by 90");
  append_label(out, chart->x_label, "screen (left + width - font) / width / 2, screen x_label_y / height");
  if (*layout->title)
    append_label(out, layout->title, "screen 0.5, screen 1 - 0.9 * font / height");
}

static void append_panel(const SlChart *chart, const SlChartLayout *layout, uint32_t panel, GString *out) {
  g_string_append_printf(out, "\n  panel = %u; eval start_panel\n", panel);
  if (chart->stacked)
    append_y_range(chart, panel, out);
  append_categories(chart, layout->categories, out);
  append_labels(chart, layout, panel, out);
  sl_gnuplot_append_plot(chart, layout, panel, out);
}

static void append_frame(const SlFrame *frame, GString *out) {
  g_string_append_printf(out, "    width = %d.0; height = %d.0; font = %d\n", frame->width, frame->height, frame->font);
  g_string_append_printf(out,
                         "    columns = %d; left = %d; top = %d; bottom = %d; x_label_y = %d\n"
                         "    panel_width = %d; panel_height = %d; gap_x = %d; gap_y = %d\n"
                         "    legend_columns = %d; legend_left = %d; legend_step = %d; legend_top = %d\n",
                         frame->columns, frame->left, frame->top, frame->bottom, frame->x_label_y, frame->panel_width,
                         frame->panel_height, frame->gap_x, frame->gap_y, frame->legend_columns, frame->legend_left,
                         frame->legend_step, frame->legend_top);
}

static void append_terminals(const SlChartLayout *layout, GString *out) {
  g_string_append(out, "  if (format eq \"svg\") {\n");
  append_frame(&layout->frames[SL_MEDIUM_SCREEN], out);
  g_string_append(out,
                  "    set terminal svg size width, height dynamic font \"Helvetica,\" . font background \"white\"\n"
                  "    marker = 0.7; set key samplen 2.6\n"
                  "  } else {\n");
  append_frame(&layout->frames[SL_MEDIUM_COLUMN], out);
  g_string_append(out,
                  "    set terminal pdfcairo size width / 72, height / 72 font \"Helvetica,\" . font fontscale 0.75 "
                  "linewidth 1.4 dashlength 1.6\n"
                  "    marker = 0.6; set key samplen 2.6\n"
                  "  }\n");
}

void sl_script_append(const SlChart *chart, GString *out) {
  g_autoptr(SlChartLayout) layout = sl_chart_layout_new(chart);
  g_string_append_printf(out,
                         SL_SCRIPT_START
                         "# To restyle, edit the part after the data and run in this folder: gnuplot %s.gp\nreset\n\n",
                         chart->name, chart->name, chart->name);
  sl_gnuplot_append_data(chart, out);
  g_string_append_printf(out, "%spanels = %u\n", common, chart->panel_count);
  append_x_axis(chart, layout, out);
  append_y_scale(chart->panels[0].scale, out);
  if (!chart->stacked)
    append_y_range(chart, 0, out);

  g_string_append(out, "\ndo for [format in \"svg pdf\"] {\n");
  append_terminals(layout, out);
  sl_gnuplot_append_styles(chart, out);
  g_string_append_printf(out, "  set output \"%s.\" . format\n  set multiplot\n", chart->name);
  for (uint32_t panel = 0; panel < chart->panel_count; panel++)
    append_panel(chart, layout, panel, out);
  g_string_append(out, "  unset multiplot\n" SL_SCRIPT_END);
}
