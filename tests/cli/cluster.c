#include <string.h>

#include "campaign/fingerprint.h"
#include "cli/study.h"

static void check_shards(const char *arguments) {
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) whole = test_program(folder, "run study.yaml --out whole %s", arguments);
  for (int index = 1; index <= 3; index++) {
    g_autoptr(TestRun) shard = test_program(folder, "run study.yaml --shard %d/3 %s", index, arguments);
    CHECK_STATUS(shard, 0);
  }
  g_autoptr(TestRun) merged =
      test_program(folder, "merge output/study/shard-[32]* output/*/shard-1* --out output/study");
  CHECK_STATUS(merged, 0);
  CHECK(strcmp(merged->out, whole->out) == 0 && study_same_results(folder, "whole", "output/study"));

  g_autoptr(TestRun) resumed = test_program(folder, "run study.yaml %s", arguments);
  CHECK(resumed->status == 0 && !strstr(resumed->err, "simulated"));
}

TEST(merged_shards_have_the_bytes_of_one_run) {
  check_shards("--set drops=8");
  check_shards(WITH_STOP);
  check_shards("--set drops=1 --set 'sweep.channel.snr_db=[4,8]' --set 'schemes=[{name: A}]'"); /* an idle shard */
}

TEST(merge_names_the_shard_that_is_wrong) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "run study.yaml --shard 1/3 --out a", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --shard 2/3 --out b", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --shard 3/3 --out seeded --set seed=2", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --shard 3/4 --out quarter", 0, "");
  CHECK_PROGRAM(folder, "run study.yaml --shard 3/3 --out c", 0, "");
  g_autofree char *journal = test_file_read(folder, "c/journal.bin");
  test_file_write_bytes(folder, "c/journal.bin", journal, test_file_size(folder, "c/journal.bin") / 2);

  CHECK_PROGRAM(folder, "merge a b --out all", 2, "shard 3/3 is missing");
  CHECK_PROGRAM(folder, "merge a b a --out all", 2, "shard 1/3 is repeated");
  CHECK_PROGRAM(folder, "merge a b c --out all", 2, "shard 3/3 in c is unfinished");
  CHECK_PROGRAM(folder, "merge seeded a b --out all", 2, "seeded is a foreign shard");
  CHECK_PROGRAM(folder, "merge a b seeded --out all", 2, "seeded has \"seed: 2\"");
  CHECK_PROGRAM(folder, "merge a b quarter --out all", 2, "quarter is a foreign shard: it is 3/4");
  CHECK_PROGRAM(folder, "merge a b c --out ./b", 2, "one of the folders to merge");
  CHECK_PROGRAM(folder, "run study.yaml --shard 2/3 --out a", 2, "holds shard 1/3");
  CHECK_EQUAL(test_file_size(folder, "all"), -1);

  CHECK_PROGRAM(folder, "run study.yaml --shard 3/3 --out c", 0, "");
  CHECK_PROGRAM(folder, "merge a b c --out all", 0, "reused 30 drops");
}

static bool has_mpi(void) {
  g_autoptr(TestRun) version = test_program("/", "--version");
  return strstr(version->out, "MPI: yes");
}

static bool has_mpirun(void) {
  g_autofree char *mpirun = g_find_program_in_path("mpirun");
  if (!mpirun || !has_mpi())
    printf("(skipped: no MPI) ");
  return mpirun && has_mpi();
}

/* On this machine, over shared memory. Open MPI leaks by design. */
#define MPI_SETTINGS                                                                                                   \
  "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 "                     \
  "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_plm_rsh_agent=false "                                 \
  "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_odls_base_sigkill_timeout=0 "                                     \
  "ASAN_OPTIONS=detect_leaks=0 "

static TestRun *run_two_ranks(const char *folder, const char *arguments) {
  return study_launch(folder, MPI_SETTINGS "exec mpirun -n 2", arguments);
}

TEST(mpi_ranks_give_the_bytes_of_one_process) {
  g_autoptr(TestFolder) folder = study_new();
  if (!has_mpi()) {
    g_autoptr(TestRun) run =
        test_program_wait(test_program_start(&(TestLaunch){folder, "OMPI_COMM_WORLD_SIZE=2 exec"}, "run study.yaml"));
    CHECK_STATUS(run, 2);
    CHECK_CONTAINS(run->err, "built without MPI");
    return;
  }
  if (!has_mpirun())
    return;
  g_autoptr(TestRun) alone = test_program(folder, "run study.yaml --out alone --set drops=20" WITH_STOP);
  g_autoptr(TestRun) spread = run_two_ranks(folder, "run study.yaml --out spread --threads 2 --set drops=20" WITH_STOP);
  CHECK_STATUS(spread, 0);
  CHECK_CONTAINS(spread->err, "2 MPI ranks");
  CHECK(strcmp(spread->out, alone->out) == 0 && study_same_results(folder, "alone", "spread"));

  g_autoptr(TestRun) refused = run_two_ranks(folder, "run study.yaml --out spread --set seed=2");
  CHECK_STATUS(refused, 2);
  CHECK_CONTAINS(refused->err, "different scenario");
}

TEST(mpi_ranks_search_as_one_process_does) {
  const char *const searches[] = {"--set sweep.channel.snr_db=auto",
                                  "--set stop.gain_error_pct=2 --set stop.max_drops=90"};
  for (size_t i = 0; i < G_N_ELEMENTS(searches) && has_mpirun(); i++) {
    g_autoptr(TestFolder) folder = study_new();
    g_autoptr(TestRun) alone = test_program(folder, "run study.yaml --out alone --set drops=20 %s", searches[i]);
    g_autoptr(TestRun) spread = run_two_ranks(folder, "run alone/scenario.yaml --out spread --threads 2");
    CHECK_STATUS(spread, 0);
    CHECK(strcmp(spread->out, alone->out) == 0 && study_same_results(folder, "alone", "spread"));
  }
}

TEST(mpi_ranks_that_are_short_of_memory_take_fewer_threads_or_refuse) {
  if (!has_mpirun())
    return;
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) none = study_launch(folder, MPI_SETTINGS "exec mpirun -n 1",
                                         "run study.yaml : -n 1 env SHAPELINK_MEMORY_MB=5 \"$0\" run study.yaml");
  CHECK_STATUS(none, 2);
  CHECK_CONTAINS(none->err, "MPI rank 1 has too little memory");
  CHECK_EQUAL(test_file_size(folder, "output"), -1);
  g_autoptr(TestRun) one =
      study_launch(folder, MPI_SETTINGS "exec mpirun -n 1",
                   "run study.yaml --threads 2 : -n 1 env SHAPELINK_MEMORY_MB=16 \"$0\" run study.yaml --threads 9");
  CHECK_STATUS(one, 0);
  CHECK_CONTAINS(one->err, "3 threads on 2 MPI ranks");
}

TEST(the_builds_of_all_mpi_ranks_are_listed) {
  if (!has_mpirun())
    return;
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) run = study_launch(folder, MPI_SETTINGS "exec mpirun -n 1",
                                        "run study.yaml --quiet : -n 1 env SHAPELINK_ISA=plain \"$0\" run study.yaml");
  CHECK_STATUS(run, 0);
  CHECK_CONTAINS(run->err, "warning: some MPI ranks are of build");
  CHECK_FILE_CONTAINS(folder, "output/study/builds.txt", "(plain)");
  CHECK_FILE_CONTAINS(folder, "output/study/report.html", "several builds");
}

TEST(mpi_ranks_with_different_copies_of_a_table_are_refused) {
  if (!has_mpirun())
    return;
  g_autoptr(TestFolder) folder = study_new();
  test_file_write(folder, "taps.csv", "delay_ns,power_db\n0,0\n40,-3\n");
  test_file_write(folder, "node/taps.csv", "delay_ns,power_db\n0,0\n40,-4\n");
  study_shell(folder, "cp study.yaml node");
#define RUN "run study.yaml --set channel.model=taps.csv"
  g_autoptr(TestRun) run =
      study_launch(folder, MPI_SETTINGS "exec mpirun -n 1", RUN " : -n 1 -wdir \"$PWD/node\" \"$0\" " RUN);
  CHECK_STATUS(run, 2);
  CHECK_CONTAINS(run->err, "a different copy of a file");
  CHECK_EQUAL(test_file_size(folder, "output"), -1);
}

/* Two nodes can have different files under one path. One machine cannot, so the ranks' fingerprints are taken in turn.
 */
TEST(ranks_can_tell_two_copies_of_a_recording_apart) {
  g_autoptr(TestFolder) folder = study_new();
  g_autofree char *path = g_build_filename(folder, "study.yaml", NULL);
  g_autofree char *sweep = g_strdup_printf("sweep.channel.model=[rayleigh, %s/h.npy, %s/my h.npy]", folder, folder);
  const float gains[] = {1, 1, 2};
  SlFingerprint seen[G_N_ELEMENTS(gains)] = {0};
  study_write_recording(folder, "h.npy", 3);
  for (size_t i = 0; i < G_N_ELEMENTS(gains); i++) {
    study_write_recording(folder, "my h.npy", gains[i]);
    SlScenario *scenario = sl_scenario_load(path, (const char *[]){sweep, NULL}, NULL);
    if (!CHECK(scenario))
      return;
    seen[i] = sl_fingerprint(scenario);
    g_autofree char *paths = sl_recording_paths(scenario);
    CHECK(g_pattern_match_simple("*/h.npy* or */my h.npy*", paths));
    sl_scenario_free(scenario);
  }
  CHECK(seen[0].recordings == seen[1].recordings && seen[0].recordings != seen[2].recordings);
  CHECK(seen[0].text == seen[2].text);
}

/* MPICH's launcher sets these, and Open MPI then starts each process in a world of its own. */
TEST(a_launcher_of_another_mpi_is_refused) {
  if (!has_mpirun())
    return;
  g_autoptr(TestFolder) folder = study_new();
  const TestLaunch launch = {folder, MPI_SETTINGS "PMI_SIZE=2 PMI_RANK=1 exec", .gnuplot = true};
  g_autoptr(TestRun) run = test_program_wait(test_program_start(&launch, "run study.yaml"));
  CHECK_STATUS(run, 2);
  CHECK_CONTAINS(run->err, "the launcher belongs to another MPI");
  CHECK_EQUAL(test_file_size(folder, "output"), -1);
}
