#include <math.h>

#include "base/revision.h"
#include "report/figures.h"

enum { MOST_SLICES = 3, MOST_SAMPLES = 50000, CDF_STEPS = 200, CDFS = 3 };

static const struct {
  const char *name, *column, *x_label, *caption;
} cdfs[CDFS] = {
    {"cdf-throughput", "throughput_mbps", "User throughput (Mbit/s)", "Throughput of each user in each drop."},
    {"cdf-sinr", "geometry_sinr_db", "Geometry SINR (dB)", "Mean SINR at one antenna when every cell sends."},
    {"cdf-coupling-loss", "coupling_loss_db", "Coupling loss (dB)", "Loss between each user and their cell."},
};

/* Turns samples of x into their distribution, at no more than CDF_STEPS quantiles. */
static void make_cdf(SlSeries *series) {
  sl_series_sort(series);
  g_autoptr(GArray) sorted = g_array_copy(series->samples);
  g_array_set_size(series->samples, 0);
  const guint steps = MIN(sorted->len, CDF_STEPS);
  for (guint step = 0; steps > 0 && step <= steps; step++) {
    const guint below = step * sorted->len / steps;
    sl_series_add(series, g_array_index(sorted, SlSample, MAX(below, 1) - 1).x, (double)below / sorted->len);
  }
}

/* Drops are independent, so the first ones are a fair sample. Returns whether there were more. */
static bool add_cdfs(SlRowReader *reader, const SlSummaryRow *row, SlChart **charts) {
  SlSeries *series[CDFS];
  for (size_t i = 0; i < CDFS; i++)
    series[i] = sl_chart_add_series(charts[i], row->level[0]->label, SL_MARK_LINE, sl_pen(row->level[0]->place));
  bool more = sl_row_reader_seek(reader, row);
  for (guint count = 0; count < MOST_SAMPLES && more; count++, more = sl_row_reader_next(reader)) {
    for (size_t i = 0; i < CDFS; i++) {
      const double value = sl_csv_number(reader->csv, cdfs[i].column);
      if (!isnan(value))
        sl_series_add(series[i], value, 0);
    }
  }
  for (size_t i = 0; i < CDFS; i++)
    make_cdf(series[i]);
  return more;
}

static bool read_cdfs(const SlReportData *data, const SlSummaryRow *slice, SlChart **charts) {
  g_auto(SlRowReader) reader = {.table = SL_TABLE_PLACEMENTS};
  g_autoptr(GPtrArray) rows = sl_slice_rows(data, (SlFreeAxes){0}, slice);
  bool cut = false;
  for (guint index = 0; index < rows->len; index++) {
    const SlSummaryRow *row = rows->pdata[index];
    cut |= row->network && add_cdfs(&reader, row, charts);
  }
  return cut;
}

/* Schemes meet the same drops, so where the users stand is usually one curve for all. */
static void merge_if_alike(SlChart *chart) {
  GPtrArray *all = chart->panels[0].series;
  for (guint place = 1; place < all->len; place++)
    if (!sl_series_coincide(all->pdata[0], all->pdata[place], 0))
      return;
  if (all->len < 2)
    return;
  g_ptr_array_set_size(all, 1);
  SlSeries *series = all->pdata[0];
  g_clear_pointer(&series->title, g_free);
  series->pen = (SlPen){.colour = SL_COLOUR_BLACK};
  g_string_append(chart->caption, " It is the same in every scheme.");
}

static void add_ray(SlSeries *series, SlPosition from, double length_m, double angle) {
  sl_series_add(series, from.x_m + length_m * cos(angle), from.y_m + length_m * sin(angle));
}

/* The first revision's sites lay 30 degrees clockwise from today's, and its sectors pointed as they do now. */
static SlPosition site_position(const SlDeployment *deployment, uint32_t site, uint32_t revision) {
  const SlPosition now = sl_site_position(deployment, site);
  const double turn = revision == SL_FIRST_REVISION ? -G_PI / 6 : 0;
  return (SlPosition){now.x_m * cos(turn) - now.y_m * sin(turn), now.x_m * sin(turn) + now.y_m * cos(turn)};
}

static void add_sites(SlChart *chart, const SlDeployment *deployment, uint32_t revision) {
  SlDeployment ring = *deployment;
  ring.sites = SL_MAX_SITES;
  const SlPosition neighbour = site_position(&ring, 1, revision);
  const double corner = atan2(neighbour.y_m, neighbour.x_m) + G_PI / 6,
               radius_m = deployment->site_distance_m / sqrt(3);

  SlSeries *hexagons = sl_chart_add_series(chart, NULL, SL_MARK_OUTLINE, (SlPen){.colour = SL_COLOUR_GREY});
  SlSeries *sectors = sl_chart_add_series(chart, "Site and sectors", SL_MARK_LINE, (SlPen){.colour = SL_COLOUR_BLACK});
  for (uint32_t site = 0; site < deployment->sites; site++) {
    const SlPosition centre = site_position(deployment, site, revision);
    for (int side = 0; side <= 6; side++)
      add_ray(hexagons, centre, radius_m, corner + side * G_PI / 3);
    sl_series_add(hexagons, NAN, NAN);
    for (int sector = 0; sector < SL_SITE_SECTORS; sector++) {
      sl_series_add(sectors, centre.x_m, centre.y_m);
      add_ray(sectors, centre, 0.25 * radius_m, G_PI / 6 + sector * 2 * G_PI / SL_SITE_SECTORS);
      sl_series_add(sectors, NAN, NAN);
    }
  }
}

static void add_map(const SlReportData *data, const SlSummaryRow *row, GPtrArray *charts) {
  g_auto(SlRowReader) reader = {.table = SL_TABLE_PLACEMENTS};
  bool more = sl_row_reader_seek(&reader, row);
  if (!more)
    return;
  SlChart *chart = sl_chart_new(SL_SECTION_NETWORK, SL_TABLE_PLACEMENTS, "map", 1, "x (m)");
  chart->title = sl_slice_describe(data, (SlFreeAxes){0}, row);
  g_string_append(chart->caption, "The sites, and the users of the first drop by geometry SINR.");
  if (data->source_count > 1)
    g_string_append_printf(chart->caption, " From %s.", row->source->label);
  sl_chart_add_panel(chart, "y (m)", SL_SCALE_MAP);
  add_sites(chart, &reader.point->settings.network.deployment, row->source->provenance->revision);
  SlSeries *users[] = {
      sl_chart_add_series(chart, "SINR below 0 dB", SL_MARK_DOTS, (SlPen){.colour = SL_COLOUR_RED, .marker = 2}),
      sl_chart_add_series(chart, "0 to 10 dB", SL_MARK_DOTS,
                          (SlPen){.colour = SL_COLOUR_GREY, .shade = -0.3, .marker = 1, .hollow = true}),
      sl_chart_add_series(chart, "10 dB and above", SL_MARK_DOTS, (SlPen){.colour = SL_COLOUR_BLACK}),
  };
  for (uint32_t user = 0; user < row->users && more; user++, more = sl_row_reader_next(&reader)) {
    const SlCsvFile *csv = reader.csv;
    const double sinr_db = sl_csv_number(csv, "geometry_sinr_db");
    sl_series_add(users[(sinr_db >= 0) + (sinr_db >= 10)], sl_csv_number(csv, "x_m"), sl_csv_number(csv, "y_m"));
  }
  sl_chart_finish(chart, charts);
}

static bool has_network(const SlSummaryRow *row) {
  return row->network;
}

void sl_figures_of_network(const SlReportData *data, SlFigures *figures) {
  const SlFreeAxes none = {0};
  g_autoptr(GPtrArray) all = sl_slices(data, none, has_network);
  g_autoptr(GPtrArray) slices = sl_spread(all, MOST_SLICES);
  for (guint slice = 0; slice < slices->len; slice++) {
    SlChart *made[CDFS];
    for (size_t i = 0; i < CDFS; i++) {
      made[i] = sl_chart_new(SL_SECTION_NETWORK, SL_TABLE_PLACEMENTS, cdfs[i].name, slice + 1, cdfs[i].x_label);
      sl_chart_add_panel(made[i], "Cumulative share of users", SL_SCALE_SHARE);
    }
    const bool cut = read_cdfs(data, slices->pdata[slice], made);
    for (size_t i = 0; i < CDFS; i++) {
      g_string_append(made[i]->caption, cdfs[i].caption);
      merge_if_alike(made[i]);
      if (cut)
        g_string_append_printf(made[i]->caption, " From the first %d users placed.", MOST_SAMPLES);
      sl_figure_state_slice(made[i], data, none, slices->pdata[slice]);
      sl_figure_state_cut(made[i], slices->len, all->len, "combinations of the axes");
      sl_chart_finish(made[i], figures->charts);
    }
  }
  if (slices->len > 0)
    add_map(data, slices->pdata[0], figures->charts);
}
