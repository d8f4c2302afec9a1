#include "coding/dlsch.h"

#include <string.h>

#include "base/error.h"
#include "support/test.h"

/* Calls `check` with the cells of each row after the header, and returns the number of rows. */
static size_t each_row(const char *name, void (*check)(char **cells)) {
  g_autofree char *path = test_source_path(name);
  g_autofree char *text = NULL;
  if (!CHECK(g_file_get_contents(path, &text, NULL, NULL)))
    return 0;
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
  for (char **line = lines + 1; *line; line++) {
    g_auto(GStrv) cells = g_strsplit(g_strchomp(*line), ",", -1);
    check(cells);
  }
  return g_strv_length(lines) - 1;
}

static uint32_t whole(const char *cell) {
  return (uint32_t)g_ascii_strtoull(cell, NULL, 10);
}

static double rate(const char *cell) {
  return g_ascii_strtod(cell, NULL) / 1024;
}

static void check_tbs(char **cells) {
  const SlTbsParameters grant = {.prbs = whole(cells[0]),
                                 .symbols = whole(cells[1]),
                                 .dmrs_res = whole(cells[2]),
                                 .overhead_res = whole(cells[3]),
                                 .qm = whole(cells[4]),
                                 .code_rate = rate(cells[5]),
                                 .layers = whole(cells[6])};
  CHECK_EQUAL(sl_dlsch_tbs(&grant), whole(cells[7]));
}

TEST(transport_block_sizes_match_the_vectors) {
  CHECK_EQUAL(each_row("tests/data/tbs.csv", check_tbs), 150);
}

TEST(a_tie_in_the_size_rule_rounds_up) {
  const SlTbsParameters grant = {
      .prbs = 32, .symbols = 10, .dmrs_res = 24, .qm = 4, .layers = 1, .code_rate = 434.0 / 1024};
  CHECK_EQUAL(sl_dlsch_tbs(&grant), 5248);
}

TEST(every_transport_block_size_divides_into_codeblocks) {
  SlRandom random = test_random(1);
  for (int trial = 0; trial < 20000; trial++) {
    const SlTbsParameters grant = {.prbs = 1 + sl_random_u64(&random) % 273,
                                   .symbols = 1 + sl_random_u64(&random) % 14,
                                   .qm = 2 + 2 * (sl_random_u64(&random) % 5),
                                   .layers = 1 + sl_random_u64(&random) % 8,
                                   .code_rate = sl_random_uniform(&random)};
    SlSegmentation segmentation;
    CHECK(sl_dlsch_segment(sl_dlsch_tbs(&grant), grant.code_rate, &segmentation));
  }
}

static void check_encoding(char **cells) {
  const uint32_t payload_bits = whole(cells[1]);
  const SlDlschTransmission sent = {rate(cells[2]), whole(cells[3]), whole(cells[4]), whole(cells[5]), whole(cells[6])};
  SlSegmentation segmentation;
  CHECK(sl_dlsch_segment(payload_bits, sent.code_rate, &segmentation));
  const SlLdpcCode code = segmentation.code;
  CHECK_EQUAL(code.graph, whole(cells[7]));
  CHECK_EQUAL(code.zc, whole(cells[8]));
  CHECK_EQUAL(segmentation.codeblocks, whole(cells[9]));
  CHECK_EQUAL((code.graph == SL_BASE_GRAPH_1 ? 22 : 10) * code.zc - code.systematic_bits, whole(cells[10]));

  uint8_t *payload = g_malloc(payload_bits);
  uint8_t *coded = g_malloc0(sent.coded_bits);
  for (uint32_t i = 0, state = whole(cells[0]); i < payload_bits; i++) {
    if (i % 8 == 0)
      state = 1664525 * state + 1013904223;
    payload[i] = state >> (31 - i % 8) & 1;
  }
  CHECK(sl_dlsch_encode(payload, payload_bits, &sent, coded, NULL));
  for (uint32_t i = 0; i < sent.coded_bits; i++)
    coded[i] += '0';
  g_autofree char *digest = g_compute_checksum_for_data(G_CHECKSUM_SHA256, coded, sent.coded_bits);
  CHECK(g_str_equal(digest, cells[12]));
  g_free(payload);
  g_free(coded);
}

TEST(the_transmit_chain_matches_the_vectors) {
  CHECK_EQUAL(each_row("tests/data/dlsch.csv", check_encoding), 60);
}

TEST(sizes_that_cannot_work_are_refused_with_the_cause) {
  static const struct {
    uint32_t payload_bits;
    SlDlschTransmission transmission;
    const char *cause;
  } cases[] = {
      {24, {0, 2, 1, 48, 0}, "code rate"},
      {24, {NAN, 2, 1, 48, 0}, "code rate"},
      {24, {0.5, 3, 1, 48, 0}, "Qm must be"},
      {24, {0.5, 0, 1, 48, 0}, "Qm must be"},
      {24, {0.5, 2, 0, 48, 0}, "1 to 8 layers"},
      {24, {0.5, 2, 1, 48, 4}, "redundancy version"},
      {24, {0.5, 6, 3, 48, 0}, "not a multiple of layers * Qm = 18"},
      {0, {0.5, 2, 1, 48, 0}, "payload must have"},
      {8457, {0.5, 2, 1, 48, 0}, "do not divide evenly into 2 codeblocks"},
      {8456, {0.5, 2, 1, 2, 0}, "at least 4 are needed"},
  };
  static const uint8_t payload[8457];
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    uint8_t coded[48];
    g_autoptr(GError) error = NULL;
    CHECK(!sl_dlsch_encode(payload, cases[i].payload_bits, &cases[i].transmission, coded, &error));
    if (CHECK(g_error_matches(error, SL_ERROR, SL_ERROR_INPUT)))
      CHECK_CONTAINS(error->message, cases[i].cause);
  }
}
