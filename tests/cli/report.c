/* The options of `report`: overlaying folders, and choosing time series. */
#include <string.h>

#include "cli/study.h"

#define SMALL " --quiet --set drops=2"
#define NO_SERIES SMALL " --set output.timeseries=no"

TEST(an_overlay_names_folders_and_differences_and_leaves_them_alone) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out in/slow" NO_SERIES, 0, "");
  CHECK_PROGRAM(
      folder,
      "run study.yaml --out 'in/<b> `x`' --set channel.doppler_hz=70 --set sweep.channel.snr_db=[7,13]" NO_SERIES, 0,
      "");
  g_autofree char *before = study_snapshot(folder, "in");
  CHECK_PROGRAM(folder, "report in/slow/ 'in/<b> `x`' --out new/both", 0, "open new/both/report.html");
  g_autofree char *after = study_snapshot(folder, "in"), *page = test_file_read(folder, "new/both/report.html");
  CHECK(g_str_equal(before, after));
  CHECK_CONTAINS(page, "<code>channel.doppler_hz</code> (11 against 70)");
  CHECK_CONTAINS(page, "<td>sweep.channel.snr_db</td><td>[4, 10, 16]</td><td>[7, 13]</td>");
  CHECK_CONTAINS(page, "</i>&lt;b&gt; `x`: UCD</td><td>13</td>");
  CHECK_CONTAINS(page, "href=\"../../in/%3Cb%3E%20%60x%60/summary.csv\"");
  CHECK(!strstr(page, "<b>") && !strstr(page, "different model revisions"));
  CHECK_FILE_CONTAINS(folder, "new/both/figures/bler-vs-channel-snr_db.gp", "title \"slow: BGMD\"");
  CHECK_FILE_CONTAINS(folder, "new/both/figures/bler-vs-channel-snr_db.gp", "title \"<b> \\140x\\140: UCD\"");

  test_file_write(folder, "new/both/figures/bler-vs-channel-snr_db.gp", "mine");
  CHECK_PROGRAM(folder, "report in/slow --out new/both", 0, "stay as they are");
  CHECK_FILE_CONTAINS(folder, "new/both/figures/bler-vs-channel-snr_db.gp", "mine");
  CHECK_FILE_CONTAINS(folder, "new/both/figures/throughput-vs-channel-snr_db.gp", "title \"BGMD\"");
  test_file_write(folder, "new/both/report.html", "mine");
  CHECK_REFUSED(folder, ".", "report in/slow --out new/both", "new/both/report.html has been edited");
}

TEST(an_overlay_compares_a_value_in_another_unit_by_what_it_comes_to) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out slots" NO_SERIES, 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --out ms --set srs.period_ms=5" NO_SERIES, 0, "");
  CHECK_PROGRAM(folder, "report slots ms --out both", 0, "");
  CHECK_FILE_CONTAINS(folder, "both/report.html", "<code>srs.period_slots</code> (2 against 10)");
}

TEST(an_overlay_matches_axes_by_name) {
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_write(folder, "a.yaml", "{slots: 1, carrier: {prbs: 1}, sweep: {seed: [7], channel.snr_db: [1, 2]}}");
  test_file_write(folder, "b.yaml", "{slots: 1, carrier: {prbs: 1}, sweep: {channel.snr_db: [3], seed: [7]}}");
  CHECK_PROGRAM(folder, "run a.yaml --out a/run" SMALL, 0, "");
  CHECK_PROGRAM(folder, "run b.yaml --out b/run" SMALL, 0, "");
  CHECK_PROGRAM(folder, "report a/run b/run --out both", 0, "");
  CHECK_FILE_CONTAINS(folder, "both/report.html", "</i>b/run</td><td>7</td><td>3</td>");
}

TEST(an_overlay_of_two_revisions_says_so_and_one_that_cannot_be_is_refused) {
  g_autoptr(TestFolder) folder = study_new();
  study_shell(folder, "cp -R \"$FIXTURES\"/folder-1/results old; chmod -R u+w old");
  CHECK_PROGRAM(folder, "run old/scenario.yaml --out new --quiet", 0, "");
  CHECK_PROGRAM(folder, "report old new --out both", 0, "old: These results are of model revision 1");
  study_shell(folder, "diff -r \"$FIXTURES\"/folder-1/results old");
  CHECK_FILE_CONTAINS(folder, "both/report.html", "different model revisions");
  CHECK_FILE_CONTAINS(folder, "both/report.html", "<td>model revision: 1\nbuild: 0.1.0");

  CHECK_PROGRAM(folder, "run study.yaml --out swept" NO_SERIES, 0, "");
  static const char *const cases[][2] = {
      {"report new swept --out x", "swept sweeps channel.snr_db and new does not"},
      {"report new old", "needs --out"},
      {"report new ./new --out x", "new and ./new are the same folder"},
      {"report new old --out new/", "is one of the folders"},
      {"report new old --out swept", "swept holds the results of a run"},
      {"report new both --out x", "both is not a result folder"},
      {"report new absent --out x", "absent: no such folder"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    CHECK_REFUSED(folder, ".", cases[i][0], cases[i][1]);
}

TEST(time_series_are_chosen_and_share_their_scales) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out out --set users=2 --set slots=12" SMALL, 0, "");
  CHECK_PROGRAM(folder, "report out --points 6,1 --user 1 --drop 1", 0, "");
  CHECK_EQUAL(test_file_size(folder, "out/figures/timeseries-2.gp"), -1);
  CHECK_FILE_CONTAINS(folder, "out/figures/timeseries-6.gp", "set label \"Rank\"");
  study_shell(folder, "cd out/figures; grep range timeseries-1.gp >one; grep range timeseries-6.gp | cmp - one");
  /* The first sample is the first transmission of that point, drop and user. */
  study_shell(folder, "sample=$(awk -F , '$1 == \"UCD\" && $2 == 16 && $3 == 1 && $6 == 1 { print $5, $20; exit }' "
                      "out/timeseries.csv); grep -x -A 1 '# x y' out/figures/timeseries-6.gp | sed -n 2p | "
                      "grep -Fx \"$sample\"");

  static const char *const cases[][2] = {
      {"report out --points 7", "no results for point 7"},
      {"report out --points 1,x", "not 'x'"},
      {"report out --user 2", "user 2 in drop 0"},
      {"report out --drop 2", "in drop 2"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    CHECK_REFUSED(folder, "out", cases[i][0], cases[i][1]);
}
