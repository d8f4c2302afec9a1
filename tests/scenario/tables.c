/* MCS tables, delay profiles and recordings in files. */
#include "scenario/tables.h"

#include <glib/gstdio.h>
#include <string.h>

#include "scenario/support.h"

/* The rows, or else the error. */
static const char *read_path(const char *path) {
  g_autoptr(GError) error = NULL;
  g_autofree SlMcsTable *table = sl_mcs_table_load(path, &error);
  GString *text = g_string_new(error ? error->message : "");
  if (table)
    sl_mcs_rows_write(text, table, "");
  return keep(g_string_free(text, FALSE));
}

static const char *read_table(const char *csv) {
  return read_path(scratch_file("t.csv", csv, -1));
}

static const char *read_profile(const char *csv) {
  scratch_file("p.csv", csv, -1);
  return resolve_file(scratch_file("s.yaml", "channel: {model: p.csv}", -1), NULL);
}

static const char two_rows[] =
    "[{index: 0, qam: 4, code_rate: 0.5, nu: 0},{index: 1, qam: 64, code_rate: 0.75, nu: 0.05}]";

TEST(every_way_of_saving_a_table_gives_the_same_rows) {
  static const char *const files[] = {
      "index,qam,code_rate,nu\n0,4,0.5,0\n1,64,0.75,0.05\n",
      "index;qam;code_rate;nu\r\n0;4;0,5;\r\n1;64;0,75;0,05",
      "index\tqam\tcode_rate\tnu\n0\t4\t0,5\t–\n1\t64\t0,75\t5E-02\n",
      "sep=;\n\"Index\";\"QAM\";\"Code rate\";\"Nu\"\n0;4;50%;0\n1;64;75 %;0.05\n",
      " NU , Code Rate , Modulation, MCS Index\n0.05, 3/4, 64-QAM, 1.0\n, 1/2, QPSK, 0\n",
      "Our MCS table, 2nd try\n,,,,\n,index,qam,rate_x1024,ν\n\n,0,4,512,0\n,,,,\n,1,64,768,\"0,05\"\n\nSource: us\n",
      "index,note,qam,code_rate,nu,,\n0,\"a, \"\"b\"\"\nc\",4,0.5,0,,\n#2,,16,0.5,0\n1,,64,0.75,0.05,,\n",
      "MCS,index,Modulation,qam,code_rate,Rate (Mbps),nu\na,0,low,4,0.5,12,0\nb,1,high,64,0.75,80,0.05\n",
      "# index,qam,code_rate,nu\n0.0e+00,4.0e+00,5.0e-01,0.0e+00\n1.0e+00,6.4e+01,7.5e-01,5.0e-02\n",
      "index,Qm,Target code rate R x [1024],nu,Spectral efficiency (bit/s/Hz)\n0,2,512,0,1\n1,6,768,0.05,3.77\n",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
    CHECK_TEXT(read_table(files[i]), two_rows);
  CHECK_TEXT(read_path(encoded_file("t.csv", FORMAT("\uFEFF%s", files[2]), "UTF-16LE")), two_rows);
  CHECK_TEXT(read_path(encoded_file("t.csv", FORMAT("Größe\n%s", files[2]), "WINDOWS-1252")), two_rows);
  CHECK_TEXT(read_table(FORMAT("\uFEFF%s", files[0])), two_rows);
  CHECK_TEXT(read_path("NR2"), read_path("nr2"));
}

TEST(an_efficiency_sets_nu_unless_it_is_the_unshaped_one_rounded) {
  g_autofree SlMcsTable *table = sl_mcs_table_load(
      scratch_file("t.csv", "index,qam,code_rate,spectral_efficiency\n10,64,3/4,2.5703\n11,64,948/1024,5.55\n", -1),
      NULL);
  CHECK(table && table->count == 2);
  CHECK_NEAR(table ? table->rows[0].nu : 0, 0.12701, 1e-5);
  CHECK_EQUAL(table ? table->rows[1].nu : 1, 0);
}

TEST(every_bad_row_is_named_with_its_reason) {
  const char *faults = read_table("index,qam,code_rate,nu,spectral_efficiency\n"
                                  "0,32,0.5\n1,64,0.5,0.1\n2,4,0.9,0.1\n3,16,3-Apr\n4,16,0.75,,3.5\n"
                                  "5,64,0.75,0.05,4.5\n6,4,0.5\n6,4,0.6\n#REF!,4,0.5\n7,4,\n8,16,0,75,0,05\n");
  static const char *const expected[] = {":2: qam: \"32\" is not allowed",
                                         ":3: index 1: shaped 64-QAM needs a code rate above 2/3",
                                         ":4: index 2: QPSK",
                                         ":5: code_rate: \"3-Apr\" is not a number",
                                         ":6: index 4: this QAM order and code rate carry at most",
                                         ":7: index 5: spectral_efficiency is 4.5, but nu 0.05 gives 3.7739",
                                         ":9: index: 6 is repeated",
                                         ":10: index: \"#REF!\"",
                                         ":11: code_rate is missing",
                                         ":12: 6 cells under a header of 5"};
  for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
    CHECK_CONTAINS(faults, expected[i]);
}

TEST(a_bad_table_is_named_with_its_cause) {
  CHECK_CONTAINS(read_table(""), "t.csv:1: no header row");
  CHECK_CONTAINS(read_table("index,qam,code_rate\n"), "no rows");
  CHECK_CONTAINS(read_table("Title\nindex,qam\n0,4\n"), "t.csv:2: code_rate: this column is missing");
  CHECK_CONTAINS(read_table("index,qam,Code rate,code_rate\n0,4,0.5,0.5\n"), "columns 3 and 4 both give it");
  CHECK_CONTAINS(read_table("index,qam,code_rate,spectral_eficiency\n0,16,0.75,2\n"), "did you mean spectral_eff");
  CHECK_CONTAINS(read_table("index,qam,code_rate,rate_x1024\n0,4,0.5,120\n"), "disagrees with code_rate");
  CHECK_CONTAINS(read_table("index,qam,code_rate,note\n0,4,0.5,\"open\n1,4,0.6\n"), "t.csv:2: a quote opens");
  CHECK_CONTAINS(read_table("PK\3\4"), "workbook");
  CHECK_CONTAINS(read_path("nr9"), "ps, nr1, nr2, nr3 or nr4");
  g_autoptr(GString) rows = g_string_new("index,qam,code_rate\n");
  for (int i = 0; i <= SL_MAX_MCS_ROWS; i++)
    g_string_append_printf(rows, "%d,4,0.5\n", i);
  CHECK_CONTAINS(read_table(rows->str), ":258: the table has more than the limit of 256 rows");
}

TEST(every_way_of_saving_a_profile_gives_the_same_taps) {
  const char *expected = read_profile("delay_ns,power_db\n0,-1.5\n1090,-12\n");
  CHECK_CONTAINS(expected, "{delay_ns: 0, power_db: -1.5},\n      {delay_ns: 1090, power_db: -12}]");
  CHECK_TEXT(read_profile("Tap;Power [dB];Delay (ns)\n1;−1,5;0\n2;-12;1090,000\n"), expected);
  CHECK_TEXT(read_profile("Delay (µs)\tPower in dB\tFading\n0\t-1,5\tRayleigh\n1,09\t-12\t\n"), expected);
  CHECK_CONTAINS(read_profile("delay_ns;power_db\n0;-1,5\n1.090;-12\n"),
                 "p.csv:3: delay_ns: 1.090 may hold a thousands");
  CHECK_CONTAINS(read_profile("delay_ns\tpower_db\n0\t-1.5\n1,090\t-12\n"), "may hold a thousands");
  CHECK_CONTAINS(read_profile("delay_ns;power_db\n0;-1,5\n1,090;-12\n"), "delay_ns: 1.09,");
  CHECK_CONTAINS(read_profile("delay_ns,power_db\n#DIV/0!,0\n10,-3\n"), "p.csv:2: delay_ns");
  CHECK_CONTAINS(read_profile("delay,power\n0,0\n"), "expected the columns delay_ns");
  CHECK_CONTAINS(read_profile("delay_ns,power_db\n-5,0\n"), "out of range");
}

TEST(the_built_in_tables_read_as_users_files) {
  CHECK_TEXT(read_path(keep(test_source_path("models/mcs/ps.csv"))), read_path("ps"));
  const SlProfile *builtin = &USER("channel: {model: tdl-d}")->channel.model->profile;
  const char *path = keep(test_source_path("models/profiles/tdl-d.csv"));
  const SlProfile *read = &USER(RESOLVED(FORMAT("channel: {model: '%s'}", path)))->channel.model->profile;
  CHECK(read->normalised && read->tap_count == builtin->tap_count);
  for (uint32_t i = 0; i < builtin->tap_count; i++) {
    const SlTap *a = &read->taps[i], *b = &builtin->taps[i];
    CHECK(a->delay == b->delay && a->power_db == b->power_db && a->line_of_sight == b->line_of_sight);
  }
}

TEST(the_resolved_file_outlives_the_table_and_identity_follows_its_contents) {
  const char *table = scratch_file("own.csv", "index,qam,code_rate,spectral_efficiency\n0,16,2/3,1.4766\n", -1);
  const char *path = scratch_file("s.yaml", "sweep: {mcs.table: [own.csv, ps]}", -1);
  const char *resolved = resolve_file(path, NULL);
  const char *identity = IDENTITY(FORMAT("mcs: {table: '%s'}", table));
  CHECK_CONTAINS(resolve_file(path, "mcs.table=own.csv"), "{name: own.csv, rows: [");
  scratch_file("own.csv", "index,qam,code_rate\n0,16,2/3\n", -1);
  CHECK(strcmp(IDENTITY(FORMAT("mcs: {table: '%s'}", table)), identity) != 0);
  g_remove(table);
  CHECK_CONTAINS(resolve_file(path, NULL), "s.yaml:1: mcs.table: \"own.csv\" is neither built in nor a file");
  CHECK_TEXT(IDENTITY(resolved), identity);
  CHECK_TEXT(POINT(0, resolved)->axis_values[0], "own.csv");
}

TEST(a_recording_is_resolved_to_its_absolute_path) {
  char npy[128 + 2 * sizeof(float)] = "\x93NUMPY\1\0\x76";
  g_snprintf(npy + 10, 119, "%-117s\n", "{'descr': '<c8', 'fortran_order': False, 'shape': (1, 1, 1, 1), }");
  memcpy(npy + 128, (const float[]){1, 0}, 2 * sizeof(float));
  scratch_file("h.npy", npy, sizeof npy);
  const char *path = scratch_file("s.yaml", "slots: 1\nantennas: {tx: 1, rx: 1}\nchannel: {model: h.npy}", -1);
  const char *resolved = resolve_file(path, NULL);
  CHECK_EQUAL(USER(resolved)->channel.model->kind, SL_CHANNEL_RECORDED);
  CHECK_CONTAINS(IDENTITY(resolved), keep(g_compute_checksum_for_data(G_CHECKSUM_SHA256, (guchar *)npy, sizeof npy)));
  CHECK_CONTAINS(resolve_file(path, "antennas.tx=2"), "s.yaml:3: channel.model: ");
}

TEST(a_report_needs_no_recording) {
  const char *text = "version: 0.1.0\nchannel: {model: {name: a.npy, file: /gone/a.npy}}\n"
                     "users: [{}, {channel.model: {name: b.npy, file: '%s'}}]\nsweep: {channel.snr_db: [1, 2]}";
  const char *path = scratch_file("s.yaml", FORMAT(text, scratch_file("b.npy", "no longer an array", -1)), -1);
  CHECK_CONTAINS(resolve_file(path, NULL), "cannot be found");
  SlScenario *scenario = sl_scenario_load_for_report(path, NULL);
  if (!CHECK(scenario))
    return;
  SlPoint *point = sl_point_new(scenario, 1);
  CHECK(point->settings.users[1].channel.model->kind == SL_CHANNEL_RECORDED && point->settings.users[1].snr_db == 2);
  CHECK_CONTAINS(keep(sl_scenario_to_yaml(scenario)), "{name: a.npy, file: \"/gone/a.npy\"}");
  sl_point_free(point);
  sl_scenario_free(scenario);
}
