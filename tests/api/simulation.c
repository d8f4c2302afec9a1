#include <math.h>
#include <string.h>

#include "api/shapelink.h"
#include "support/program.h"
#include "support/test.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ShapelinkSimulation, shapelink_free)

static const char study[] = "drops: 3\nslots: 8\ncarrier: {prbs: 2}\nusers: 2\n"
                            "schemes: [{name: A}, {name: B, link: {precoder: ucd}}]\n"
                            "sweep: {channel.snr_db: [5, 20]}\n";

/* As CSV, with the header before the first. */
static int append_row(const ShapelinkRow *row, void *context) {
  GString *csv = context;
  for (int header = csv->len == 0; header >= 0; header--) {
    const char *column = NULL;
    for (size_t i = 0; (column = shapelink_row_column(row, i)); i++)
      g_string_append_printf(csv, "%s%s", i ? "," : "", header ? column : shapelink_row_text(row, column));
    g_string_append_c(csv, '\n');
  }
  return 0;
}

static void check_table(const ShapelinkSimulation *simulation, const char *table, const char *folder) {
  g_autoptr(GString) csv = g_string_new(NULL);
  for (size_t i = 0; i < shapelink_result_count(simulation, table); i++)
    append_row(shapelink_result(simulation, table, i), csv);
  g_autofree char *name = g_strdup_printf("out/%s.csv", table);
  g_autofree char *expected = test_file_read(folder, name);
  CHECK(g_strcmp0(csv->str, expected) == 0);
}

TEST(the_library_searches_and_compares_as_the_program_does) {
  const char *const searches[] = {"sweep: {channel.snr_db: auto}",
                                  "stop: {gain_error_pct: 20}\nsweep: {channel.snr_db: [-20, 12]}"};
  for (size_t i = 0; i < G_N_ELEMENTS(searches); i++) {
    g_autofree char *text = g_strconcat("drops: 30\nslots: 1\ncarrier: {prbs: 1}\nmcs: {index: 3}\n"
                                        "schemes: [{name: A}, {name: B, link: {precoder: svd}}]\n",
                                        searches[i], NULL);
    g_autoptr(TestFolder) folder = test_folder_new();
    test_file_write(folder, "study.yaml", text);
    CHECK_PROGRAM(folder, "run study.yaml --out out", 0, "");
    g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
    shapelink_load_string(simulation, text);
    CHECK_EQUAL(shapelink_run(simulation, NULL, NULL), SHAPELINK_OK);
    check_table(simulation, "summary", folder);
    check_table(simulation, "gains", folder);
    check_table(simulation, "thresholds", folder);
  }
}

TEST(the_library_warns_of_bias_and_keeps_names_as_they_are) {
  g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
  shapelink_load_string(simulation,
                        "drops: 2\nslots: 1\ncarrier: {prbs: 1}\nmcs: {index: 20}\nsweep: {channel.snr_db: [0, 1]}\n"
                        "schemes: [{name: '=a,\"b\"'}, {name: B}]");
  CHECK_EQUAL(shapelink_run(simulation, NULL, NULL), SHAPELINK_OK);
  CHECK_CONTAINS(shapelink_warnings(simulation), "Sweep higher SNRs");
  CHECK(g_strcmp0(shapelink_row_text(shapelink_result(simulation, "gains", 1), "baseline"), "=a,\"b\"") == 0);
}

TEST(the_library_gives_what_the_program_writes) {
  g_autoptr(TestFolder) folder = test_folder_new();
  test_file_write(folder, "study.yaml", study);
  test_file_write(folder, "table.csv", "index,qam,code_rate\n0,4,0.3\n1,16,0.5\n");
  CHECK_PROGRAM(folder, "run study.yaml --set seed=7 --set mcs.table=table.csv --out out --threads 1", 0, "");

  g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
  g_autofree char *path = g_build_filename(folder, "study.yaml", NULL);
  g_autofree char *table = g_build_filename(folder, "table.csv", NULL);
  CHECK_EQUAL(shapelink_load_file(simulation, path), SHAPELINK_OK);
  shapelink_set_number(simulation, "seed", 7);
  shapelink_set(simulation, "mcs.table", table);
  shapelink_set(simulation, "output.timeseries", "false");
  shapelink_set_threads(simulation, 3);
  g_autoptr(GString) series = g_string_new(NULL);
  CHECK_EQUAL(shapelink_run(simulation, append_row, series), SHAPELINK_OK);
  g_autofree char *expected = test_file_read(folder, "out/timeseries.csv");
  CHECK(g_strcmp0(series->str, expected) == 0);
  check_table(simulation, "summary", folder);
  check_table(simulation, "users", folder);
}

TEST(cells_are_read_by_name) {
  g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
  shapelink_load_string(simulation, study);
  shapelink_set(simulation, "schemes", "[{name: '=a,\"b\"'}]");
  CHECK_EQUAL(shapelink_run(simulation, NULL, NULL), SHAPELINK_OK);
  const ShapelinkRow *row = shapelink_result(simulation, "summary", 1);
  CHECK(g_strcmp0(shapelink_row_text(row, "scheme"), "=a,\"b\"") == 0);
  CHECK_EQUAL(shapelink_row_number(row, "channel.snr_db"), 20);
  CHECK_EQUAL(shapelink_row_number(row, "slots"), 24);
  CHECK(g_strcmp0(shapelink_row_text(row, "delay_p50_ms"), "") == 0);
  CHECK(isnan(shapelink_row_number(row, "delay_p50_ms")) && isnan(shapelink_row_number(row, "scheme")));
  CHECK(!shapelink_row_text(row, "blur") && isnan(shapelink_row_number(row, "blur")));
  CHECK(!shapelink_result(simulation, "summary", 2) && !shapelink_result(simulation, "summery", 0));
  CHECK(isnan(shapelink_row_number(NULL, "bler")));
}

typedef struct {
  ShapelinkSimulation *simulation;
  unsigned stops;
} Stopper;

static int stop_at_scheme_b(const ShapelinkRow *row, void *context) {
  Stopper *stopper = context;
  if (strcmp(shapelink_row_text(row, "scheme"), "B") != 0)
    return 0;
  CHECK_EQUAL(shapelink_run(stopper->simulation, NULL, NULL), SHAPELINK_BAD_INPUT);
  return (int)++stopper->stops;
}

TEST(a_callback_stops_the_run) {
  g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
  shapelink_load_string(simulation, study);
  Stopper stopper = {simulation, 0};
  CHECK_EQUAL(shapelink_run(simulation, stop_at_scheme_b, &stopper), SHAPELINK_STOPPED);
  CHECK_EQUAL(stopper.stops, 1);
  CHECK_EQUAL(shapelink_result_count(simulation, "summary"), 2);
  CHECK_EQUAL(shapelink_run(simulation, NULL, NULL), SHAPELINK_OK);
  CHECK_EQUAL(shapelink_result_count(simulation, "summary"), 4);
  CHECK_EQUAL(strlen(shapelink_error(simulation)), 0);
}

TEST(faults_come_back_as_text) {
  g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
  CHECK_EQUAL(shapelink_check(simulation), SHAPELINK_OK);
  CHECK_EQUAL(shapelink_load_file(simulation, "missing/study.yaml"), SHAPELINK_BAD_INPUT);
  CHECK_CONTAINS(shapelink_error(simulation), "missing/study.yaml: ");
  CHECK_EQUAL(shapelink_load_file(simulation, NULL), SHAPELINK_BAD_INPUT);
  CHECK_EQUAL(shapelink_load_string(simulation, NULL), SHAPELINK_BAD_INPUT);
  CHECK_EQUAL(shapelink_set(simulation, "seed=2", NULL), SHAPELINK_BAD_INPUT);
  CHECK_EQUAL(shapelink_set_threads(simulation, 1000000), SHAPELINK_BAD_INPUT);
  shapelink_load_string(simulation, "seed: 1\nslotz: 4\n");
  CHECK_EQUAL(shapelink_run(simulation, NULL, NULL), SHAPELINK_BAD_INPUT);
  CHECK_CONTAINS(shapelink_error(simulation), "scenario:2: slotz");
}

TEST(keys_are_judged_together_and_can_be_taken_back) {
  g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
  shapelink_set(simulation, "link.layers", "8");
  CHECK_EQUAL(shapelink_check(simulation), SHAPELINK_BAD_INPUT);
  shapelink_set(simulation, "antennas", "{tx: 8, rx: 8}");
  CHECK_EQUAL(shapelink_check(simulation), SHAPELINK_OK);
  shapelink_set_number(simulation, "channel.snr_db", NAN);
  CHECK_EQUAL(shapelink_check(simulation), SHAPELINK_BAD_INPUT);
  shapelink_set(simulation, "channel.snr_db", NULL);
  shapelink_set(simulation, "channel", "{model: awgn, delay_spread_ns: 100}");
  CHECK_EQUAL(shapelink_check(simulation), SHAPELINK_OK);
  CHECK_CONTAINS(shapelink_warnings(simulation), "channel.delay_spread_ns");
}

TEST(a_run_that_memory_cannot_hold_is_an_error) {
  g_autoptr(ShapelinkSimulation) simulation = shapelink_new();
  shapelink_load_string(simulation, "{drops: 1, slots: 1}");
  shapelink_set_threads(simulation, 16);
  g_setenv("SHAPELINK_MEMORY_MB", "100", TRUE);
  CHECK_EQUAL(shapelink_run(simulation, NULL, NULL), SHAPELINK_OK);
  CHECK_CONTAINS(shapelink_warnings(simulation), "of 16 threads");
  shapelink_set(simulation, "users", "2000");
  CHECK_EQUAL(shapelink_run(simulation, NULL, NULL), SHAPELINK_BAD_INPUT);
  CHECK_CONTAINS(shapelink_error(simulation), "lower users");
  g_unsetenv("SHAPELINK_MEMORY_MB");
}
