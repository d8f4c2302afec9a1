/* A command touches only the files that the program wrote, and that nobody has edited since. */
#include <signal.h>
#include <string.h>

#include "cli/study.h"

#define FIGURE "out/figures/bler-vs-channel-snr_db"

TEST(a_users_file_in_the_place_of_a_result_stops_a_run_or_a_merge) {
  const char *const names[] = {"summary.csv",   "users.csv",  "thresholds.csv", "timeseries.csv",
                               "scenario.yaml", "builds.txt", "report.html"};
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out a --shard 1/2 --set drops=2", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --out b --shard 2/2 --set drops=2", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --out out --set drops=1", 0, "");
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *name = g_strconcat("out/", names[i], NULL), *message = g_strconcat(name, " has been edited", NULL);
    g_autofree char *original = test_file_read(folder, name), *edited = g_strconcat(original, "# mine\n", NULL);
    test_file_write(folder, name, edited);
    CHECK_REFUSED(folder, "out", "run study.yaml --out out", message);
    CHECK_REFUSED(folder, "out", "merge a b --out out", message);
    if (g_str_equal(names[i], "report.html"))
      CHECK_REFUSED(folder, "out", "report out", message);
    test_file_write(folder, name, original);
  }
  CHECK_PROGRAM(folder, "run study.yaml --out out", 0, "reused 6 drops");
}

TEST(a_foreign_journal_stays_however_short) {
  const char *const texts[] = {"", "shape", "my notes on last week's runs\n"};
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autoptr(TestFolder) folder = study_new();
    test_file_write(folder, "out/journal.bin", texts[i]);
    test_file_write(folder, "out/summary.csv", "mine");
    CHECK_REFUSED(folder, "out", "run study.yaml --out out", "out/journal.bin is not a shapelink journal");
    CHECK_PROGRAM(folder, "run study.yaml --out out --set drops=1 --force", 0, "");
  }
}

TEST(a_users_figures_and_tables_stay_beside_the_results) {
  g_autoptr(TestFolder) folder = study_new();
  test_file_write(folder, FIGURE ".pdf", "mine");
  CHECK_PROGRAM(folder, "run study.yaml --out out --set drops=1 --quiet", 0, FIGURE ".pdf");
  study_shell(folder,
              "cp " FIGURE ".gp out/figures/copy.gp; for file in " FIGURE ".gp " FIGURE ".svg out/placements.csv "
              "out/timeseries.csv out/figures/timeseries-1.gp; do echo mine >>$file; done");
  CHECK_PROGRAM(folder, "report out", 0, FIGURE ".gp");
  CHECK_PROGRAM(folder, "run study.yaml --out out --set output.timeseries=no", 0, FIGURE ".svg");
  const char *const kept[] = {FIGURE ".pdf",        FIGURE ".gp",         FIGURE ".svg",
                              "out/placements.csv", "out/timeseries.csv", "out/figures/timeseries-1.gp"};
  for (size_t i = 0; i < G_N_ELEMENTS(kept); i++)
    CHECK_FILE_CONTAINS(folder, kept[i], "mine");
  CHECK_EQUAL(test_file_size(folder, "out/figures/timeseries-2.gp"), -1);

  CHECK_PROGRAM(folder, "run study.yaml --out out --set drops=1 --force", 0, "");
  study_shell(folder, "test -s out/figures/copy.gp; test -z \"$(grep -rlx mine out)\"");
}

TEST(a_manifest_cannot_name_a_file_outside_the_figures) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out out --set drops=1", 0, "");
  study_shell(folder, "echo 0 written figures/../../study.yaml >>out/.shapelink-manifest");
  CHECK_PROGRAM(folder, "run study.yaml --out out --set drops=1 --force", 0, "");
  CHECK(test_file_size(folder, "study.yaml") > 0);
}

TEST(a_scenario_that_was_edited_in_its_folder_runs_and_stays) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out out", 0, "");
  study_shell(folder, "sed 's/^drops: 5/drops: 6 # mine/' out/scenario.yaml >edited; cp edited out/scenario.yaml");
  CHECK_PROGRAM(folder, "run out/scenario.yaml --out out", 0, "simulated 24 slots");
  study_shell(folder, "cmp edited out/scenario.yaml");
}

TEST(a_table_that_is_edited_during_a_run_stays) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out out", 0, "");
  g_autoptr(TestRun) run = test_program_start(&(TestLaunch){folder}, "run study.yaml --out out --set drops=1e8");
  CHECK(study_await_drops(folder, "out"));
  test_file_write(folder, "out/users.csv", "mine");
  g_subprocess_send_signal(run->process, SIGINT);
  CHECK_STATUS(test_program_wait(run), 2);
  CHECK_EQUAL(test_file_size(folder, "out/users.csv"), 4);
}

/* Folders of release 0.1.0 have no manifest. */
TEST(without_a_manifest_the_programs_files_are_recognised_or_kept) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out out --set drops=2", 0, "");
  study_shell(folder, "rm out/.shapelink-manifest; echo mine >>" FIGURE ".gp; echo x,y >out/placements.csv\n"
                      "echo mine >>out/users.csv; cp out/scenario.yaml original; echo 'seed: 3' >>out/scenario.yaml");
  CHECK_REFUSED(folder, "out", "run study.yaml --out out", "scenario.yaml has been edited");
  study_shell(folder, "cp original out/scenario.yaml");

  g_autoptr(TestRun) run = test_program(folder, "run study.yaml --out out");
  CHECK_STATUS(run, 0);
  CHECK_CONTAINS(run->err, "the old ones are in out/previous-");
  CHECK(strstr(run->err, FIGURE ".gp") && !strstr(run->err, "figures/throughput"));
  CHECK_PROGRAM(folder, "run study.yaml --out fresh", 0, "");
  CHECK(study_same_results(folder, "out", "fresh"));
  study_shell(folder, "grep -x mine " FIGURE ".gp; grep -x mine out/previous-*/users.csv; grep x,y out/placements.csv");
}

#define COPY_OLD_FOLDER "cp -R \"$FIXTURES\"/folder-1/results out; chmod -R u+w out; cd out/figures\n"

TEST(the_figures_of_the_first_release_give_way_to_new_ones) {
  g_autoptr(TestFolder) folder = test_folder_new();
  study_shell(folder, COPY_OLD_FOLDER "cp bler-vs-scheme.gp mine.gp; cp bler-vs-scheme.svg mine.svg\n"
                                      "sed 's/#0060a8/#123456/' mine.gp >bler-vs-scheme.gp");
  g_autoptr(TestRun) run = test_program(folder, "report out");
  CHECK_STATUS(run, 0);
  CHECK(!strstr(run->err, "have been edited, or are not"));
  CHECK_FILE_CONTAINS(folder, "out/figures/throughput-vs-scheme.gp", "width = 252.0");
  CHECK_FILE_CONTAINS(folder, "out/report.html", "BGMD carries <strong>");
  /* An edit that was never drawn cannot be told from the release's own script, so it is among the backups. */
  study_shell(folder, "grep 123456 out/previous-*/bler-vs-scheme.gp; test -s out/figures/mine.gp -a -s "
                      "out/figures/mine.svg; test ! -e out/figures/bler-vs-scheme.svg");
}

TEST(a_restyled_figure_of_the_first_release_stays) {
  g_autoptr(TestFolder) folder = test_folder_new();
  study_shell(folder,
              COPY_OLD_FOLDER "for file in throughput-*.gp throughput-*.svg; do\n"
                              "sed 's/rgb/rgb /' $file >edited; mv edited $file; done; cksum thr* >../../before");
  CHECK_PROGRAM(folder, "report out", 0, "out/figures/throughput-vs-scheme.gp");
  study_shell(folder, "cd out/figures; cksum thr* | cmp - ../../before; ! grep figures/throughput ../report.html");
}
