/* The page opens with the set-up, the gains and the figure that answers the study. */
#include <string.h>

#include "support/results.h"
#include "support/test.h"

#define TWO_SCHEMES "output: {timeseries: false}\nschemes: [{name: A}, {name: B}]\n"
#define GAIN_COLUMNS "baseline,drops,throughput_gain_pct,throughput_gain_pct_low,throughput_gain_pct_high"

/* Without its tags. `table` is NULL, or the name of a file that gets `contents`. */
static char *page_text(const char *yaml, const char *table, const char *contents) {
  Run run = run_new(yaml);
  if (table)
    run_write(&run, table, contents);
  run_report(&run);
  g_autofree char *page = run_read(&run, "report.html");
  run_clear(&run);
  g_autoptr(GRegex) tags = g_regex_new("<[^>]*>", 0, 0, NULL);
  return g_regex_replace_literal(tags, page, -1, 0, "", 0, NULL);
}

TEST(the_set_up_lists_what_differs_between_points) {
  g_autofree char *text = page_text("drops: 3\nslots: 1\nantennas: {tx: 8}\nchannel: {model: tdl-c}\nschemes: [{name: "
                                    "A}, {name: B, antennas: {rx: 2}, "
                                    "link: {fidelity: abstract}}]\nsweep: {channel.snr_db: [0, 5, 10, 15, 20]}",
                                    NULL, NULL);
  CHECK_CONTAINS(text, "MIMO 8 × 4 or 8 × 2 (Tx × Rx)");
  CHECK_CONTAINS(text, "channel tdl-c, ");
  CHECK_CONTAINS(text, "SNR 0 to 20 dB · bit-true or abstract link · 3 drops of 1 slot\n");
}

TEST(a_gain_is_put_in_words_with_its_interval) {
  static const char *const cases[][2] = {
      {"6.31,5.02,7.6", "A gains 6.3% (5.0 to 7.6) over B in throughput.\n"},
      {"-6.31,-7.6,-5.02", "A loses 6.3% (5.0 to 7.6) against B in throughput.\n"},
      {"0.5,-1,2", "A gains 0.5% (−1.0 to 2.0) over B in throughput. Not significant.\n"},
      {"6.314,,", "A gains 6.31% over B in throughput.\n"},
      {",,", "A carries "},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *gains = g_strconcat("scheme," GAIN_COLUMNS "\nA,B,10,", cases[i][0], "\n", NULL);
    g_autofree char *text = page_text("slots: 1\nbaseline: B\n" TWO_SCHEMES, "gains.csv", gains);
    CHECK_CONTAINS(text, cases[i][1]);
  }
}

TEST(many_gains_come_down_to_the_least_the_median_and_the_most) {
  g_autofree char *text =
      page_text("slots: 1\n" TWO_SCHEMES "sweep: {channel.speed_kmh: [1, 2, 3, 4, 5, 6]}", "gains.csv",
                "scheme,channel.speed_kmh," GAIN_COLUMNS "\nB,1,A,9,4,3,5\nB,2,A,9,9,8,10\n"
                "B,3,A,9,-1,-2,\nB,4,A,9,2,1,3\nB,5,A,9,6,5,7\nB,6,A,9,50,,\n");
  CHECK_CONTAINS(
      text, "B gains or loses against A in throughput: least −1.0% (−2.0 to ?) at speed 3 km/h; median 4.0% (3.0 to "
            "5.0); most 9.0% (8.0 to 10.0) at speed 2 km/h.");
}

TEST(a_waterfall_gains_decibels_and_says_if_it_was_missed) {
  g_autofree char *text =
      page_text("slots: 10\nmcs: {index: 5}\n" TWO_SCHEMES "sweep: {channel.snr_db: [0, 1]}", "thresholds.csv",
                "scheme,snr_db_10pct,gain_db_10pct,gain_db_10pct_low,gain_db_10pct_high\n"
                "A,5,,,\nB,4.2,0.8,0.7,0.9\n");
  const char *gain = strstr(text, "B gains 0.80 dB (0.70 to 0.90) over A at 10% BLER.");
  const char *notice = strstr(text, "waterfall");
  CHECK(gain && notice && notice < gain);
}

TEST(a_gain_that_is_less_precise_than_was_asked_gets_a_notice) {
  g_autofree char *text = page_text("slots: 1\nstop: {gain_error_pct: 1, max_drops: 37}\n" TWO_SCHEMES, "gains.csv",
                                    "scheme," GAIN_COLUMNS "\nB,A,37,5,2,8\n");
  const char *notice = strstr(text, "stop.gain_error_pct"), *gain = strstr(text, "B gains 5.0%");
  CHECK(notice && gain && notice < gain);
}

TEST(the_first_figure_answers_the_study_and_links_to_its_files) {
  static const char *const cases[][3] = {
      {"mcs: {index: 5}\nsweep: {seed: [1, 2, 3], channel.snr_db: [0, 10]}", "bler-vs-channel-snr_db", "summary"},
      {"sweep: {link.precoder: [ucd, svd], srs.period_slots: [2, 4, 8]}", "throughput-vs-srs-period_slots", "summary"},
      {"users: 3\nnetwork: {sites: 1}", "cdf-throughput", "placements"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *yaml = g_strconcat("slots: 1\n", cases[i][0], NULL);
    Run run = run_new(yaml);
    g_autofree char *page = run_report(&run) ? run_read(&run, "report.html") : NULL;
    g_autofree char *first = page ? g_strndup(page, (gsize)(strstr(page, "</figure>") - page)) : NULL;
    g_autofree char *pdf = g_strdup_printf("<a href=\"figures/%s.pdf\">", cases[i][1]);
    g_autofree char *table = g_strdup_printf("<a href=\"%s.csv\">", cases[i][2]);
    if (first)
      CHECK(strstr(first, pdf) && strstr(first, table));
    run_clear(&run);
  }
}

TEST(a_table_joins_values_with_their_limits_and_splits_its_columns) {
  g_autofree char *text =
      page_text("slots: 1", "summary.csv",
                "scheme,drops,slots,bler,throughput_mbps,throughput_mbps_low,throughput_mbps_high,"
                "mean_mcs,mean_layers,packets,gmi_mbps\ndefault,7,8,0.25,46.44,44.63,48.26,5,6,,9\n");
  CHECK_CONTAINS(text, "PointSchemethroughput_mbpsblermean_mcsmean_layersdrops\n1default46.4 (44.6 to 48.3)0.250567\n");
  CHECK_CONTAINS(text, "PointSchemeslotsgmi_mbps\n1default89\n");
}
