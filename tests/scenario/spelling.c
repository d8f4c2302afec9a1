/* Scenarios as people write and save them. */
#include "scenario/support.h"

TEST(every_encoding_and_line_end_gives_the_same_scenario) {
  static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "WINDOWS-1252"};
  static const char *const line_ends[] = {"\n", "\r\n", "\r"};
  const char *expected = RESOLVED("name: Größe €\nchannel: {snr_db: -3}");
  CHECK_CONTAINS(expected, "name: \"Größe €\"");
  for (size_t e = 0; e < G_N_ELEMENTS(encodings); e++)
    for (size_t l = 0; l < G_N_ELEMENTS(line_ends); l++) {
      const char *end = line_ends[l];
      const char *text = FORMAT("# “Étude”%sname: Größe €%schannel:%s  snr_db: –3%s", end, end, end, end);
      if (e != 3)
        CHECK_TEXT(resolve_file(encoded_file("s.yaml", text, encodings[e]), NULL), expected);
      if (e != 4)
        CHECK_TEXT(resolve_file(encoded_file("s.yaml", FORMAT("\uFEFF%s", text), encodings[e]), NULL), expected);
    }
  CHECK_CONTAINS(resolve_file(encoded_file("s.yaml", "\uFEFFseed: 1\r\n\r\nslots: 0\r\n", "UTF-16LE"), NULL),
                 ":3: slots");
}

TEST(every_spelling_of_a_value_gives_the_same_scenario) {
  static const char *const pairs[][2] = {
      {"slots: '2000'", "slots: 2000"},
      {"slots: 2e3", "slots: 2000"},
      {"slots: 2_000", "slots: 2000"},
      {"slots: +020.0", "slots: 20"},
      {"slots: ２０", "slots: 20"},
      {"```yaml\nslots: 20\n```", "slots: 20"},
      {"slots: !!int 20", "slots: 20"},
      {"seed: 1E3", "seed: 1000"},
      {"seed: 0xff", "seed: 255"},
      {"output: {timeseries: No}", "output: {timeseries: false}"},
      {"output: {timeseries: 'OFF'}", "output: {timeseries: false}"},
      {"output: {timeseries: True}", ""},
      {"LINK: {Precoder: UCD, receiver: Hard_SIC}", "link: {precoder: ucd, receiver: hard-sic}"},
      {"link: {layers: Adaptive}", "link.layers: adaptive"},
      {"channel: {model: TDL-B}", "channel: {model: tdl-b}"},
      {"channel: {model: tdl_b}", "channel: {model: tdl-b}"},
      {"channel: {model: TDLB}", "channel: {model: tdl-b}"},
      {"channel: {model: TDL-A30}", "channel: {model: tdla30}"},
      {"channel: {snr_db: −2.5 dB}", "channel: {snr_db: -2.5}"},
      {"channel: {snr_db: -0.0}", "channel: {snr_db: 0}"},
      {"olla: {target_bler: 1%}", "olla: {target_bler: .01}"},
      {"mcs: {qam: 64QAM, code_rate: 3/4}", "mcs: {qam: 64, code_rate: 0.75}"},
      {"mcs: {qam: 256-qam, code_rate: 948 / 1024}", "mcs: {qam: 256, code_rate: 0.92578125}"},
      {"mcs: {qam: QPSK, code_rate: 92.58%}", "mcs: {qam: 4, code_rate: 0.9258}"},
      {"sweep: {slots: 5}", "sweep: {slots: [5]}"},
      {"schemes: {name: A}", "schemes: [{name: A}]"},
      {"users: {count: 2}", "users: [{count: 2}]"},
      {"channel.snr_timetable: {slot: 1, snr_db: 2}", "channel.snr_timetable: [{slot: 1, snr_db: 2}]"},
      {"%YAML 1.1\n---\nslots: 5\n...\n---\n", "slots: 5"},
      {"link:\n  # layers: 2\nsweep:\nschemes:\n", ""},
      {"slots:\t5\t# five\n\t\n\t# done\n", "slots: 5"},
      {"{\n\t\"slots\": 5\n}", "slots: 5"},
      {"link:\n\u00A0\u00A0layers:\u00A02\u00A0", "link: {layers: 2}"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
    CHECK_TEXT(RESOLVED(pairs[i][0]), RESOLVED(pairs[i][1]));
}

TEST(own_keys_beat_merged_ones_and_earlier_sources_beat_later) {
  CHECK_TEXT(RESOLVED("x-a: &a {layers: 1, precoder: svd}\nx-b: &b {precoder: gmd, detector: mmse}\n"
                      "link: {layers: 2, <<: [*a, *b]}\nschemes: [&s {name: A, slots: &n 7}, {<<: *s, name: B}]\n"
                      "drops: *n"),
             RESOLVED("link: {layers: 2, precoder: svd, detector: mmse}\n"
                      "schemes: [{name: A, slots: 7}, {name: B, slots: 7}]\ndrops: 7"));
}
