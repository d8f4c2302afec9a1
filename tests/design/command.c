#include <string.h>

#include "scenario/scenario.h"
#include "support/program.h"
#include "support/test.h"

static TestFolder *folder_with_link(void) {
  TestFolder *folder = test_folder_new();
  test_file_write(folder, "link.yaml",
                  "drops: 20\nslots: 2\ncarrier: {prbs: 2}\nantennas: {tx: 2, rx: 2}\nolla: {target_bler: 0.25}\n");
  return folder;
}

TEST(the_table_is_the_same_for_any_threads_and_can_be_used) {
  g_autoptr(TestFolder) folder = folder_with_link();
  const char *options = "--efficiency 4,0.5,2 --rates 3/4,0.85 --quiet";
  g_autoptr(TestRun) one = test_program(folder, "design link.yaml --out one.csv --threads 1 %s", options);
  g_autoptr(TestRun) three = test_program(folder, "design link.yaml --out new/three.csv --threads 3 %s", options);
  if (!CHECK_STATUS(one, 0) || !CHECK_STATUS(three, 0))
    return;
  g_autofree char *text = test_file_read(folder, "new/three.csv");
  CHECK(strcmp(text, one->out) == 0);
  CHECK_EQUAL(strlen(one->err), 0);

  g_autofree char *path = g_build_filename(folder, "one.csv", NULL);
  g_autofree SlMcsTable *table = sl_mcs_table_read(path, NULL, NULL);
  if (!CHECK(table && table->count == 3))
    return;
  const double targets[] = {0.5, 2, 4};
  for (uint32_t row = 0; row < 3; row++)
    CHECK_BETWEEN(sl_mcs_spectral_efficiency(&table->rows[row]), targets[row] - 0.01, targets[row] + 0.1);
  CHECK_PROGRAM(folder, "run link.yaml --set mcs.table=one.csv", 0, "");
}

TEST(a_table_s_rows_are_the_targets_and_keep_their_index) {
  g_autoptr(TestFolder) folder = folder_with_link();
  test_file_write(folder, "mine.csv", "index,qam,code_rate\n3,4,0.01\n7,16,0.5\n");
  g_autoptr(TestRun) run = test_program(folder, "design link.yaml --set mcs.table=mine.csv --rates 0.8 --out t.csv");
  CHECK_STATUS(run, 0);
  CHECK_CONTAINS(run->err, "index 3 is left out");
  CHECK_CONTAINS(run->out, "candidates\n7,");
}

static SlMcsTable *design_on_awgn(const char *folder, const char *options) {
  g_autoptr(TestRun) run = test_program(
      folder, "design link.yaml --set channel.model=awgn --set mcs.table=mine.csv --out t.csv --force %s", options);
  g_autofree char *path = g_build_filename(folder, "t.csv", NULL);
  return CHECK_STATUS(run, 0) ? sl_mcs_table_read(path, NULL, NULL) : NULL;
}

TEST(an_unshaped_search_finds_the_best_order_and_shapes_nothing) {
  g_autoptr(TestFolder) folder = folder_with_link();
  /* QPSK is best for half a bit, and 16-QAM for two. The last row is shaped, and better than any unshaped one. */
  test_file_write(folder, "mine.csv", "index,qam,code_rate,nu\n1,256,1/16,\n2,1024,0.2,\n5,256,6/7,0.02\n");
  g_autofree SlMcsTable *unshaped = design_on_awgn(folder, "--unshaped");
  g_autofree SlMcsTable *shaped = design_on_awgn(folder, "--rates 6/7 --set mcs.index=5");
  if (!CHECK(unshaped && unshaped->count == 3 && shaped))
    return;
  CHECK(sl_mcs_is_shaped(&shaped->rows[0]));
  CHECK_EQUAL(unshaped->rows[0].qm, 2);
  CHECK_EQUAL(unshaped->rows[1].qm, 4);
  CHECK_EQUAL(unshaped->rows[2].index, 5);
  const double targets[] = {0.5, 2, sl_mcs_spectral_efficiency(&(SlMcs){.qm = 8, .code_rate = 6.0 / 7, .nu = 0.02})};
  for (uint32_t row = 0; row < 3; row++) {
    CHECK(!sl_mcs_is_shaped(&unshaped->rows[row]));
    CHECK_NEAR(sl_mcs_spectral_efficiency(&unshaped->rows[row]), targets[row], 0.01);
  }
}

TEST(a_file_is_replaced_only_by_force) {
  g_autoptr(TestFolder) folder = folder_with_link();
  test_file_write(folder, "t.csv", "mine");
  CHECK_PROGRAM(folder, "design link.yaml --out t.csv", 2, "--force");
  CHECK_EQUAL(test_file_size(folder, "t.csv"), 4);
  CHECK_PROGRAM(folder, "design link.yaml --out link.yaml --force", 2, "is the scenario");
  CHECK_PROGRAM(folder, "design link.yaml --out . --force", 2, "not a plain file");
  CHECK_PROGRAM(folder, "design link.yaml --set drops=500000 --out t.csv/below.csv", 1, "cannot write");
  CHECK_PROGRAM(folder, "design link.yaml --out t.csv --force --efficiency 0.5 --rates 0.6 --set drops=2", 0,
                "too few");
  CHECK(test_file_size(folder, "t.csv") > 100);
}

TEST(what_cannot_be_designed_is_refused) {
  static const char *const cases[][2] = {
      {"--set 'sweep.channel.snr_db=[1,2]'", "channel.snr_db is swept"},
      {"--set 'schemes=[{name: A}, {name: B}]'", "2 schemes"},
      {"--set users=2", "2 users"},
      {"--set network.sites=1", "network"},
      {"--set link.layers=adaptive", "link.layers"},
      {"--set carrier.tdd_pattern=DDDSU", "tdd_pattern"},
      {"--set drops=600000", "at most 1000000"},
      {"--efficiency ''", "1 to 256 numbers"},
      {"--efficiency 2,,3", "'' is not a number"},
      {"--efficiency 2,2.0", "repeated"},
      {"--efficiency nan", "'nan'"},
      {"--efficiency 9.99", "no QAM order"},
      {"--rates 1", "below 1"},
      {"--unshaped --rates 0.8", "cannot go with --unshaped"},
      {"--efficiency 9 --rates 0.92 --set channel.doppler_hz=2000 --set link.estimation=ls", "no row reaches"},
  };
  g_autoptr(TestFolder) folder = folder_with_link();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *arguments = g_strconcat("design link.yaml --out t.csv ", cases[i][0], NULL);
    CHECK_PROGRAM(folder, arguments, 2, cases[i][1]);
  }
  CHECK_PROGRAM(folder, "design link.yaml", 2, "--out");
  CHECK_EQUAL(test_file_size(folder, "t.csv"), -1);
}
