#include <math.h>
#include <string.h>

#include "results/csv_file.h"
#include "results/text.h"
#include "support/results.h"
#include "support/test.h"

static void check_text(GString *text, const char *expected) {
  CHECK_CONTAINS(text->str, expected);
  CHECK_EQUAL(text->len, strlen(expected));
  g_string_truncate(text, 0);
}

TEST(cells_stay_text_in_a_spreadsheet_and_numbers_stay_numbers) {
  static const char *const cases[][2] = {
      {"BGMD_1", "BGMD_1"},
      {"a,b", "\"a,b\""},
      {"say \"hi\"", "\"say \"\"hi\"\"\""},
      {"a\nb", "\"a\nb\""},
      {"=1+1", "'=1+1"},
      {"+A1", "'+A1"},
      {"-A1", "'-A1"},
      {"@SUM", "'@SUM"},
      {" =1", "' =1"},
      {"'=1", "''=1"},
      {"'tis", "'tis"},
      {"a;=1", "\"a;=1\""},
      {"-5", "-5"},
      {"-2.5e-3", "-2.5e-3"},
      {"-1-1", "'-1-1"},
      {"-inf", "'-inf"},
      {"", ""},
  };
  g_autoptr(GString) out = g_string_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    sl_text_append_csv(out, cases[i][0]);
    check_text(out, cases[i][1]);
  }
}

TEST(control_characters_survive_a_csv_file_and_go_no_further) {
  static const char name[] = "=a\nb\033[2J\"\r\xe2\x80\x8f,";
  Run run = run_new("slots: 1");
  g_autoptr(GString) out = g_string_new("scheme,bler\n");
  sl_text_append_csv(out, name);
  run_write(&run, "summary.csv", g_string_append(out, ",0.5\n")->str);
  g_autoptr(SlCsvFile) csv = sl_csv_open(run.folder, SL_TABLE_SUMMARY, NULL);
  CHECK(sl_csv_next(csv) && g_str_equal(sl_csv_cell(csv, 0), name) && sl_csv_number(csv, "bler") == 0.5);
  run_clear(&run);

  g_autofree char *printable = sl_text_printable(name, 20), *cut = sl_text_printable("ννννν", 4);
  check_text(g_string_assign(out, printable), "=a b [2J\"  ,");
  check_text(g_string_assign(out, cut), "ννν…");
  sl_text_append_gnuplot(out, "a\n`b`");
  check_text(out, "\"a \\140b\\140\"");
}

TEST(the_fast_numbers_agree_with_printf) {
  SlRandom random = test_random(5);
  g_autoptr(GString) out = g_string_new(NULL);
  for (int trial = 0; trial < 10000; trial++) {
    const double value = sl_random_normal(&random) * pow(10, trial % 12 - 6);
    char format[] = "%.0f", expected[G_ASCII_DTOSTR_BUF_SIZE];
    format[2] = (char)('0' + trial % 7);
    sl_text_append_fixed(g_string_truncate(out, 0), value, trial % 7);
    CHECK_EQUAL(sl_text_number(out->str), sl_text_number(g_ascii_formatd(expected, sizeof expected, format, value)));
  }
  static const double awkward[] = {-1e-9, 0.9999, 1200, -0.05, 1e300, NAN, -INFINITY};
  g_string_truncate(out, 0);
  for (size_t i = 0; i < G_N_ELEMENTS(awkward); i++)
    sl_text_append_fixed(g_string_append_c(out, ','), awkward[i], 3);
  sl_text_append_number(g_string_append_c(out, ','), 123456789012345, 9);
  check_text(out, ",0,1,1200,-0.05,1e+300,,,123456789012345");
}

TEST(a_time_series_row_is_as_wide_as_the_widest_point) {
  SlScenario *scenario = fixture_scenario("sweep: {link.layers: [2, 3]}");
  SlTables *tables = sl_tables_new(scenario);
  g_autoptr(GString) out = g_string_new(NULL);
  sl_tables_append_header(tables, SL_TABLE_TIMESERIES, out);
  const SlTransmission transmission = {1, 2,    1.5,   3,     4,  0.00455,        2,     48, 5, 6, 70000, 8,
                                       9, true, 69000, -0.25, 10, {21.5, -3, 99}, false, {0}};
  sl_tables_append_transmission(tables, "A,2,", &transmission, out);
  check_text(out, "scheme,link.layers,drop,slot,time_ms,user,mcs,nu,layers,prbs,harq_process,transmission,tb_bits,"
                  "codeblocks,codeblock_errors,ack,delivered_bits,olla_offset_db,csi_age_slots,sinr_db_1,sinr_db_2,"
                  "sinr_db_3\nA,2,1,2,1.5,3,4,0.00455,2,48,5,6,70000,8,9,1,69000,-0.25,10,21.5,-3,\n");
  sl_tables_free(tables);
  sl_scenario_free(scenario);
}

TEST(the_time_series_has_each_layer_s_mcs_if_any_point_may_mix_them) {
  SlScenario *scenario = fixture_scenario("link: {layers: 3}\nsweep: {link.mcs_per_layer: [false, true]}");
  SlTables *tables = sl_tables_new(scenario);
  g_autoptr(GString) out = g_string_new(NULL);
  sl_tables_append_header(tables, SL_TABLE_TIMESERIES, out);
  sl_tables_append_transmission(tables, "", &(SlTransmission){.mcs = 4, .layers = 2}, out);
  sl_tables_append_transmission(tables, "",
                                &(SlTransmission){.mcs = 4, .layers = 3, .mixed = true, .layer_mcs = {4, 9, 7}}, out);
  CHECK_CONTAINS(out->str, ",sinr_db_3,mcs_1,mcs_2,mcs_3\n");
  CHECK_CONTAINS(out->str, ",4,4,\n");
  CHECK_CONTAINS(out->str, ",4,9,7\n");
  sl_tables_free(tables);
  sl_scenario_free(scenario);
}

TEST(thresholds_have_a_row_per_curve_whatever_the_order_of_the_snrs) {
  Run run = run_new("slots: 100000\noutput: {timeseries: false}\nschemes: [{name: A}, {name: B}]\n"
                    "sweep: {channel.snr_db: [8, -4, 4], srs.period_slots: [2, 20]}");
  g_autoptr(SlCsvFile) csv = sl_csv_open(run.folder, SL_TABLE_THRESHOLDS, NULL);
  int rows = 0;
  for (; sl_csv_next(csv); rows++) {
    CHECK_CONTAINS(sl_csv_cell(csv, 0), rows < 2 ? "A" : "B");
    CHECK_EQUAL(sl_csv_number(csv, "srs.period_slots"), rows % 2 ? 20 : 2);
    CHECK_NEAR(sl_csv_number(csv, "snr_db_10pct"), 5, 1e-3);
    CHECK(isnan(sl_csv_number(csv, "snr_db_1pct")));
  }
  CHECK_EQUAL(rows, 4);
  CHECK(!run_has(&run, "timeseries.csv") && !run_has(&run, "placements.csv"));
  run_clear(&run);
}

TEST(a_swept_key_never_repeats_the_name_of_a_column) {
  Run run = run_new("sweep: {slots: [1, 2], drops: [3]}");
  g_autofree char *summary = run_read(&run, "summary.csv");
  CHECK_CONTAINS(summary, "scheme,sweep.slots,sweep.drops,drops,slots,");
  run_clear(&run);
}

TEST(the_terminal_table_is_aligned_short_and_marks_bounds) {
  Run run = run_new("slots: 1\nschemes: [{name: \"Génie\", link: {receiver: genie-sic}}]\n"
                    "sweep: {channel.snr_db: {from: -10, to: 59, step: 1}}");
  g_auto(GStrv) lines = g_strsplit(run.table->str, "\n", -1);
  CHECK_EQUAL(g_strv_length(lines), 63);
  for (int line = 1; line <= 60; line++)
    CHECK_EQUAL(g_utf8_strlen(lines[line], -1), strlen(lines[0]));
  CHECK(g_str_has_prefix(lines[1], "Génie (bound) "));
  CHECK_CONTAINS(lines[61], "10 more");
  run_clear(&run);
}

/* The names in the first cells of the table under this heading, as "a,b,c,". */
static char *documented_columns(const char *manual, const char *file_name) {
  g_autofree char *heading = g_strdup_printf("\n## %s\n", file_name);
  const char *start = strstr(manual, heading);
  g_auto(GStrv) lines = g_strsplit(start ? start + strlen(heading) : "", "\n", -1);
  GString *names = g_string_new(NULL);
  for (char **line = lines; *line && !g_str_has_prefix(*line, "## "); line++) {
    if (!g_str_has_prefix(*line, "| `"))
      continue;
    g_auto(GStrv) cells = g_strsplit(*line, "|", 3);
    g_auto(GStrv) parts = g_strsplit(cells[1], "`", -1);
    for (guint part = 1; part < g_strv_length(parts); part += 2)
      g_string_append_printf(names, "%s,", parts[part]);
  }
  return g_string_free(names, FALSE);
}

TEST(the_manual_lists_every_column_and_every_row_has_them_all) {
  g_autofree char *path = test_source_path("docs/results.md"), *manual = NULL;
  if (!CHECK(g_file_get_contents(path, &manual, NULL, NULL)))
    return;
  Run run = run_new(
      "{slots: 2, users: 3, network: {sites: 1}, link: {layers: 2}, traffic: "
      "{model: ftp}, output: {drops: true}, "
      "schemes: [{name: A, link: {mcs_per_layer: true}}, {name: B, cqi: {table: 1}}], sweep: {channel.snr_db: [0]}}");
  SlTables *tables = sl_tables_new(run.scenario);
  for (SlTable table = 0; table < SL_TABLES; table++) {
    g_autoptr(GString) header = g_string_new(NULL);
    sl_tables_append_header(tables, table, header);
    g_autofree char *text = run_read(&run, sl_table_file_name(table));
    CHECK_EQUAL(count_parts(text, ","), count_parts(text, "\n") * count_parts(header->str, ","));

    g_autofree char *own = documented_columns(manual, sl_table_file_name(table));
    g_autofree char *shared = documented_columns(manual, sl_table_file_name(SL_TABLE_SUMMARY));
    g_autoptr(GRegex) comparing = g_regex_new("(fairness|(cell|user)_se_\\w+),", 0, 0, NULL);
    g_autofree char *per_user = g_regex_replace_literal(comparing, shared, -1, 0, "", 0, NULL);
    g_autofree char *expected = g_strconcat(table == SL_TABLE_THRESHOLDS ? "scheme," : "scheme,channel.snr_db,", own,
                                            table == SL_TABLE_USERS ? per_user : "", NULL);
    header->str[header->len - 1] = ',';
    check_text(header, expected);
  }
  sl_tables_free(tables);
  run_clear(&run);
}
