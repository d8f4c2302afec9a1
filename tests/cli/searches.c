/* The search for the waterfall, and the stop rule on a gain. */
#include <math.h>
#include <signal.h>
#include <string.h>

#include "cli/study.h"

#define AUTO " --set sweep.channel.snr_db=auto --set drops=12"
#define UNTIL_GAIN " --set stop.gain_error_pct=6 --set stop.max_drops=60 --set mcs.index=adaptive --set mcs.table=ps"

static double sum_of(const char *folder, const char *out, const char *column) {
  g_autoptr(GArray) values = study_column(folder, out, SL_TABLE_SUMMARY, "", column);
  double sum = 0;
  for (guint i = 0; i < values->len; i++)
    sum += g_array_index(values, double, i);
  return sum;
}

TEST(the_search_finds_a_fine_grids_threshold_in_a_fraction_of_its_slots) {
  const struct {
    const char *settings, *grid;
  } cases[] = {
      {"--set channel.model=awgn --set mcs.index=0", "-9:0.05:-1"},
      {"--set channel.model=awgn --set mcs.index=28", "15:0.05:23"},
      {"--set channel.model=rayleigh --set mcs.index=12", "5:0.05:20"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(TestFolder) folder = test_folder_new();
    test_file_write(folder, "s.yaml",
                    "drops: 150\nslots: 1\ncarrier: {prbs: 2}\nantennas: {tx: 1, rx: 1}\n"
                    "mcs: {table: nr1}\noutput: {timeseries: false}");
    g_autoptr(TestRun) grid = test_program(folder, "run s.yaml --out grid %s --set sweep.channel.snr_db=%s",
                                           cases[i].settings, cases[i].grid);
    g_autoptr(TestRun) found =
        test_program(folder, "run s.yaml --out found %s --set sweep.channel.snr_db=auto", cases[i].settings);
    CHECK_NEAR(study_number(folder, "found", SL_TABLE_THRESHOLDS, "", "snr_db_10pct"),
               study_number(folder, "grid", SL_TABLE_THRESHOLDS, "", "snr_db_10pct"), 0.1);
    CHECK(!isnan(study_number(folder, "found", SL_TABLE_THRESHOLDS, "", "snr_db_1pct")));
    CHECK(study_number(folder, "found", SL_TABLE_SUMMARY, "", "bler") >= 0.7);
    const char *simulated = strstr(found->err, "simulated ");
    if (CHECK(simulated))
      CHECK_BETWEEN(g_ascii_strtod(simulated + strlen("simulated "), NULL) / sum_of(folder, "grid", "slots"), 0, 0.12);
  }
}

TEST(a_search_ends_at_an_error_floor_and_says_so) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(
      folder, "run study.yaml --out out --set link.estimation=ls --set channel.doppler_hz=3000 --set mcs.index=28" AUTO,
      0, "it has an error floor");
}

TEST(searches_give_the_same_bytes_however_the_work_is_divided) {
  const char *const searches[] = {AUTO, AUTO WITH_STOP, UNTIL_GAIN};
  for (size_t i = 0; i < G_N_ELEMENTS(searches); i++) {
    g_autoptr(TestFolder) folder = study_new();
    g_autoptr(TestRun) one = test_program(folder, "run study.yaml --out one --threads 1 %s", searches[i]);
    g_autoptr(TestRun) five = test_program(folder, "run one/scenario.yaml --out five --threads 5");
    CHECK(one->status == 0 && g_str_equal(one->out, five->out) && study_same_results(folder, "one", "five"));
    CHECK(!strstr(one->err, "reused"));
    for (int shard = 1; shard <= 3; shard++) {
      g_autoptr(TestRun) run = test_program(folder, "run study.yaml --shard %d/3 %s", shard, searches[i]);
      CHECK_STATUS(run, 0);
    }
    CHECK_PROGRAM(folder, "merge output/study/shard-* --out merged", 0, "");
    CHECK(study_same_results(folder, "one", "merged"));
    g_autoptr(TestRun) again = test_program(folder, "run study.yaml --out merged %s", searches[i]);
    CHECK(again->status == 0 && !strstr(again->err, "simulated") && study_same_results(folder, "one", "merged"));
    CHECK_PROGRAM(folder, "report merged", 0, "");
    CHECK_REFUSED(folder, "one", "run one/scenario.yaml --out one --set seed=2", "different scenario");
  }
}

TEST(an_interrupted_search_resumes_and_takes_more_drops_later) {
  const char *const searches[] = {AUTO " --set drops=150",
                                  UNTIL_GAIN " --set stop.gain_error_pct=1 --set stop.max_drops=600"};
  for (size_t i = 0; i < G_N_ELEMENTS(searches); i++) {
    g_autoptr(TestFolder) folder = study_new();
    g_autoptr(TestRun) shorter =
        test_program(folder, "run study.yaml --out grown %s --set drops=9 --set stop.max_drops=9", searches[i]);
    g_autoptr(TestRun) grown = test_program(folder, "run study.yaml --out grown %s", searches[i]);
    CHECK_CONTAINS(grown->err, "reused");
    g_autofree char *arguments = g_strdup_printf("run study.yaml --out cut %s", searches[i]);
    g_autofree char *endless = g_strconcat(arguments, " --set drops=1e8 --set stop.max_drops=1e8", NULL);
    g_autoptr(TestRun) cut = test_program_start(&(TestLaunch){folder}, endless);
    CHECK(study_await_drops(folder, "cut"));
    g_subprocess_send_signal(cut->process, SIGINT);
    CHECK_STATUS(test_program_wait(cut), 1);
    CHECK_CONTAINS(cut->err, "interrupted during the search");
    CHECK_PROGRAM(folder, arguments, 0, "");
    CHECK(study_same_results(folder, "grown", "cut"));
  }
}

TEST(each_point_runs_until_its_gain_is_known_well_enough) {
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) run = test_program(folder, "run study.yaml --out out" UNTIL_GAIN
                                                " --set stop.gain_error_pct=3 --set stop.max_drops=2000");
  CHECK(run->status == 0 && !strstr(run->err, "ran out of drops"));
  g_autofree char *page = test_file_read(folder, "out/report.html");
  CHECK(page && !strstr(page, "of the gains"));
  g_autoptr(GArray) low = study_column(folder, "out", SL_TABLE_GAINS, "", "throughput_gain_pct_low");
  g_autoptr(GArray) high = study_column(folder, "out", SL_TABLE_GAINS, "", "throughput_gain_pct_high");
  g_autoptr(GArray) drops = study_column(folder, "out", SL_TABLE_SUMMARY, "", "drops");
  if (!CHECK(low->len == 3 && drops->len == 6))
    return;
  for (guint i = 0; i < low->len; i++) {
    CHECK_BETWEEN((g_array_index(high, double, i) - g_array_index(low, double, i)) / 2, 1.5, 3);
    CHECK_EQUAL(g_array_index(drops, double, i), g_array_index(drops, double, i + 3));
  }
  CHECK(g_array_index(drops, double, 0) != g_array_index(drops, double, 2));
  CHECK_PROGRAM(folder, "run study.yaml --out out" UNTIL_GAIN " --set stop.gain_error_pct=0.1", 0,
                "3 of the gains ran out of drops");
  CHECK_PROGRAM(folder, "run study.yaml --out dead --set stop.gain_error_pct=1 --set channel.snr_db=-30", 0,
                "the baseline delivered nothing");
}

TEST(a_search_refuses_what_it_cannot_go_with) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "check study.yaml --set mcs.index=adaptive" AUTO, 2, "an adaptive one has none");
  CHECK_PROGRAM(folder, "check study.yaml --set network.sites=1" AUTO, 2, "auto cannot go with network.sites");
  CHECK_PROGRAM(folder, "check study.yaml --set stop.gain_error_pct=1" AUTO, 2, "cannot go with an auto sweep");
  CHECK_PROGRAM(folder, "check study.yaml --set stop.gain_error_pct=1" WITH_STOP, 2, "keep one rule");
  CHECK_PROGRAM(folder,
                "check study.yaml --set 'schemes=[{name: A, stop.block_errors: 5}, {name: B, stop.gain_error_pct: 1}]'",
                2, "keep one rule");
  CHECK_PROGRAM(folder, "check study.yaml --set 'schemes=[{name: A, stop.gain_error_pct: 1}, {name: B}]'", 2,
                "only the baseline has it");
  CHECK_PROGRAM(folder, "check /dev/null --set stop.gain_error_pct=1", 2, "a gain needs two schemes");
  CHECK_PROGRAM(folder, "check study.yaml --set 'sweep.channel.snr_db=[auto, 5]'", 2, "\"auto\"");
}
