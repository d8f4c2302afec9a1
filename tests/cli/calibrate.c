/* Curves that are not shipped, and their cache. */
#include "support/program.h"
#include "support/test.h"

/* At the SNR where about half of the blocks fail, so that any change to the curve shows. */
static const char scenario[] =
    "drops: 4\nslots: 200\ncarrier: {prbs: 1}\nantennas: {tx: 1, rx: 1}\n"
    "channel: {model: awgn, snr_db: 19.2}\nlink: {fidelity: abstract, decoder_iterations: 6}\n"
    "mcs: {qam: 256, code_rate: 0.7}\n";

static char *summary_with(const char *folder, const char *environment, int threads) {
  g_autofree char *before = g_strdup_printf("%s; exec", environment);
  g_autofree char *arguments = g_strdup_printf("run s.yaml --out out --force --threads %d", threads);
  g_autoptr(TestRun) run = test_program_wait(test_program_start(&(TestLaunch){folder, .before = before}, arguments));
  CHECK_STATUS(run, 0);
  return test_file_read(folder, "out/timeseries.csv");
}

static char *only_file(const char *folder) {
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  char *name = dir ? g_strdup(g_dir_read_name(dir)) : NULL;
  CHECK(name && !g_dir_read_name(dir));
  return name;
}

TEST(results_are_the_same_with_a_cold_warm_corrupt_or_unwritable_cache) {
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_write(folder, "s.yaml", scenario);
  const char *const home = "unset SHAPELINK_CACHE; export XDG_CACHE_HOME=\"$PWD/home\"";
  g_autofree char *cold = summary_with(folder, home, 3);
  g_autofree char *cache = g_build_filename(folder, "home", "shapelink", "curves", NULL);
  g_autofree char *name = only_file(cache);
  if (!cold || !name)
    return;
  g_autofree char *warm = summary_with(folder, home, 1);
  CHECK(g_strcmp0(cold, warm) == 0);

  const gssize size = test_file_size(cache, name);
  g_autofree char *sound = test_file_read(cache, name);
  g_autofree char *spoiled = g_memdup2(sound, (gsize)size);
  spoiled[size / 8] ^= 0x40;
  test_file_write_bytes(cache, name, spoiled, (size_t)size);
  g_autofree char *corrupt = summary_with(folder, home, 1);
  g_autofree char *mended = test_file_read(cache, name);
  CHECK(g_strcmp0(cold, corrupt) == 0 && memcmp(mended, sound, (size_t)size) == 0);

  g_autofree char *unwritable = summary_with(folder, "export SHAPELINK_CACHE=s.yaml/cache", 2);
  CHECK(g_strcmp0(cold, unwritable) == 0);
}

TEST(calibrate_prints_a_scenario_s_curves_and_fills_the_cache) {
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_write(folder, "s.yaml", scenario);
  const TestLaunch launch = {folder, .before = "export SHAPELINK_CACHE=cache; exec"};
  g_autoptr(TestRun) run = test_program_wait(test_program_start(&launch, "calibrate s.yaml --set users=3"));
  CHECK_STATUS(run, 0);
  CHECK_CONTAINS(run->err, "measuring 1 curve\n");
  CHECK_CONTAINS(run->out, "snr_50_db,snr_5_db\n256,0.7,0,map,int8,6,2,");
  CHECK_CONTAINS(run->out, ",684,8,");
  g_autofree char *cache = g_build_filename(folder, "cache", "curves", NULL);
  g_free(only_file(cache));
  CHECK_PROGRAM(folder, "calibrate s.yaml --threads 0", 2, "--threads");
}

TEST(a_row_that_cannot_be_measured_is_refused) {
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_write(folder, "t.csv", "index,qam,code_rate\n0,4,0.5\n7,4,0.999\n");
  test_file_write(folder, "s.yaml", "mcs: {table: t.csv}\n");
  CHECK_PROGRAM(folder, "check s.yaml --set link.fidelity=abstract", 2, "no curve for MCS 7");
  CHECK_PROGRAM(folder, "calibrate s.yaml", 2, "no curve for MCS 7");
}
