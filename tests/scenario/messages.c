/* Faults, warnings and limits. */
#include <string.h>

#include "input/text.h"
#include "input/yaml.h"
#include "scenario/contents.h"
#include "scenario/support.h"

static const char *repeat(const char *part, size_t count) {
  GString *text = g_string_new(NULL);
  for (size_t i = 0; i < count; i++)
    g_string_append(text, part);
  return keep(g_string_free(text, FALSE));
}

TEST(all_faults_come_at_once_in_the_order_of_their_lines) {
  CHECK_TEXT(FAULTS("link:\n"
                    "  mapping: nr\n"
                    "  layers: 5\n"
                    "  detector: mmes\n"
                    "slots: 10\n"
                    "slots: 20\n"
                    "chanel: {}\n"
                    "harq:\n"
                    "\tprocesses: 99\n"
                    "olla: {step_db: 0,5}\n"),
             FORMAT("%s\n%s\n%s", FAULTS("link:\n  mapping: nr"), FAULTS("link:\n\n  layers: 5"),
                    "s.yaml:4: link.detector: \"mmes\" is not allowed (did you mean mmse?); allowed: map or mmse\n"
                    "s.yaml:6: the key \"slots\" is repeated (first on line 5); give it once\n"
                    "s.yaml:7: chanel: unknown key; did you mean channel?\n"
                    "s.yaml:9: this line is indented with a tab; YAML allows only spaces\n"
                    "s.yaml:9: harq.processes: \"99\" is out of range; allowed: a whole number from 1 to 32\n"
                    "s.yaml:10: step_db: 0,5 looks like a decimal comma; write 0.5, or put a space after a comma "
                    "between values"));
}

TEST(an_unknown_key_gets_a_suggestion) {
  CHECK_CONTAINS(FAULTS("channel: {doppler: 5}"), "did you mean channel.doppler_hz?");
  CHECK_CONTAINS(FAULTS("channel: {snr-db: 5}"), "did you mean channel.snr_db?");
  CHECK_CONTAINS(FAULTS("snr_db: 5"), "did you mean channel.snr_db?");
  CHECK_CONTAINS(FAULTS("channel: {layers: 2}"), "did you mean link.layers?");
  CHECK_CONTAINS(FAULTS("sweep: {sr.snr_db: [5]}"), "did you mean srs.snr_db?");
  CHECK_CONTAINS(FAULTS("sweeps: {}"), "did you mean sweep?");
  CHECK_CONTAINS(FAULTS("antennas: {polarisation: 2}"), "allowed here: tx, rx, codebook.n1 or codebook.n2");
  CHECK_CONTAINS(FAULTS("antennas: {tx:2}"), "space after the colon");
  CHECK_CONTAINS(FAULTS("mcs: nr2"), "allowed: a mapping of table, index");
}

TEST(nothing_distant_is_suggested) {
  static const char *const texts[] = {"cqi: {bits: 4}",
                                      "link: {precoder_bits: 4}",
                                      "link: {rank: 2}",
                                      "cqi: {levels: 2}",
                                      "harq: {mode: async}",
                                      "channel: {height: 3}",
                                      "antennas: {nt: 4}",
                                      "link: {precoder: slnr}",
                                      "link: {receiver: linear-zf}",
                                      "channel: {model: tdl-a.csv}",
                                      "channel.snr_timetable: {time: 1, snr_db: 2}"};
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
    CHECK_CONTAINS(FAULTS(texts[i]), "allowed");
    CHECK_TEXT(strstr(FAULTS(texts[i]), "did you mean") ? FAULTS(texts[i]) : "", "");
  }
  CHECK_CONTAINS(FAULTS("harq: {combining: incr}"), "did you mean incremental?");
  CHECK_CONTAINS(FAULTS("doppler: 3"), "did you mean channel.doppler_hz?");
  CHECK_CONTAINS(FAULTS("link: {precoder_subcarier: 3}"), "did you mean link.precoder_subcarriers?");
}

TEST(a_decimal_comma_is_never_misread) {
  CHECK_CONTAINS(FAULTS("mcs:\n  nu: 0,05"), "s.yaml:2: mcs.nu: \"0,05\" has a comma");
  CHECK_CONTAINS(FAULTS("slots: 1,000"), "has a comma");
  CHECK_EQUAL(sl_scenario_point_count(LOAD("sweep: {channel.snr_db: [0,5,10, 15], slots: [10,20,\n  30,40]}")), 16);
}

TEST(a_file_that_is_no_scenario_is_named) {
  CHECK_CONTAINS(FAULTS("slots:1"), "is not a scenario");
  CHECK_CONTAINS(resolve_file("no/such.yaml", NULL), "no/such.yaml: cannot be read");
  CHECK_CONTAINS(resolve_file(scratch_file("binary.yaml", "ab\0\0\0", 5), NULL), "is not text");
}

TEST(a_contradiction_is_named_once_where_it_was_written) {
  const char *fault = FAULTS("schemes:\n- name: A\n- name: B\n  link: {mapping: nr}\nsweep: {slots: [1, 2, 3]}");
  CHECK_CONTAINS(fault, "s.yaml:4: link.mapping: ");
  CHECK_CONTAINS(fault, "(first at scheme B, slots 1)");
  CHECK_EQUAL(count_lines(fault), 1);
  CHECK_CONTAINS(FAULTS("users:\n- {}\n- {link.layers: 8}\n- {link.mapping: nr}"), "s.yaml:3: link.layers: ");
  CHECK_CONTAINS(FAULTS("users:\n- {}\n- {link.layers: 8}\n- {link.mapping: nr}"), "s.yaml:4: link.mapping: ");
  CHECK_CONTAINS(FAULTS("\nmcs: {index: 28}"), "s.yaml:2: mcs.index: ");
  CHECK_CONTAINS(FAULTS("\nmcs: {qam: 64, code_rate: 0.5, nu: 0.1}"), "s.yaml:2: mcs.code_rate: shaped 64-QAM needs");
  CHECK_CONTAINS(FAULTS("\ncarrier: {data_symbols: 13, dmrs_symbols: 2}"), "s.yaml:2: carrier.d");
  CHECK_CONTAINS(FAULTS("\nnetwork: {layout: umi}"), "s.yaml:2: network.layout: needs network.sites");
}

TEST(a_refused_value_causes_no_further_faults) {
  CHECK_EQUAL(count_lines(FAULTS("antennas: {tx: 8x, rx: 8}\nlink: {layers: 8}")), 1);
  CHECK_EQUAL(count_lines(FAULTS("link: {reciever: linear, mapping: nr}")), 1);
  CHECK_EQUAL(count_lines(FAULTS("mcs: {qam: 32, code_rate: 0.5}")), 1);
  CHECK_EQUAL(count_lines(FAULTS("network: {sites: 3, layout: umi}")), 1);
}

static const char *keys_blamed(const char *faults) {
  g_autoptr(GRegex) line = g_regex_new("(?m)^s.yaml:[0-9]+: ([^:]*):.*\\n?", 0, 0, NULL);
  return keep(g_strchomp(g_regex_replace(line, faults, -1, 0, "\\1 ", 0, NULL)));
}

TEST(a_contradiction_does_not_wait_for_an_unrelated_fault) {
  static const char *const cases[][2] = {
      {"carrier.prbs: 999\nmcs.index: 40", "carrier.prbs mcs.index"},
      {"carrier.prbs: 999\nmcs: {qam: 64, code_rate: 0.5, nu: 0.1}", "carrier.prbs mcs.code_rate"},
      {"carrier:\n  prbs: 0\n  data_symbols: 13\n  dmrs_symbols: 2", "carrier.prbs carrier.dmrs_symbols"},
      {"antennas.tx: 0\ncarrier.dmrs_symbols: 0\nlink.estimation: ls", "antennas.tx link.estimation"},
      {"schemes:\n- {name: A, antennas.tx: 99}\n- {name: B, link.layers: 8}", "antennas.tx link.layers"},
      {"users:\n- {link.receiver: zf}\n- {link.mapping: nr}", "link.receiver link.mapping"},
      {"sweep:\n  link:\n  - decoder_iterations: 0\n    layers: 8", "link.decoder_iterations link.layers"},
      {"antennas.tx: 0\nlink.layers: 8\nsweep: {antennas.tx: [2]}", "antennas.tx link.layers"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    CHECK_TEXT(keys_blamed(FAULTS(cases[i][0])), cases[i][1]);
}

TEST(no_contradiction_hides_an_independent_one) {
  static const char *const cases[][2] = {
      {"users:\n- link.layers: 8\n  link.mapping: nr\n  mcs.index: 40", "link.layers link.mapping mcs.index"},
      {"users:\n- link.layers: 8\ncarrier: {data_symbols: 13, dmrs_symbols: 2}", "link.layers carrier.dmrs_symbols"},
      {"link.layers: 8\nlink.receiver: sphere\nlink.fidelity: abstract", "link.layers link.receiver"},
      {"traffic: {model: cbr, packet_bytes: 1, rate_mbps: 1e5}\nmcs.nu: 0.1\nnetwork: {sites: 1, bit_true_cell: 3}",
       "traffic.rate_mbps mcs.qam network.bit_true_cell"},
      {"users: [{mcs.nu: 0.1}, {}]\nnetwork.layout: umi", "mcs.qam network.layout"},
      {"link.layers: 8\nusers: 2\nscheduler.access: slnr", "link.layers"},
      {"link: {fidelity: abstract, receiver: sphere, mapping: nr}", "link.receiver"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    CHECK_TEXT(keys_blamed(FAULTS(cases[i][0])), cases[i][1]);
  CHECK_EQUAL(count_lines(FAULTS(FORMAT("users:\n%s", repeat("- link.layers: 8\n", 20)))), 20);
}

TEST(a_faulty_value_that_an_override_replaces_is_no_fault) {
  static const char *const cases[][3] = {
      {"mcs: {table: gone.csv}", "mcs.table=nr2", ""},
      {"mcs: {table: gone.csv}", "mcs={qam: 4, code_rate: 0.5}", ""},
      {"channel: {model: gone.npy}", "sweep.channel.model=[awgn, tdl-b]", ""},
      {"channel: {model: gone.npy}", "sweep.channel=[{model: awgn}, {model: tdl-b}]", ""},
      {"schemes: [{name: A, mcs.table: gone.csv}]", "mcs.table=nr2", "schemes: [{name: A, mcs.table: ps}]"},
      {"schemes: [{slots: 0, what: 1}]", "schemes={name: A}", ""},
      {"sweep: {mcs.table: [gone.csv, ps]}", "mcs.table=nr2", ""},
      {"sweep: {mcs: [{table: gone.csv, index: 1}]}", "mcs.table=nr2", "sweep: {mcs: [{index: 1}]}"},
      {"sweep: {slots: {from: 1, to: 5, step: 0}}", "slots=3", ""},
      {"sweep: {slots: {from: -500, to: 5, step: 1}}", "sweep.slots=[3]", ""},
      {"sweep: {slots: []}", "sweep.slots=", ""},
      {"sweep: {what: [1], slots: [0]}", "sweep={}", ""},
      {"users: [{mcs.table: gone.csv}]", "users=2", ""},
      {"name: a/b", "name=c", ""},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    CHECK(*FAULTS(cases[i][0]));
    CHECK_TEXT(RESOLVED(cases[i][0], cases[i][1]), RESOLVED(cases[i][2], cases[i][1]));
  }
  CHECK_EQUAL(POINT(0, "", "slots=0", "slots=4")->settings.slots, 4);
}

TEST(a_faulty_value_that_still_applies_is_one) {
  CHECK_CONTAINS(FAULTS("users: [{mcs.table: gone.csv}]", "mcs.table=nr2"), "gone.csv");
  CHECK_CONTAINS(FAULTS("slots: 0", "sweep.slots=[1]", "sweep.slots="), "s.yaml:1: slots");
  CHECK_CONTAINS(FAULTS("mcs.table: gone.csv", "sweep.mcs=[{table: ps}, {index: 3}]"), "gone.csv");
  CHECK_CONTAINS(FAULTS("sweep: {link: [{layers: 1, precodr: svd}]}", "link.layers=2"), "precodr");
  CHECK_CONTAINS(FAULTS("schemes: {name: A, antenas.tx: 8}\nlink.layers: 8", "schemes=[]"), "s.yaml:2: link.layers");
  CHECK_CONTAINS(FAULTS("sweep.network: []\nnetwork.layout: umi", "sweep={}"), "needs network.sites");
  const char *table = scratch_file("bad.csv", "index,qam,code_rate\n0,32,0.5\n", -1);
  CHECK_CONTAINS(FAULTS(FORMAT("mcs.table: &t '%s'\nusers: [{mcs.table: *t}]", table), "mcs.table=ps"),
                 "bad.csv:2: qam");
}

TEST(a_setting_without_effect_at_any_point_gets_a_warning) {
  CHECK_CONTAINS(WARNINGS("channel:\n  model: awgn\n  delay_spread_ns: 30"),
                 "s.yaml:3: channel.delay_spread_ns: has no effect");
  CHECK_EQUAL(count_lines(WARNINGS("channel.model: awgn\nsweep:\n  channel.delay_spread_ns:\n  - 10\n  - 20")), 1);
  CHECK_CONTAINS(WARNINGS("channel: {model: tdla30}", "channel.delay_spread_ns=5"), "has no effect");
  CHECK_CONTAINS(WARNINGS("channel: {model: rayleigh, delay_spread_ns: 5}"), "has no effect");
  CHECK_CONTAINS(WARNINGS("network: {sites: 1}\nchannel: {snr_db: 5}"), "path loss sets the SNR");
  CHECK_CONTAINS(WARNINGS("mcs: {index: 3}\nolla: {step_db: 1}"), "olla.step_db: has no effect");
  CHECK_CONTAINS(WARNINGS("mcs: {table: nr2}\nlink: {matcher: ess}"), "without a shaped MCS");
  CHECK_CONTAINS(WARNINGS("users: [{traffic.rate_mbps: 3}]"), "without cbr or ftp");
  CHECK_CONTAINS(WARNINGS("users: [{channel.snr_db: 3}]\nsweep: {channel.snr_db: [1, 2]}"), "every user has their own");
  CHECK_CONTAINS(WARNINGS("schemes: {name: A, slots: 3}\nsweep: {slots: [1, 2]}"), "the sweep replaces it");
}

TEST(a_setting_with_an_effect_somewhere_gets_none) {
  CHECK_TEXT(WARNINGS("channel: {delay_spread_ns: 100}\nsweep: {channel.model: [awgn, tdl-c]}"), "");
  CHECK_TEXT(WARNINGS("channel: {snr_db: 3}\nsweep: {channel.snr_db: [1, 2]}"), "");
  CHECK_TEXT(WARNINGS("olla: {step_db: 1}\nusers: [{mcs.index: 3}, {}]"), "");
  const char *resolved = RESOLVED("channel: {model: awgn, delay_spread_ns: 30}");
  CHECK_TEXT(WARNINGS(resolved), "");
  CHECK_CONTAINS(WARNINGS(resolved, "channel.doppler_hz=3"), "has no effect");
  CHECK_CONTAINS(WARNINGS("version: 0.0.0"), "results may differ");
}

TEST(input_past_a_limit_is_refused) {
  CHECK_CONTAINS(FAULTS(repeat("# sixteen bytes\n", SL_MAX_FILE_BYTES / 16 + 1)), "limit of 4 MiB");
  CHECK_CONTAINS(FAULTS(repeat("[", 100000)), "limit of 32 levels");
  CHECK_CONTAINS(FAULTS(FORMAT("x-a: &a %s%s\nx-b: [[[*a]]]", repeat("[", 30), repeat("]", 30))), "limit of 32 levels");
  CHECK_CONTAINS(FAULTS(FORMAT("name: %s", repeat("a", SL_MAX_SCALAR_BYTES + 1))), "limit of 4096 bytes");
  g_autoptr(GString) laughs = g_string_new("x-0: &0 ha\n");
  for (int i = 1; i < 12; i++)
    g_string_append_printf(laughs, "x-%d: &%d [%s]\n", i, i, repeat(FORMAT("*%d, ", i - 1), 10));
  CHECK_CONTAINS(FAULTS(laughs->str), "s.yaml:7: more than the limit of 300000 values");
  CHECK_CONTAINS(FAULTS("sweep: {channel.snr_db: {from: 0, to: 1, step: 1e-300}}"), "limit of 100000 points");
  CHECK_CONTAINS(FAULTS("sweep: {slots: &r {from: 1, to: 50, step: 1}, drops: *r, seed: *r}"), "125000 points");
  CHECK_CONTAINS(FAULTS("users: 2001"), "from 1 to 2000");
  CHECK_CONTAINS(FAULTS("users: [{count: 2000}, {}]"), "too many users");
  CHECK_CONTAINS(FAULTS(FORMAT("users: [%s]\nsweep: {seed: {from: 0, to: 1000, step: 1}}", repeat("{}, ", 2000))),
                 "limit of 2000000 entries");
  const char *many = FAULTS("sweep: {mcs.index: {from: 100, to: 9000, step: 1}}");
  CHECK_EQUAL(count_lines(many), SL_MAX_FAULTS + 1);
}

TEST(ten_thousand_points_load) {
  const SlScenario *scenario = LOAD("sweep: {seed: &r {from: 1, to: 100, step: 1}, channel.snr_db: *r}");
  CHECK_EQUAL(sl_scenario_point_count(scenario), 10000);
  CHECK_TEXT(keep(sl_point_identity(point_of(scenario, 9998))), "seed: 100\nchannel.snr_db: 99\n");
}
