/* A journal with a flipped bit keeps its sound drops, and its guards. */
#include <string.h>

#include "base/revision.h"
#include "cli/study.h"

/* Flips a bit of the byte that comes `offset` after the first `landmark`. */
static void flip(const char *folder, const char *name, const char *landmark, gssize offset) {
  g_autofree char *data = test_file_read(folder, name);
  const gssize size = test_file_size(folder, name), length = (gssize)strlen(landmark);
  gssize at = 0;
  while (at + length <= size && memcmp(data + at, landmark, length) != 0)
    at++;
  if (CHECK(at + length <= size && at + offset < size))
    data[at + offset] ^= 1;
  test_file_write_bytes(folder, name, data, size);
}

TEST(a_flipped_bit_is_told_once_and_loses_little) {
  const struct {
    const char *landmark;
    gssize offset;
    const char *reused;
  } cases[] = {
      {"shapelink", 0, "reused 5 drops"},
      {"journal 2", 8, "reused 5 drops"},
      {"journal 2", 16, "reused 5 drops"}, /* the revision */
      {"slots: 4", 0, "reused 5 drops"},   /* the only point */
      {sl_build_hash, 0, "reused 5 drops"},
      {sl_build_hash, 90, "reused 4 drops"}, /* the first drop, which follows the build */
  };
#define RUN "run study.yaml --threads 1 --set channel.snr_db=4 --set 'schemes=[{name: A}]' --out "
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(TestFolder) folder = study_new();
    CHECK_PROGRAM(folder, RUN "whole", 0, "");
    study_shell(folder, "cp -R whole hit");
    flip(folder, "hit/journal.bin", cases[i].landmark, cases[i].offset);
    CHECK_REFUSED(folder, "hit", RUN "hit --set seed=2", "different scenario");
    CHECK_REFUSED(folder, "hit", RUN "hit --shard 1/2", "holds a whole run");

    g_autoptr(TestRun) first = test_program(folder, RUN "hit");
    CHECK_CONTAINS(first->err, "warning: hit/journal.bin is damaged: ");
    CHECK_CONTAINS(first->err, cases[i].reused);
    study_shell(folder, "cmp whole/summary.csv hit/summary.csv; cmp whole/timeseries.csv hit/timeseries.csv");
    g_autoptr(TestRun) second = test_program(folder, RUN "hit");
    CHECK(second->status == 0 && !strstr(second->err, "damaged") && !strstr(second->err, "simulated"));
  }
}

TEST(a_journal_that_was_cut_short_still_guards_the_tables) {
  const int percents[] = {2, 40};
  for (size_t i = 0; i < G_N_ELEMENTS(percents); i++) {
    g_autoptr(TestFolder) folder = study_new();
    CHECK_PROGRAM(folder, "run study.yaml --threads 1 --out whole", 0, "");
    study_shell(folder, "cp -R whole cut");
    g_autofree char *journal = test_file_read(folder, "cut/journal.bin");
    test_file_write_bytes(folder, "cut/journal.bin", journal,
                          test_file_size(folder, "cut/journal.bin") * percents[i] / 100);
    CHECK_REFUSED(folder, "cut", "run study.yaml --out cut --set seed=2", "cut/journal.bin has been cut short");
    CHECK_REFUSED(folder, "cut", "run study.yaml --out cut --set 'schemes=[{name: A}]'", "different scenario");
    CHECK_PROGRAM(folder, "run study.yaml --out cut --quiet", 0, "warning: cut/journal.bin has been cut short");
    CHECK(study_same_results(folder, "whole", "cut"));
  }
}

TEST(a_damaged_shard_keeps_its_revision_and_merges_once_it_has_run_again) {
  const gssize offsets[] = {18, 21}; /* the format, and the length of the first record */
  for (size_t i = 0; i < G_N_ELEMENTS(offsets); i++) {
    g_autoptr(TestFolder) folder = test_folder_new();
    study_shell(folder, COPY_OLD_SHARDS);
    flip(folder, "old-1/journal.bin", "shapelink", offsets[i]);
    CHECK_REFUSED(folder, ".", "merge old-1 old-2 --out all", "old-1/journal.bin is damaged");
    CHECK_REFUSED(folder, ".", "run old-2/scenario.yaml --out old-1 --shard 1/2 --set drops=9", "of model revision 1");
    CHECK_PROGRAM(folder, "run old-2/scenario.yaml --out old-1 --shard 1/2", 0, "is damaged");
    CHECK_PROGRAM(folder, "merge old-1 old-2 --out all", 0, "reused 8 drops");
  }
}
