/* Runs that meet a limit on memory. */
#include <string.h>

#include "cli/study.h"

#define HUGE_CELL " --set 'antennas={tx: 64, rx: 8}' --set carrier.prbs=273 --set users=2000"

TEST(a_run_that_cannot_fit_is_refused_before_it_makes_a_folder) {
  g_autoptr(TestFolder) folder = test_folder_new();
  const char *const commands[] = {"run /dev/null --out big" HUGE_CELL,
                                  "design /dev/null --out big --set link.layers=8" HUGE_CELL " --set users=1"};
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autoptr(TestRun) run = study_launch(folder, "SHAPELINK_MEMORY_MB=100 exec", commands[i]);
    CHECK_STATUS(run, 2);
    CHECK_CONTAINS(run->err, "SHAPELINK_MEMORY_MB leaves 100 MB");
    CHECK_CONTAINS(run->err, "antennas.");
    CHECK_EQUAL(test_file_size(folder, "big"), -1);
  }
}

TEST(fewer_threads_are_announced_and_give_the_same_results) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --out free --threads 40", 0, "");
  g_autoptr(TestRun) tight =
      study_launch(folder, "SHAPELINK_MEMORY_MB=30 exec", "run study.yaml --out tight --threads 40 --quiet");
  CHECK_STATUS(tight, 0);
  CHECK_CONTAINS(tight->err, " of 40 threads");
  CHECK(study_same_results(folder, "free", "tight"));
}

/* AddressSanitizer reserves terabytes of addresses. */
#ifndef __SANITIZE_ADDRESS__
TEST(under_ulimit_the_program_runs_what_fits_and_refuses_the_rest) {
  const char *const limits[] = {"ulimit -v 150000; exec", "ulimit -d 150000; exec"};
  for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) {
    g_autoptr(TestFolder) folder = study_new();
    g_autoptr(TestRun) version = study_launch(folder, limits[i], "--version");
    CHECK_STATUS(version, 0);
    g_autoptr(TestRun) small = study_launch(folder, limits[i], "run study.yaml --threads 32");
    CHECK_STATUS(small, 0);
    g_autoptr(TestRun) large = study_launch(folder, limits[i], "run /dev/null" HUGE_CELL);
    CHECK_STATUS(large, 2);
    CHECK_CONTAINS(large->err, i == 0 ? "ulimit -v leaves" : "ulimit -d leaves");
  }
}
#endif
