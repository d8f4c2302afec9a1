/* Tables, profiles and recordings that a scenario names. */
#include <glib/gstdio.h>
#include <string.h>

#include "scenario/support.h"

TEST(a_built_in_profile_reads_as_a_users_file) {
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

TEST(a_tables_warnings_are_the_scenarios) {
  const char *table = scratch_file("own.csv", "index,qam,code_rate,snr_db\n0,16,2/3,7\n", -1);
  const char *text = FORMAT("mcs: {table: '%s'}", table);
  CHECK_TEXT(WARNINGS(text), FORMAT("%s:1: ignored the column \"snr_db\"", table));
  CHECK_TEXT(WARNINGS(RESOLVED(text)), "");
  CHECK_TEXT(WARNINGS(text, "mcs.table=ps"), "");
  CHECK_CONTAINS(WARNINGS(FORMAT("%s\nusers: [{}, {%s}]", text, text), "mcs.table=ps"), "ignored the column");
}
