#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/study.h"

TEST(a_run_writes_its_results_and_says_where) {
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) run = test_program(folder, "run study.yaml");
  CHECK_STATUS(run, 0);
  CHECK_CONTAINS(run->out, "UCD");
  CHECK_CONTAINS(run->err, "output/study");
  CHECK_CONTAINS(run->err, "gnuplot");
  CHECK(!strchr(run->err, '\r'));
  g_autofree char *summary = test_file_read(folder, "output/study/summary.csv");
  g_autofree char *series = test_file_read(folder, "output/study/timeseries.csv");
  CHECK_EQUAL(count_lines(summary), 1 + STUDY_POINTS);
  CHECK_EQUAL(count_lines(series), 1 + STUDY_POINTS * STUDY_DROPS * STUDY_SLOTS);
  CHECK(test_file_size(folder, "output/study/report.html") > 0);

  g_autoptr(TestRun) again = test_program(folder, "run output/study/scenario.yaml --out again --quiet");
  CHECK(again->status == 0 && strcmp(again->out, run->out) == 0);
  CHECK(g_regex_match_simple("\\Ashapelink: warning: gnuplot was not found.*\\n(shapelink: warning: .*\\n)*\\z",
                             again->err, 0, 0));
  CHECK(study_same_results(folder, "output/study", "again"));
}

TEST(threads_do_not_change_a_byte) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --threads 1 --out one" WITH_STOP, 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --threads 7 --out seven" WITH_STOP, 0, "");
  CHECK(study_same_results(folder, "one", "seven"));
}

TEST(a_terminal_gets_a_bar) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) {
    printf("(skipped: no pseudo-terminals) ");
    return;
  }
  g_autoptr(TestFolder) folder = study_new();
  g_autofree char *redirection = g_strconcat("2>", ptsname(terminal), NULL);
  const TestLaunch launch = {folder, "TERM=xterm exec", redirection};
  g_autoptr(TestRun) run = test_program_start(&launch, "run study.yaml --set drops=1000000");
  g_autoptr(GString) screen = g_string_new(NULL);
  for (int naps = 0; naps < 6000 && !strstr(screen->str, " left"); naps++) {
    char text[256];
    const ssize_t size = read(terminal, text, sizeof text);
    g_string_append_len(screen, text, MAX(size, 0));
    g_usleep(10000);
  }
  g_subprocess_force_exit(run->process);
  test_program_wait(run);
  close(terminal);
  CHECK(g_regex_match_simple("\r\\[[-#]+\\] 0/6 points, \\d+%, [0-9.]+ slots/s, .* left", screen->str, 0, 0));
}

TEST(a_name_is_never_a_path) {
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) run = test_program(folder, "run study.yaml --set name=../escaped --set drops=1");
  CHECK_EQUAL(test_file_size(folder, "escaped"), -1);
  CHECK(run->status == 2 || test_file_size(folder, "output/_._escaped/summary.csv") > 0);
}

TEST(an_unwritable_folder_is_found_before_simulating) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --set drops=100000000 --out study.yaml/results", 1, "study.yaml/results");
}

TEST(files_that_no_run_made_are_not_overwritten) {
  g_autoptr(TestFolder) folder = study_new();
  test_file_write(folder, "mine/summary.csv", "mine");
  CHECK_PROGRAM(folder, "run study.yaml --out mine", 2, "--force");
  CHECK_EQUAL(test_file_size(folder, "mine/summary.csv"), 4);
  CHECK_EQUAL(test_file_size(folder, "mine/journal.bin"), -1);

  test_file_write(folder, "scenario.yaml", "slots: 1");
  CHECK_PROGRAM(folder, "run scenario.yaml --out . --force", 2, "over scenario.yaml");
  CHECK_EQUAL(test_file_size(folder, "scenario.yaml"), 8);
}

TEST(report_redraws_from_the_tables_alone) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out results", 0, "");
  g_autoptr(TestFolder) elsewhere = test_folder_new();
  test_file_copy(folder, elsewhere, "results/scenario.yaml");
  CHECK_PROGRAM(elsewhere, "report results", 2, "no summary.csv");
  const char *const tables[] = {"results/summary.csv",    "results/users.csv", "results/thresholds.csv",
                                "results/timeseries.csv", "results/gains.csv", "results/builds.txt"};
  for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
    test_file_copy(folder, elsewhere, tables[i]);
  CHECK_PROGRAM(elsewhere, "report results", 0, "report.html");
  g_autofree char *page = test_file_read(folder, "results/report.html");
  g_autofree char *redrawn = test_file_read(elsewhere, "results/report.html");
  CHECK(page && g_strcmp0(page, redrawn) == 0);
}

TEST(report_needs_no_recording) {
  g_autoptr(TestFolder) folder = study_new();
  study_write_recording(folder, "h.npy", 1);
  CHECK_PROGRAM(folder, "run study.yaml --out results --set channel.model=h.npy", 0, "");
  study_shell(folder, "mv h.npy moved.npy; mv results/report.html first.html");
  CHECK_PROGRAM(folder, "report results", 0, "report.html");
  study_shell(folder, "cmp first.html results/report.html");
}

TEST(the_table_says_when_the_sphere_search_was_cut_short) {
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_write(folder, "sphere.yaml", "{drops: 1, slots: 1, carrier: {prbs: 1}, link: {receiver: sphere}}");
  g_autoptr(TestRun) roomy = test_program(folder, "run sphere.yaml");
  CHECK(roomy->status == 0 && !strstr(roomy->out, "sphere_max_nodes"));
  g_autoptr(TestRun) tight = test_program(folder, "run sphere.yaml --force --set link.sphere_max_nodes=2");
  CHECK_CONTAINS(tight->out, "At 1 of 1 points, over 5% of the sphere searches");
}
