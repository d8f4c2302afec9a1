/* Schemes, sweeps, users and overrides, and the order in which they apply. */
#include <string.h>

#include "scenario/support.h"

/* Each point as "scheme value value;". */
static const char *list_points(const SlScenario *scenario) {
  GString *list = g_string_new(NULL);
  for (size_t i = 0; i < sl_scenario_point_count(scenario); i++) {
    const SlPoint *point = point_of(scenario, i);
    g_string_append(list, point->scheme);
    for (char **value = point->axis_values; *value; value++)
      g_string_append_printf(list, " %s", *value);
    g_string_append_c(list, ';');
  }
  return keep(g_string_free(list, FALSE));
}

static const char *range_values(const char *range) {
  const char *resolved = RESOLVED(FORMAT("sweep: {channel.snr_db: {%s}}", range));
  return strstr(resolved, "channel.snr_db: ") ? strstr(resolved, "channel.snr_db: ") + strlen("channel.snr_db: ") : "";
}

static const char study[] = "schemes: [{name: A}, {name: B, link: {precoder: ucd}}]\n"
                            "sweep: {srs.period_slots: [2, 20], channel.snr_db: [5, 10]}\n";

TEST(points_run_scheme_by_scheme_with_the_last_axis_fastest) {
  CHECK_TEXT(list_points(LOAD(study)), "A 2 5;A 2 10;A 20 5;A 20 10;B 2 5;B 2 10;B 20 5;B 20 10;");
  CHECK_TEXT(sl_scenario_axes(LOAD(study))[1], "channel.snr_db");
  CHECK_TEXT(keep(sl_point_identity(POINT(6, study))), "srs.period_slots: 20\nchannel.snr_db: 5\nlink.precoder: ucd\n");
}

TEST(a_range_includes_its_end_and_prints_plainly) {
  CHECK_TEXT(range_values("from: 0, to: 1, step: 0.1"), "[0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]\n");
  CHECK_TEXT(range_values("from: -0.3, to: 0.3, step: 0.1"), "[-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]\n");
  CHECK_TEXT(range_values("from: 20.1, to: 20.4, step: 0.1"), "[20.1, 20.2, 20.3, 20.4]\n");
  CHECK_TEXT(range_values("from: 10, to: 0, step: -4"), "[10, 6, 2]\n");
  CHECK_TEXT(range_values("from: 3, to: 3, step: 1"), "[3]\n");
  CHECK_CONTAINS(FAULTS("sweep: {slots: {from: 1, to: 5, step: 0}}"), "slots: a step of 0 never leads from 1 to 5");
  CHECK_CONTAINS(FAULTS("sweep: {slots: {from: 1, to: 5, step: -1}}"), "never leads");
  CHECK_CONTAINS(FAULTS("sweep: {slots: {from: 1, to: .inf, step: 1}}"), "not a finite number");
  CHECK_CONTAINS(FAULTS("sweep: {slots: {from: 1, to: 5, step: 0.5}}"), "\"1.5\" is not a whole number");
  CHECK_CONTAINS(FAULTS("sweep: {slots: {from: 1, to: 5}}"), "step is missing");
}

TEST(any_key_and_whole_sections_can_be_swept) {
  CHECK_TEXT(list_points(LOAD("sweep: {channel: {model: [TDLA, awgn]}, output.timeseries: no}")),
             "default tdl-a false;default awgn false;");
  const SlScenario *sections = LOAD("sweep: {mcs: [{index: 3}, {code_rate: 3/4, qam: 16QAM}]}");
  CHECK_TEXT(list_points(sections), "default {index: 3};default {qam: 16, code_rate: 0.75};");
  CHECK_EQUAL(point_of(sections, 1)->settings.users->mcs.table->rows[0].qm, 4);
  CHECK_EQUAL(POINT(1, "sweep: {users: [2, [{count: 3}, {antennas.rx: 1}]]}")->settings.user_count, 4);
}

TEST(repeats_are_refused) {
  CHECK_CONTAINS(FAULTS("schemes:\n- name: A\n- name: A"), "s.yaml:3: schemes.name: \"A\" is repeated");
  CHECK_CONTAINS(FAULTS("schemes: [{link: {layers: 1}}]"), "needs a name");
  CHECK_CONTAINS(FAULTS("sweep: {channel.snr_db: [10, 1e1]}"), "\"10\" is repeated");
  CHECK_CONTAINS(FAULTS("sweep: {channel.snr_db: [1], channel: {snr_db: [2]}}"), "swept twice");
  CHECK_CONTAINS(FAULTS("sweep: {antennas.tx: [8], antennas: [{tx: 4}]}"), "antennas.tx: is repeated");
  CHECK_CONTAINS(FAULTS("link.layers: 1\nlink: {layers: 2}"), "s.yaml:2: link.layers: is repeated (first on line 1)");
  CHECK_CONTAINS(FAULTS("sweep: {slots: []}"), "no values");
}

TEST(an_override_beats_the_file_the_schemes_and_the_sweep) {
  CHECK_EQUAL(POINT(0, "slots: 5", "slots=6", "slots=7")->settings.slots, 7);
  CHECK_TEXT(list_points(LOAD(study, "srs.period_slots=80")), "A 5;A 10;B 5;B 10;");
  CHECK_EQUAL(POINT(3, study, "srs.period_slots=80")->settings.srs.period_slots, 80);
  CHECK_CONTAINS(keep(sl_point_identity(POINT(7, study, "link.precoder=gmd"))), "link.precoder: gmd");
  CHECK_CONTAINS(WARNINGS(study, "link.precoder=gmd"), "link.precoder: also replaces what the schemes set");
  CHECK_TEXT(IDENTITY("link: {layers: 2}", "link={precoder: svd}"), "link.layers: 2\nlink.precoder: svd\n");
}

TEST(an_override_can_change_the_schemes_and_the_sweep) {
  CHECK_TEXT(list_points(LOAD(study, "schemes={name: C}", "sweep.srs.period_slots=[4]")), "C 4 5;C 4 10;");
  CHECK_TEXT(list_points(LOAD(study, "schemes=[]", "sweep={seed: [1,2]}")), "default 1;default 2;");
  CHECK_TEXT(list_points(LOAD(study, "sweep.channel.snr_db=", "sweep.srs.period_slots=", "sweep.drops=3")), "A 3;B 3;");
  CHECK_TEXT(list_points(LOAD("sweep: {mcs.index: [1, 2]}", "mcs.code_rate=0.5", "sweep.mcs.qam=[4]")), "default 4;");
}

TEST(a_bad_override_is_named) {
  CHECK_CONTAINS(FAULTS("", "slots"), "--set: \"slots\" is not KEY=VALUE");
  CHECK_CONTAINS(FAULTS("", "srs.period=2"),
                 "--set \"srs.period=2\": srs.period: unknown key; did you mean srs.period_");
  CHECK_CONTAINS(FAULTS("", "channel.snr_db=[1, 2]"), "under sweep");
  CHECK_CONTAINS(FAULTS("", "slots=[1"), "not valid YAML");
  CHECK_CONTAINS(FAULTS("", "slots="), "has no value");
}

TEST(the_two_forms_of_an_mcs_replace_each_other) {
  const char *fixed = "mcs: {qam: 64, code_rate: 0.9258, nu: 0.05}\n";
  const SlMcsSettings *mcs = &USER(fixed)->mcs;
  CHECK(mcs->table->count == 1 && mcs->index == (int32_t)mcs->table->rows[0].index);
  CHECK(mcs->table->rows[0].qm == 6 && mcs->table->rows[0].code_rate == 0.9258 && mcs->table->rows[0].nu == 0.05);
  CHECK_TEXT(IDENTITY(fixed, "mcs.index=3"), "mcs.index: 3\n");
  CHECK_TEXT(IDENTITY(FORMAT("%sschemes: {name: A, mcs: {table: nr2}}", fixed)), "mcs.table: nr2\n");
  CHECK_TEXT(IDENTITY(FORMAT("%ssweep: {mcs.nu: [0.1]}", fixed)), "mcs.qam: 64\nmcs.code_rate: 0.9258\nmcs.nu: 0.1\n");
  CHECK_TEXT(IDENTITY("mcs: {table: nr1, index: 2}", "mcs.qam=16", "mcs.code_rate=0.5"),
             "mcs.qam: 16\nmcs.code_rate: 0.5\n");
  CHECK_CONTAINS(FAULTS("mcs: {index: 2, qam: 16, code_rate: 0.5}"), "mcs.qam: cannot go with mcs.index");
  CHECK_CONTAINS(FAULTS("", "mcs.index=2", "mcs.qam=16"), "cannot go with");
  CHECK_CONTAINS(FAULTS("sweep: {mcs.index: [2], mcs.nu: [0]}"), "cannot go with");
  CHECK_CONTAINS(FAULTS("mcs: {nu: 0.1}"), "needs both qam and code_rate");
  CHECK_CONTAINS(FAULTS("mcs: {qam: 16}"), "needs both qam and code_rate");
}

TEST(users_keep_their_own_settings_at_every_point) {
  const char *text = "users: [{count: 2, antennas: {rx: 2}}, {channel.snr_db: 3, mcs: {qam: 4, code_rate: 0.5}}]\n"
                     "sweep: {channel.snr_db: [10, 20]}";
  const SlSettings *settings = &POINT(1, text)->settings;
  if (!CHECK_EQUAL(settings->user_count, 3))
    return;
  CHECK(settings->users[1].snr_db == 20 && settings->users[1].link.layers == 2);
  CHECK(settings->users[2].snr_db == 3 && settings->users[2].link.layers == 4);
  CHECK(settings->users[0].mcs.table->count == 28 && settings->users[2].mcs.table->count == 1);
  CHECK_CONTAINS(FAULTS("users: [{antennas: {tx: 2}}]"), "antennas.tx: is the same for all users");
  CHECK_CONTAINS(FAULTS("users: []"), "has no users");
}

TEST(identity_holds_what_decides_a_drop_however_it_was_written) {
  CHECK_TEXT(IDENTITY("name: other\ndrops: 99\nstop: {block_errors: 5}\noutput: {timeseries: no}"), "");
  CHECK_TEXT(IDENTITY("users: [{channel.snr_db: 3}, {channel: {snr_db: 3.0}}]"), "users: 2\nchannel.snr_db: 3\n");
  CHECK_TEXT(IDENTITY("users: [{}, {count: 2, link.layers: 1}, {antennas.rx: 1}]"),
             "users: 4\nusers[1-2].link.layers: 1\nusers[3].antennas.rx: 1\n");
  CHECK_TEXT(IDENTITY("link: {receiver: linear, mapping: lc}"), "link.receiver: linear\nlink.mapping: lc\n");
  CHECK_TEXT(IDENTITY("link: {receiver: linear, mapping: nr}"), "link.receiver: linear\n");
}

TEST(dependent_defaults_survive_the_resolved_file) {
  CHECK_CONTAINS(RESOLVED("antennas: {rx: 2}"), "  layers: 2\n");
  const char *resolved =
      RESOLVED("schemes: [{name: A}, {name: B, link.receiver: linear}]\nsweep: {antennas.rx: [1, 8]}");
  CHECK_CONTAINS(resolved, "  mapping: auto\n");
  CHECK(POINT(0, resolved)->settings.users->link.layers == 1 && POINT(3, resolved)->settings.users->link.layers == 4);
  CHECK_EQUAL(POINT(1, resolved)->settings.users->link.mapping, SL_MAPPING_LC);
  CHECK_EQUAL(POINT(2, resolved)->settings.users->link.mapping, SL_MAPPING_NR);
}

TEST(names_stay_text_in_the_resolved_file) {
  const char *text = "schemes: [{name: '=\"a\", `b` <c> \\ #d: e'}, {name: 'null'}, {name: 007}, {name: ' x '}]";
  CHECK_TEXT(list_points(LOAD(RESOLVED(text))), "=\"a\", `b` <c> \\ #d: e;null;007; x ;");
}
