#include <signal.h>
#include <string.h>

#include "campaign/lease.h"
#include "cli/study.h"

static TestRun *start_and_await_drops(const char *folder, const char *arguments) {
  TestRun *run = test_program_start(&(TestLaunch){.folder = folder}, arguments);
  CHECK(study_await_drops(folder, "broken"));
  return run;
}

/* The broken runs ask for drops without end, so that they cannot finish before the signal. */
TEST(a_killed_run_resumes_to_the_same_bytes) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out whole" LONGER, 0, "");
  for (int round = 0; round < 2; round++) {
    g_autoptr(TestRun) run = start_and_await_drops(folder, "run study.yaml --out broken --threads 3 --set drops=1e8");
    g_subprocess_send_signal(run->process, SIGKILL);
    CHECK_STATUS(test_program_wait(run), 128 + SIGKILL);
    CHECK_EQUAL(test_file_size(folder, "broken/summary.csv"), -1);
    CHECK_EQUAL(test_file_size(folder, "broken/timeseries.csv"), -1);
  }
  CHECK_PROGRAM(folder, "run study.yaml --out broken" LONGER, 0, "reused");
  CHECK(study_same_results(folder, "whole", "broken"));
  CHECK_EQUAL(test_file_size(folder, "broken/.timeseries.csv.partial"), -1);
}

TEST(an_interrupted_run_leaves_a_summary_and_resumes) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out whole", 0, "");
  const int signals[] = {SIGINT, SIGTERM};
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
    g_autoptr(TestRun) run = start_and_await_drops(folder, "run study.yaml --out broken --set drops=1e8");
    g_subprocess_send_signal(run->process, signals[i]);
    CHECK_STATUS(test_program_wait(run), 1);
    CHECK_CONTAINS(run->err, "interrupted");
    g_autofree char *summary = test_file_read(folder, "broken/summary.csv");
    /* The second time, it must also keep the points that it never came to. */
    CHECK_BETWEEN(count_lines(summary), i == 0 ? 2 : 1 + STUDY_POINTS, 1 + STUDY_POINTS);
    CHECK_PROGRAM(folder, "run study.yaml --out broken", 0, "reused");
    CHECK(study_same_results(folder, "whole", "broken"));
  }
}

TEST(an_interrupted_rerun_never_shortens_the_tables) {
  const char *const cases[][2] = {
      {"--set output.timeseries=no", "--set output.timeseries=yes"},
      {"--set output.timeseries=yes", "--set output.timeseries=no"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(TestFolder) folder = study_new();
    g_autoptr(TestRun) first = test_program(folder, "run study.yaml --out broken %s", cases[i][0]);
    g_autofree char *before = study_snapshot(folder, "broken ! -name journal.bin");
    g_autofree char *arguments = g_strconcat("run study.yaml --out broken --set drops=1e8 ", cases[i][1], NULL);
    g_autoptr(TestRun) run = start_and_await_drops(folder, arguments);
    g_subprocess_send_signal(run->process, SIGINT);
    CHECK_STATUS(test_program_wait(run), 1);
    CHECK_CONTAINS(run->err, "still those of the earlier run");
    g_autofree char *after = study_snapshot(folder, "broken ! -name journal.bin");
    CHECK(strstr(before, "summary.csv") && g_str_equal(before, after));
  }
}

TEST(two_runs_cannot_write_one_folder) {
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) run = start_and_await_drops(folder, "run study.yaml --out broken --threads 1 --set drops=1e8");
  CHECK_PROGRAM(folder, "run study.yaml --out broken", 1, "in use");
  CHECK_PROGRAM(folder, "run study.yaml --out broken --force", 1, "in use");
  CHECK(test_file_size(folder, "broken/scenario.yaml") > 0);
  g_subprocess_force_exit(run->process);
  test_program_wait(run);
}

/* The test holds the lease and not the lock, as a run on another node does where locks are local. */
TEST(a_run_on_another_node_keeps_the_folder_until_it_dies) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out shared", 0, "");
  g_autofree char *shared = g_build_filename(folder, "shared", NULL);
  const gssize size = test_file_size(shared, "journal.bin");
  SlLease *lease = sl_lease_take(shared, NULL);
  CHECK_PROGRAM(folder, "run study.yaml --out shared --force", 1, "shared is in use");
  CHECK_EQUAL(test_file_size(shared, "journal.bin"), size);
  sl_lease_release(lease);

  test_file_write(shared, SL_LEASE_FILE, "another-node 4321 7\n");
  CHECK_PROGRAM(folder, "run study.yaml --out shared", 0, "reused 30 drops");
  CHECK_EQUAL(test_file_size(shared, SL_LEASE_FILE), -1);
}

/* A limit on the size of files stands in for the disk. The first stops the journal. The second stops the time series,
 * which a long name in each row makes the larger. */
TEST(a_full_disk_is_an_error_and_the_run_resumes) {
  g_autoptr(TestFolder) folder = study_new();
  g_autofree char *arguments =
      g_strdup_printf("run study.yaml --out broken --set drops=20 --set 'schemes=[{name: n%0100d}]'", 0);
  g_autoptr(TestRun) whole = test_program(folder, "%s --out whole", arguments);
  const char *const files[] = {"journal.bin", "timeseries.csv"};
  const char *const limits[] = {"ulimit -f 8; exec", "ulimit -f 70; exec"};
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autoptr(TestRun) run = test_program_wait(test_program_start(&(TestLaunch){folder, limits[i]}, arguments));
    CHECK_STATUS(run, 1);
    CHECK_CONTAINS(run->err, files[i]);
    CHECK_CONTAINS(run->err, "make room");
    CHECK_EQUAL(test_file_size(folder, "broken/summary.csv"), -1);
  }
  CHECK_PROGRAM(folder, arguments, 0, "reused 60 drops");
  CHECK(study_same_results(folder, "whole", "broken"));
}

TEST(more_drops_values_and_schemes_reuse_what_is_there) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out whole", 0, "");
  CHECK_PROGRAM(folder,
                "run study.yaml --out grown --set drops=2 --set channel.snr_db=10 "
                "--set 'schemes=[{name: first, link: {precoder: ucd}}]'",
                0, "simulated 8 slots");
  CHECK_PROGRAM(folder, "run study.yaml --out grown --set drops=2", 0, "simulated 40 slots");
  CHECK_PROGRAM(folder, "run study.yaml --out grown", 0, "reused 12 drops");
  CHECK(study_same_results(folder, "whole", "grown"));
}

TEST(a_different_scenario_is_refused_unless_forced) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out kept", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --out used", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --out used --set carrier.prbs=3", 2, "carrier.prbs: 2 in the folder, 3 now");
  CHECK_PROGRAM(folder, "run study.yaml --out used --set seed=9", 2, "seed: the default in the folder, 9 now");
  CHECK_PROGRAM(folder, "run study.yaml --out used --set channel.snr_db=4", 2, "channel.snr_db: 16 in the folder");
  CHECK_PROGRAM(folder, "run study.yaml --out used --shard 1/2", 2, "holds a whole run, and this is shard 1/2");
  CHECK(study_same_results(folder, "kept", "used"));

  test_file_write(folder, "used/notes.csv", "mine");
  test_file_write(folder, "used/figures/sketch.svg", "mine");
  CHECK_PROGRAM(folder, "run study.yaml --out used --set channel.snr_db=4 --set output.timeseries=no --force", 0,
                "simulated 40 slots");
  CHECK_EQUAL(test_file_size(folder, "used/timeseries.csv"), -1);
  CHECK_EQUAL(test_file_size(folder, "used/thresholds.csv"), -1);
  CHECK_EQUAL(test_file_size(folder, "used/notes.csv"), 4);
  CHECK_EQUAL(test_file_size(folder, "used/figures/sketch.svg"), 4);
}

/* Every column of the old table must have the same cells in the new one, which may have more columns. */
static void check_columns(const char *old_text, const char *new_text) {
  g_auto(GStrv) old_rows = g_strsplit(old_text, "\n", -1);
  g_auto(GStrv) new_rows = g_strsplit(new_text ? new_text : "", "\n", -1);
  if (!CHECK(g_strv_length(old_rows) > 2 && g_strv_length(old_rows) == g_strv_length(new_rows)))
    return;
  g_auto(GStrv) old_names = g_strsplit(g_strchomp(old_rows[0]), ",", -1);
  g_auto(GStrv) new_names = g_strsplit(g_strchomp(new_rows[0]), ",", -1);
  for (size_t row = 1; *old_rows[row]; row++) {
    g_auto(GStrv) old_cells = g_strsplit(g_strchomp(old_rows[row]), ",", -1);
    g_auto(GStrv) new_cells = g_strsplit(g_strchomp(new_rows[row]), ",", -1);
    for (size_t column = 0; old_names[column]; column++) {
      size_t place = 0;
      while (new_names[place] && strcmp(new_names[place], old_names[column]) != 0)
        place++;
      CHECK(new_names[place] && strcmp(new_cells[place], old_cells[column]) == 0);
    }
  }
}

TEST(a_folder_of_the_first_journal_format_still_opens) {
  g_autofree char *fixture = test_source_path("tests/cli/journal-1");
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_copy(fixture, folder, "scenario.yaml");
  test_file_copy(fixture, folder, "journal.bin");
  CHECK_PROGRAM(folder, "run scenario.yaml --out .", 0, "reused 6 drops");
  const char *const tables[] = {"summary.csv", "timeseries.csv"};
  for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
    g_autofree char *old_text = test_file_read(fixture, tables[i]);
    g_autofree char *new_text = test_file_read(folder, tables[i]);
    check_columns(old_text, new_text);
  }
  CHECK_PROGRAM(folder, "run scenario.yaml --out . --set drops=2", 0, "reused 4 drops");
}
