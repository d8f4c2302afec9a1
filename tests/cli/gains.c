/* Gains, and the warnings about a run's own figures. */
#include <math.h>
#include <string.h>

#include "cli/study.h"

static TestFolder *folder_with(const char *scenario) {
  TestFolder *folder = test_folder_new();
  g_autofree char *text = g_strconcat("carrier: {prbs: 4}\nlink: {fidelity: abstract}\n", scenario, NULL);
  test_file_write(folder, "s.yaml", text);
  return folder;
}

static double gain(const char *folder, const char *start, const char *column) {
  return study_number(folder, "out", SL_TABLE_GAINS, start, column);
}

TEST(the_gain_is_that_of_the_paired_drops) {
  g_autoptr(TestFolder) folder =
      folder_with("drops: 31\nslots: 100\nchannel: {snr_db: 15, rx_correlation: 0.39}\noutput: {drops: true}\n"
                  "schemes: [{name: BGMD}, {name: UCD, link: {precoder: ucd}}]\nbaseline: UCD");
  g_autoptr(TestRun) run = test_program(folder, "run s.yaml --out out");
  CHECK_CONTAINS(run->out, "Gains over UCD, paired by drop");
  g_autoptr(GArray) own = study_column(folder, "out", SL_TABLE_DROPS, "BGMD", "throughput_mbps");
  g_autoptr(GArray) base = study_column(folder, "out", SL_TABLE_DROPS, "UCD", "throughput_mbps");
  if (!CHECK(own->len == 31 && base->len == 31))
    return;
  const double mean = study_number(folder, "out", SL_TABLE_SUMMARY, "UCD", "throughput_mbps");
  const double ratio = study_number(folder, "out", SL_TABLE_SUMMARY, "BGMD", "throughput_mbps") / mean;
  double squares = 0;
  for (guint drop = 0; drop < own->len; drop++)
    squares += pow(g_array_index(own, double, drop) - ratio * g_array_index(base, double, drop), 2);
  const double margin_pct = 100 * 2.0423 * sqrt(squares / 30 / 31) / mean;
  CHECK_NEAR(gain(folder, "BGMD,UCD,31", "throughput_gain_pct"), 100 * (ratio - 1), 1e-4);
  const double low = gain(folder, "BGMD", "throughput_gain_pct_low"),
               high = gain(folder, "BGMD", "throughput_gain_pct_high");
  CHECK_NEAR((high - low) / 2 / margin_pct, 1, 0.01);
  CHECK(low > 0);
}

TEST(equal_schemes_gain_nothing_by_any_measure) {
  const struct {
    const char *scenario, *columns[3];
  } cases[] = {
      {"drops: 300\nslots: 1\nmcs: {index: 9}\nsweep: {channel.snr_db: [6, 12, 13, 14, 20, 30]}",
       {"throughput_gain_pct", "snr_gain_db"}},
      {"drops: 4\nslots: 100\nnetwork: {sites: 1}\ntraffic: {model: cbr, rate_mbps: 0.2, packet_bytes: 100}",
       {"throughput_gain_pct", "cell_edge_gain_pct", "perceived_gain_pct"}},
  };
  const char *const ends[] = {"", "_low", "_high"};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(TestFolder) folder = folder_with(cases[i].scenario);
    /* The second differs from the first in a setting that has no effect. */
    CHECK_PROGRAM(folder,
                  "run s.yaml --out out --set 'schemes=[{name: A}, {name: B, link.sphere_max_nodes: 9}, {name: C}]'", 0,
                  "");
    for (size_t j = 0; j < 3 && cases[i].columns[j]; j++) {
      CHECK_EQUAL(gain(folder, i == 0 ? "B,12" : "B", cases[i].columns[j]), 0);
      for (size_t end = 0; end < G_N_ELEMENTS(ends); end++) {
        g_autofree char *column = g_strconcat(cases[i].columns[j], ends[end], NULL);
        CHECK_EQUAL(gain(folder, i == 0 ? "C,12" : "C", column), 0);
      }
    }
    if (i == 0)
      CHECK_EQUAL(study_number(folder, "out", SL_TABLE_THRESHOLDS, "B", "gain_db_10pct"), 0);
  }
}

/* On AWGN, two layers have half the power each. Their codeblocks are as long as that of one, and twice as many. */
TEST(half_the_layers_gain_three_decibels) {
  g_autoptr(TestFolder) folder = folder_with(
      "drops: 2000\nslots: 1\nantennas: {tx: 2, rx: 2}\nchannel: {model: awgn}\nmcs: {table: nr1, index: 12}\n"
      "schemes: [{name: two, link: {precoder: identity}}, {name: one, link: {precoder: identity, layers: 1}}]\n"
      "sweep: {channel.snr_db: auto}\noutput: {timeseries: false}");
  g_autoptr(TestRun) run = test_program(folder, "run s.yaml --out out");
  CHECK_CONTAINS(run->out, "gain_db_10pct");
  CHECK_NEAR(study_number(folder, "out", SL_TABLE_THRESHOLDS, "one", "gain_db_10pct"), 3.01, 0.2);
  CHECK(isnan(study_number(folder, "out", SL_TABLE_THRESHOLDS, "two", "gain_db_10pct")));
}

TEST(drops_that_only_one_scheme_has_do_not_undo_the_pairing) {
  g_autoptr(TestFolder) folder =
      folder_with("slots: 50\nschemes: [{name: A}, {name: B, drops: 30}]\nsweep: {channel.snr_db: 10:5:20}");
  CHECK_PROGRAM(folder, "run s.yaml --out out", 0, "");
  CHECK_EQUAL(gain(folder, "B,15", "drops"), 10);
  CHECK_EQUAL(gain(folder, "B,15", "throughput_gain_pct"), 0);
  CHECK_EQUAL(gain(folder, "B,15", "snr_gain_db"), 0);
}

TEST(a_baseline_must_be_a_scheme) {
  g_autoptr(TestFolder) folder = folder_with("schemes: [{name: A}, {name: B}]\nbaseline: b");
  CHECK_PROGRAM(folder, "check s.yaml", 2, "s.yaml:4: baseline: \"b\" is not a scheme; allowed: A or B");
  CHECK_PROGRAM(folder, "check s.yaml --set baseline=B", 0, "");
  CHECK_PROGRAM(folder, "check s.yaml --set 'schemes=[{name: C}, {name: D}]'", 0, "so gains are over C");
}

TEST(another_baseline_and_a_table_of_drops_need_no_new_drop) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out out", 0, "");
  g_autoptr(TestRun) again =
      test_program(folder, "run study.yaml --out out --set baseline=UCD --set output.drops=true");
  CHECK(again->status == 0 && !strstr(again->err, "simulated"));
  CHECK_FILE_CONTAINS(folder, "out/gains.csv", "\nBGMD,16,UCD,5,");
  g_autofree char *drops = test_file_read(folder, "out/drops.csv");
  CHECK_EQUAL(count_lines(drops), 1 + STUDY_POINTS * STUDY_DROPS);
}

TEST(a_users_own_table_of_drops_survives_even_force) {
  g_autoptr(TestFolder) folder = study_new();
  test_file_write(folder, "out/drops.csv", "mine");
  CHECK_PROGRAM(folder, "run study.yaml --out out", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --out out --force", 0, "");
  CHECK_FILE_CONTAINS(folder, "out/drops.csv", "mine");
  CHECK_PROGRAM(folder, "run study.yaml --out out --set output.drops=true", 2, "would be overwritten");
}

TEST(utilisation_counts_the_downlink_prbs_that_carried_data) {
  const struct {
    const char *settings;
    double share;
  } cases[] = {
      {"carrier.tdd_pattern: DDDSU\nwarmup_slots: 3", 1},
      {"users: 2\nscheduler: {access: slnr}\nantennas: {rx: 1}", 1},
      {"harq: {processes: 1, feedback_slots: 4}", 0.25},
      {"traffic: {model: cbr, rate_mbps: 0.16, packet_bytes: 100}\nmcs: {index: 3}", 0.1}, /* a packet in ten slots */
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(TestFolder) folder = folder_with(cases[i].settings);
    CHECK_PROGRAM(folder, "run s.yaml --out out --set drops=2 --set slots=404", 0, "");
    CHECK_NEAR(study_number(folder, "out", SL_TABLE_SUMMARY, "", "resource_utilisation"), cases[i].share, 0.002);
  }
}

static void check_warning(const char *folder, const char *arguments, const char *warning, bool expected) {
  g_autoptr(TestRun) run =
      test_program(folder, "run s.yaml --out out --force --quiet --set output.timeseries=false %s", arguments);
  CHECK_STATUS(run, 0);
  test_check((strstr(run->err, warning) != NULL) == expected, arguments, __FILE__, __LINE__);
}

TEST(an_outer_loop_that_has_not_settled_is_told) {
  g_autoptr(TestFolder) folder = folder_with("drops: 4\nusers: 10\nchannel: {doppler_hz: 100, rx_correlation: 0.39}\n"
                                             "srs: {period_slots: 10}\ncqi: {period_slots: 10}");
  check_warning(folder, "", "warning: The outer loop has not settled", true);
  check_warning(folder, "--set warmup_slots=2000", "outer loop", false);
  /* Far from its target too, but at the end of the table. */
  check_warning(folder, "--set channel.snr_db=-20", "outer loop", false);
}

TEST(files_that_a_drop_leaves_unfinished_are_told) {
  g_autoptr(TestFolder) folder = folder_with("users: 3\ntraffic: {model: ftp, packet_bytes: 50000, rate_mbps: 2}");
  check_warning(folder, "--set drops=40 --set slots=200", "warning: Many packets or files are unfinished", true);
  check_warning(folder, "--set drops=2 --set slots=10000", "unfinished", false);
}

TEST(a_cell_that_is_overloaded_by_a_little_is_told) {
  g_autoptr(TestFolder) folder = folder_with("drops: 2\nchannel: {model: awgn}\nmcs: {index: 3}\nslots: 2000");
  CHECK_PROGRAM(folder, "run s.yaml --out full", 0, "");
  const double mbps = study_number(folder, "full", SL_TABLE_SUMMARY, "", "throughput_mbps");
  for (int percent = 97; percent <= 103; percent += 6) {
    g_autofree char *load =
        g_strdup_printf("--set 'traffic={model: cbr, packet_bytes: 100, rate_mbps: %g}'", mbps * percent / 100);
    check_warning(folder, load, "unfinished", percent > 100);
  }
}

TEST(a_sweep_that_misses_the_waterfall_says_which_way_to_go) {
  g_autoptr(TestFolder) folder = folder_with("drops: 20\nslots: 1\nchannel: {model: awgn}\nantennas: {tx: 1, rx: 1}\n"
                                             "mcs: {table: nr1, index: 12}");
  check_warning(folder, "--set sweep.channel.snr_db=0:2", "is still 1 at 2 dB. Sweep higher SNRs", true);
  check_warning(folder, "--set sweep.channel.snr_db=20:22", "is only 0 at 20 dB. Sweep lower SNRs", true);
  check_warning(folder, "--set sweep.channel.snr_db=0:10:20", "falls from 1 to 0 between 0 and 10 dB", true);
  check_warning(folder, "--set sweep.channel.snr_db=auto --set drops=4", "rests on 4 blocks", true);
  check_warning(folder, "--set sweep.channel.snr_db=3:0.25:9", "waterfall", false);
  check_warning(folder, "--set sweep.channel.snr_db=0:2 --set mcs.index=adaptive", "waterfall", false);
}

TEST(a_dry_run_counts_the_work_and_writes_nothing) {
  g_autoptr(TestFolder) folder =
      folder_with("mcs: {qam: 4, code_rate: 0.41}\ndrops: 7\nslots: 100000000\nwarmup_slots: 5\n"
                  "sweep: {channel.snr_db: [0, 1]}");
  g_autofree char *before = study_snapshot(folder, ".");
  g_autoptr(TestRun) run = study_launch(folder, "SHAPELINK_CACHE=cache exec", "run s.yaml --dry-run");
  CHECK_STATUS(run, 0);
  CHECK_CONTAINS(run->out, "points: 2\ndrops:  14\nslots:  1400000070, with the warm-up\ntime:   about ");
  CHECK_CONTAINS(run->out, "MB measured on one thread");
  g_autofree char *after = study_snapshot(folder, ".");
  CHECK(g_str_equal(before, after));
}
