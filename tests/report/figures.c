#include <string.h>

#include "base/revision.h"
#include "support/results.h"
#include "support/test.h"

static void check_drawn(const Run *run, bool gnuplot, const char *const *names) {
  g_autofree char *page = run_read(run, "report.html");
  for (; *names; names++) {
    g_autofree char *script = g_strdup_printf("figures/%s.gp", *names);
    g_autofree char *svg = g_strdup_printf("figures/%s.svg", *names), *pdf = g_strdup_printf("figures/%s.pdf", *names);
    CHECK_CONTAINS(run_has(run, script) ? script : "nothing", *names);
    if (!gnuplot)
      continue;
    g_autofree char *drawing = run_read(run, svg), *document = run_read(run, pdf);
    g_autofree char *encoded = g_base64_encode((const guchar *)drawing, strlen(drawing));
    CHECK(strstr(drawing, "</svg>") && g_str_has_prefix(document, "%PDF") && strstr(page, encoded));
  }
}

TEST(a_sweep_gets_figures_against_each_axis_and_over_time) {
  Run run = run_new("slots: 200\nmcs: {index: 5}\nschemes: [{name: A}, {name: G, link: {receiver: genie-sic}}]\n"
                    "sweep: {srs.period_slots: [2, 20, 80], channel.snr_db: [5, 30], link.precoder: [ucd, svd]}");
  check_drawn(&run, run_report(&run),
              (const char *const[]){"throughput-vs-channel-snr_db", "bler-vs-channel-snr_db-3",
                                    "rates-vs-channel-snr_db-2", "bler-vs-srs-period_slots", "bler-vs-link-precoder",
                                    "throughput-vs-link-precoder", "timeseries-3", NULL});
  g_autofree char *script = run_read(&run, "figures/bler-vs-channel-snr_db.gp");
  CHECK_CONTAINS(script, "\"SNR (dB)\"");
  CHECK_CONTAINS(script, "title \"G (bound)\"");
  CHECK_CONTAINS(script, "set label \"Precoder svd\"");
  CHECK_CONTAINS(script, "guide = 0.1\n");
  CHECK_CONTAINS(script, "\"SRS period 2 slots\"");
  /* No errors in 10 drops worth 2.1 looks each: 3.8415 / 24.8415. */
  CHECK_CONTAINS(script, "where there were no errors\n30 0.15463");
  CHECK_CONTAINS(script, "\n5 0.1 ");

  /* gnuplot's default is a white disc over the middle of each error bar, which hides the markers. */
  g_autofree char *drawing = run_read(&run, "figures/throughput-vs-channel-snr_db.svg");
  CHECK(!g_regex_match_simple("<use [^>]*scale\\([1-9][^>]*color='#FFFFFF'", drawing, 0, 0));
  /* A singular transform makes librsvg refuse the whole figure. */
  CHECK(!strstr(drawing, "scale(0.00)"));

  g_autofree char *page = run_read(&run, "report.html");
  CHECK_CONTAINS(page, "Drawn for 8 of the 24 points.");
  CHECK_CONTAINS(page, "</i>G (bound)</td>");
  CHECK_CONTAINS(page, "slots: 200");
  CHECK_EQUAL(count_parts(page, " src="), count_parts(page, " src=\"data:"));
  run_clear(&run);
}

TEST(users_and_networks_get_their_own_figures) {
  Run cell = run_new("{slots: 20, drops: 1, users: 3, mcs: {index: 5}}");
  check_drawn(&cell, run_report(&cell),
              (const char *const[]){"throughput-vs-scheme", "throughput-by-user", "bler-by-user", NULL});
  run_clear(&cell);

  Run network = run_new("{slots: 20, drops: 2, users: 5, network: {sites: 7}, schemes: [{name: A}, {name: B}]}");
  check_drawn(&network, run_report(&network),
              (const char *const[]){"map", "cdf-sinr", "cdf-throughput", "cdf-coupling-loss", NULL});
  g_autofree char *script = run_read(&network, "figures/cdf-coupling-loss.gp");
  CHECK_CONTAINS(script, "\n102 0.6\n103 0.7\n");
  CHECK_EQUAL(count_parts(script, "<< END"), 1); /* both schemes meet the same users */
  CHECK(!run_has(&network, "figures/throughput-by-user.gp"));
  run_clear(&network);
}

static void collect_text(G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize length, void *all,
                         G_GNUC_UNUSED GError **error) {
  g_string_append_len(all, text, (gssize)length);
}

/* The text that an SVG file shows, which must be well formed. */
static char *svg_text(const Run *run, const char *name) {
  static const GMarkupParser parser = {.text = collect_text};
  g_autofree char *svg = run_read(run, name);
  GString *text = g_string_new(NULL);
  g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, text, NULL);
  CHECK(!strstr(svg, "]]>")); /* XML forbids it in text, though GLib lets it pass */
  CHECK(g_markup_parse_context_parse(context, svg, -1, NULL) && g_markup_parse_context_end_parse(context, NULL));
  return g_string_free(text, FALSE);
}

static const char *const awkward_names[] = {
    "a \"1\", 'c' #",
    "`echo run`",
    "<script>x</script> &amp;",
    "x_1^2 {/:Bold y} ~a",
    "@width $1 #no",
    "back\\n\\134\\",
    "=1+1",
    "-dash; +plus",
    "../../up",
    "100%d %s",
    "ν → ∞",
    "\\U+221E ]]>",
    NULL,
};

static void check_names_survive(const char *rest, const char *figure) {
  g_autoptr(GString) yaml = g_string_new(rest);
  for (const char *const *name = awkward_names; *name; name++) {
    g_auto(GStrv) parts = g_strsplit(*name, "'", -1);
    g_autofree char *quoted = g_strjoinv("''", parts);
    g_string_append_printf(yaml, "  - {name: '%s'}\n", quoted);
  }
  Run run = run_new(yaml->str);
  const bool gnuplot = run_report(&run);
  g_autofree char *drawn = gnuplot ? svg_text(&run, figure) : NULL, *page = run_read(&run, "report.html");
  for (const char *const *name = awkward_names; *name; name++) {
    g_autofree char *escaped = g_markup_printf_escaped("</i>%s</td>", *name);
    CHECK_CONTAINS(page, escaped);
    CHECK_CONTAINS(run.table->str, *name);
    if (drawn)
      CHECK_CONTAINS(drawn, *name);
  }
  CHECK(!strstr(page, "<script"));

  g_autofree char *figures = g_build_filename(run.folder, "figures", NULL);
  g_autoptr(GDir) listing = g_dir_open(figures, 0, NULL);
  for (const char *file; (file = g_dir_read_name(listing));)
    CHECK(g_regex_match_simple("^[a-z]+-(vs-[a-z_-]+)?[0-9]*\\.(gp|svg|pdf)$", file, 0, 0));
  run_clear(&run);
}

TEST(awkward_names_stay_text_in_legends_and_ticks) {
  check_names_survive("slots: 1\nsweep: {seed: [1, 2]}\nschemes:\n", "figures/throughput-vs-seed.svg");
  check_names_survive("slots: 1\nschemes:\n", "figures/throughput-vs-scheme.svg");
}

TEST(awkward_names_stay_text_in_titles) {
  Run run = run_new("slots: 20\nname: '<b>'\nschemes: [{name: 'a_\"`echo b` @width <c>'}]");
  g_autofree char *drawn = run_report(&run) ? svg_text(&run, "figures/timeseries-1.svg") : NULL;
  if (drawn)
    CHECK_CONTAINS(drawn, "a_\"`echo b` @width <c>");
  g_autofree char *page = run_read(&run, "report.html");
  CHECK(!strstr(page, "<b>") && !strstr(page, "<c>"));
  run_clear(&run);
}

/* With the result folder as the only place to find programs. */
static char *notice_without_gnuplot(const Run *run) {
  g_autofree char *path = g_strdup(g_getenv("PATH"));
  char *notice = NULL;
  g_setenv("PATH", run->folder, TRUE);
  CHECK(run_write_report(run, &notice, NULL));
  g_setenv("PATH", path, TRUE);
  return notice ? notice : g_strdup("");
}

TEST(a_missing_or_failing_gnuplot_leaves_a_page_and_no_stale_figure) {
  Run run = run_new("slots: 20");
  run_report(&run);
  g_autofree char *restyled = run_read(&run, "figures/timeseries-1.gp");
  run_write(&run, "figures/mine.gp", restyled);
  run_write(&run, "timeseries.csv", "");

  g_autofree char *missing = notice_without_gnuplot(&run), *page = run_read(&run, "report.html");
  CHECK_CONTAINS(missing, "apt install gnuplot");
  CHECK_CONTAINS(page, "apt install gnuplot");
  CHECK_CONTAINS(page, "<th>throughput_<wbr>mbps</th>");
  CHECK(run_has(&run, "figures/throughput-vs-scheme.gp") && run_has(&run, "figures/mine.gp"));
  CHECK(!run_has(&run, "figures/throughput-vs-scheme.svg") && !run_has(&run, "figures/timeseries-1.gp"));

  run_write(&run, "gnuplot", "#!/bin/sh\necho 'unknown terminal' >&2\nexit 1\n");
  g_autofree char *failing = notice_without_gnuplot(&run);
  CHECK_CONTAINS(failing, "unknown terminal");
  run_clear(&run);
}

TEST(a_gnuplot_without_pdfcairo_still_gives_every_svg) {
  g_autofree char *gnuplot = g_find_program_in_path("gnuplot"), *sed = g_find_program_in_path("sed");
  if (!gnuplot)
    return;
  Run run = run_new("slots: 20");
  g_autofree char *stand_in =
      g_strdup_printf("#!/bin/sh\n'%s' -i s/pdfcairo/absent/ *.gp\nexec '%s' \"$@\"\n", sed, gnuplot);
  run_write(&run, "gnuplot", stand_in);
  g_autofree char *notice = notice_without_gnuplot(&run), *page = run_read(&run, "report.html");
  CHECK_CONTAINS(notice, "the PDF files are missing");
  CHECK_EQUAL(count_parts(page, "<figure "), 2);
  CHECK(run_has(&run, "figures/timeseries-1.svg") && !strstr(page, ".pdf\""));
  run_clear(&run);
}

TEST(the_map_shows_the_sites_where_their_revision_had_them) {
  Run run = run_new("{slots: 1, drops: 1, users: 5, network: {sites: 7, site_distance_m: 500}}");
  const char *const neighbours[] = {"\n250 433.012702\n", "\n433.012702 250\n"};
  for (run.revision = SL_FIRST_REVISION; run.revision <= SL_MODEL_REVISION; run.revision++) {
    g_free(notice_without_gnuplot(&run));
    g_autofree char *script = run_read(&run, "figures/map.gp");
    CHECK_CONTAINS(script, neighbours[run.revision > SL_FIRST_REVISION]);
  }
  run_clear(&run);
}

TEST(an_unfinished_summary_is_drawn_and_a_foreign_one_is_refused) {
  Run run = run_new("slots: 1\nschemes: [{name: A}]\nsweep: {channel.snr_db: [0, 5, 10]}");
  run_write(&run, "summary.csv", "scheme,channel.snr_db,throughput_mbps\r\nA,0,1\r\nA,10,\r\n");
  run_report(&run);
  g_autofree char *page = run_read(&run, "report.html");
  CHECK_CONTAINS(page, "2 of its 3 points have results");

  static const char *const cases[][2] = {
      {"scheme,channel.snr_db,throughput_mbps\nA,0,1\nA,7,2\n", "summary.csv:3: "},
      {"scheme;throughput_mbps\n", "summary.csv:1: "},
      {"", "summary.csv:1: "},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    char *notice = NULL;
    run_write(&run, "summary.csv", cases[i][0]);
    if (CHECK(!run_write_report(&run, &notice, &error)))
      CHECK_CONTAINS(error->message, cases[i][1]);
  }
  run_clear(&run);
}

TEST(a_large_sweep_states_its_cuts) {
  Run run = run_new("slots: 1\ndrops: 2\nsweep:\n  channel.snr_db: {from: 0, to: 39, step: 1}\n"
                    "  seed: {from: 1, to: 7, step: 1}\n  srs.period_slots: {from: 1, to: 8, step: 1}");
  if (run_report(&run)) {
    g_autofree char *page = run_read(&run, "report.html");
    CHECK_CONTAINS(page, "Drawn for 6 of the 7 values of seed. Drawn for 4 of the 8 combinations of the other axes.");
    CHECK_CONTAINS(page, "The first rows, rounded, of <a href=\"summary.csv\">");
    CHECK_BETWEEN(count_parts(page, "<figure "), 6, 40);
  }
  run_clear(&run);
}

TEST(a_scheme_keeps_its_colour_in_every_figure_and_table) {
  Run run = run_new("slots: 20\nusers: 2\nschemes: [{name: A}, {name: B}]\n"
                    "sweep: {channel.snr_db: [5, 10, 15], srs.period_slots: [2, 20]}");
  const char *const only_b[] = {"figures/gain-vs-channel-snr_db.gp", "figures/timeseries-9.gp",
                                "figures/rates-vs-channel-snr_db-2.gp"};
  run_write(&run, "gains.csv", "scheme,channel.snr_db,srs.period_slots,throughput_gain_pct\nB,5,2,1\nB,10,2,2\n");
  run_report(&run);
  for (size_t i = 0; i < G_N_ELEMENTS(only_b); i++) {
    g_autofree char *script = run_read(&run, only_b[i]);
    CHECK_CONTAINS(script, "#e06c00");
    CHECK(!strstr(script, "#0060a8"));
  }
  g_autofree char *script = run_read(&run, "figures/throughput-vs-channel-snr_db.gp");
  CHECK_CONTAINS(script, "panels = 2\n");
  CHECK_EQUAL(count_parts(script, "set style line"), 2);
  CHECK_EQUAL(count_parts(script, "set yrange"), 1);
  g_autofree char *page = run_read(&run, "report.html");
  CHECK_CONTAINS(page, "#e06c00\"></i>B</td>");
  run_clear(&run);
}

TEST(figures_that_say_nothing_are_left_out_and_named) {
  Run run = run_new("slots: 100\noutput: {timeseries: false}\nschemes: [{name: A}, {name: B}]\n"
                    "sweep: {channel.snr_db: [5, 30]}");
  run_report(&run);
  g_autofree char *page = run_read(&run, "report.html");
  CHECK_CONTAINS(page, "or below: bler-vs-channel-snr_db.");
  CHECK_CONTAINS(page, "coincide: empirical-vs-channel-snr_db, gmi-vs-channel-snr_db.");
  CHECK_CONTAINS(page, "the same throughout: gain-vs-channel-snr_db");
  CHECK(!run_has(&run, "figures/bler-vs-channel-snr_db.gp") &&
        run_has(&run, "figures/throughput-vs-channel-snr_db.gp"));
  run_clear(&run);

  /* At 0 dB every block fails, whatever the outer loop does. */
  Run lost = run_new("slots: 100\noutput: {timeseries: false}\nsweep: {channel.snr_db: [0, 5]}");
  run_report(&lost);
  CHECK(run_has(&lost, "figures/bler-vs-channel-snr_db.gp"));
  run_clear(&lost);
}

TEST(curves_with_snrs_of_their_own_are_drawn_against_the_snr_alone) {
  Run run = run_new("slots: 1\nmcs: {index: 5}\nsweep: {seed: [1, 2], channel.snr_db: [9, 3, 7.5, 1]}");
  run_write(
      &run, "summary.csv",
      "scheme,seed,channel.snr_db,throughput_mbps\ndefault,1,9,4\ndefault,1,3,2\ndefault,2,7.5,3\ndefault,2,1,1\n");
  run_report(&run);
  g_autofree char *script = run_read(&run, "figures/throughput-vs-channel-snr_db.gp");
  CHECK_CONTAINS(script, "\n3 2\n9 4\nEND");
  CHECK_CONTAINS(script, "\n1 1\n7.5 3\nEND");
  CHECK(!run_has(&run, "figures/throughput-vs-seed.gp"));
  run_clear(&run);
}
