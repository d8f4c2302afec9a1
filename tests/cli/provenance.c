/* Results know the builds and the revision of the model that made them. */
#include <string.h>

#include "base/revision.h"
#include "cli/study.h"

#define OTHER_BUILD "SHAPELINK_ISA=plain exec"

static void check_listed(const char *folder, const char *out, const char *line) {
  const char *const names[] = {"builds.txt", "report.html"};
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *name = g_build_filename(out, names[i], NULL);
    CHECK_FILE_CONTAINS(folder, name, line);
  }
}

static void check_both_builds_listed(const char *folder, const char *out) {
  const SlIsa isas[] = {SL_ISA_PLAIN, sl_isa_best()};
  for (size_t i = 0; i < G_N_ELEMENTS(isas); i++) {
    g_autofree char *line = g_strdup_printf("+%s (%s)\n", sl_build_hash, sl_isa_name(isas[i]));
    check_listed(folder, out, line);
  }
}

TEST(the_version_names_the_build_and_the_revision) {
  g_autoptr(TestRun) run = test_program("/", "--version");
  g_autofree char *lines = g_strdup_printf("\nbuild: %s\nmodel revision: %d\n", sl_build_hash, SL_MODEL_REVISION);
  CHECK_CONTAINS(run->out, lines);
}

TEST(reusing_another_builds_drops_warns_and_lists_every_build) {
  g_autoptr(TestFolder) folder = study_new();
  for (int round = 0; round < 2; round++) {
    g_autoptr(TestRun) run = study_launch(folder, OTHER_BUILD, "run study.yaml --out mixed --set drops=1");
    CHECK(run->status == 0 && !strstr(run->err, "build"));
  }
  CHECK_PROGRAM(folder, "run study.yaml --out mixed --set drops=1 --quiet", 0,
                "warning: mixed: reusing drops of build");
  g_autofree char *builds = test_file_read(folder, "mixed/builds.txt");
  CHECK_EQUAL(count_lines(builds), 2); /* this build has added nothing yet */

  CHECK_PROGRAM(folder, "run study.yaml --out mixed --set drops=2 --quiet", 0, "(plain)");
  check_both_builds_listed(folder, "mixed");
  CHECK_FILE_CONTAINS(folder, "mixed/report.html", "several builds");
}

TEST(a_merge_lists_the_builds_of_its_shards) {
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) first = study_launch(folder, OTHER_BUILD, "run study.yaml --out a --shard 1/2");
  CHECK_FILE_CONTAINS(folder, "a/builds.txt", "(plain)");
  CHECK_PROGRAM(folder, "run study.yaml --out b --shard 2/2", 0, "");
  CHECK_PROGRAM(folder, "merge a b --out all --quiet", 0, "(plain)");
  check_both_builds_listed(folder, "all");
}

TEST(shards_of_the_first_revision_merge_and_report_as_such) {
  g_autoptr(TestFolder) folder = test_folder_new();
  study_shell(folder, COPY_OLD_SHARDS);
  CHECK_PROGRAM(folder, "merge old-1 old-2 --out all --quiet", 0, "of model revision 1");
  study_shell(folder, "cut -d , -f 1-6 all/summary.csv | cmp - summary.csv");
  check_listed(folder, "all", "model revision: 1\nbuild: 0.1.0 (baseline)\n");
  CHECK_FILE_CONTAINS(folder, "all/journal.bin", "shapelink journal 1\n");
  CHECK_PROGRAM(folder, "run all/scenario.yaml --out all --quiet", 0, "of model revision 1");

  const char *const removals[] = {"rm all/builds.txt all/report.html",
                                  "rm -f all/builds.txt all/report.html all/journal.bin"};
  for (size_t i = 0; i < G_N_ELEMENTS(removals); i++) {
    study_shell(folder, removals[i]);
    CHECK_PROGRAM(folder, "report all", 0, "of model revision 1");
    CHECK_FILE_CONTAINS(folder, "all/report.html", "model revision: 1\nbuild: 0.1.0");
  }
}

TEST(drops_of_two_revisions_never_mix) {
  g_autoptr(TestFolder) folder = test_folder_new();
  study_shell(folder, COPY_OLD_SHARDS);
  CHECK_PROGRAM(folder, "merge old-1 old-2 --out old", 0, "");
  CHECK_PROGRAM(folder, "run old/scenario.yaml --out new-1 --shard 1/2", 0, "");
  CHECK_PROGRAM(folder, "run old/scenario.yaml --out new-2 --shard 2/2", 0, "");
  CHECK_PROGRAM(folder, "merge new-1 new-2 --out new", 0, "");
  /* Release 0.1.0 refuses any other first line than its own, and so cannot add drops here. */
  CHECK_FILE_CONTAINS(folder, "new/journal.bin", "shapelink journal 2\n");

  CHECK_REFUSED(folder, ".", "run old/scenario.yaml --out old --set drops=5", "old holds drops of model revision 1");
  CHECK_REFUSED(folder, ".", "run old/scenario.yaml --out old-1 --shard 1/2 --set drops=9", "never mixed");
  CHECK_REFUSED(folder, ".", "merge old-1 new-2 --out all", "never mixed");
  CHECK_REFUSED(folder, ".", "merge new-1 new-2 --out old", "never mixed");
  CHECK_REFUSED(folder, ".", "merge old-1 old-2 --out new", "would add drops of revision 1");

  CHECK_PROGRAM(folder, "merge new-1 new-2 --out old --force", 0, "");
  study_shell(folder, "cmp old/builds.txt new/builds.txt");
}
