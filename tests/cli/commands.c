#include <stdlib.h>
#include <string.h>

#include "cli/study.h"
#include "scenario/scenario.h"

TEST(every_command_has_help) {
  const char *const names[] = {"run",    "check", "mcs", "merge",  "report",
                               "schema", "bench", "tbs", "encode", "codebook"};
  g_autoptr(TestRun) overall = test_program("/", "--help");
  CHECK_STATUS(overall, 0);
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *entry = g_strdup_printf("\n  %s ", names[i]);
    g_autofree char *usage = g_strdup_printf("shapelink %s", names[i]);
    g_autoptr(TestRun) run = test_program("/", "%s --help", names[i]);
    CHECK_CONTAINS(overall->out, entry);
    CHECK_STATUS(run, 0);
    CHECK_CONTAINS(run->out, usage);
  }
  g_autoptr(TestRun) version = test_program("/", "--version");
  CHECK(g_regex_match_simple("^shapelink \\d+\\.\\d+\\.\\d+\n", version->out, 0, 0));
}

#define GRANT "--prbs 4 --symbols 12 --dmrs 0 --overhead 0 --layers 1"

TEST(bad_usage_is_named_and_writes_nothing) {
  const char *const cases[][2] = {
      {"", "a command is missing"},
      {"simulate", "no command 'simulate'"},
      {"run", "needs SCENARIO"},
      {"run study.yaml drops=3", "unexpected argument 'drops=3'"},
      {"run study.yaml --fast", "--fast"},
      {"run absent.yaml", "absent.yaml"},
      {"run study.yaml --set link.layers=3", "link.layers"},
      {"run study.yaml --threads 0", "--threads must be a whole number from 1"},
      {"run study.yaml --shard 0/2", "--shard must be I/N"},
      {"run study.yaml --shard 3/2", "--shard must be I/N"},
      {"run study.yaml --out ''", "--out is empty"},
      {"merge output", "needs --out"},
      {"merge absent --out output", "absent: no such folder"},
      {"report .", "not a result folder"},
      {"mcs nr9", "nr9"},
      {"tbs " GRANT " --qm 2", "--rate-x1024 is missing"},
      {"tbs " GRANT " --qm 2 --rate-x1024 nan", "--rate-x1024 must be"},
      {"tbs " GRANT " --qm 3 --rate-x1024 500", "--qm must be"},
      {"tbs " GRANT " --qm 2 --rate-x1024 500 --dmrs 144", "leave none"},
      {"encode --rate-x1024 500 --qm 2 --layers 1 --bits 100 --rv 0", "the payload is empty"},
      {"encode --rate-x1024 500 --qm 2 --layers 1 --bits 100 --rv 0 <study.yaml", "standard input:1:"},
      {"codebook --n1 2 --rank 1", "--n2 is missing"},
      {"codebook --n1 0 --n2 1 --rank 1", "--n1 must be a whole number from 1 to 16"},
      {"codebook --n1 2 --n2 4 --rank 1", "no panel with n1 = 2 and n2 = 4; (n1,n2) must be one of (1,1) (2,1)"},
      {"codebook --n1 2 --n2 1 --rank 5", "4 ports has ranks 1 to 4, not 5"},
      {"codebook --n1 4 --n2 4 --rank 9", "--rank must be a whole number from 1 to 8"},
  };
  g_autoptr(TestFolder) folder = study_new();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    CHECK_PROGRAM(folder, cases[i][0], 2, cases[i][1]);
  g_autoptr(TestRun) run =
      test_program_wait(test_program_start(&(TestLaunch){folder, "SHAPELINK_ISA=sse exec"}, "run study.yaml"));
  CHECK_STATUS(run, 2);
  CHECK_CONTAINS(run->err, "SHAPELINK_ISA must be");
  CHECK_EQUAL(test_file_size(folder, "output"), -1);
}

TEST(output_that_cannot_be_written_is_a_failure) {
  g_autoptr(TestFolder) folder = study_new();
  CHECK_PROGRAM(folder, "mcs nr1 >/dev/full", 1, "cannot write to standard output");
  CHECK_PROGRAM(folder, "schema >/dev/full", 1, "cannot write to standard output");
  CHECK_PROGRAM(folder, "run --help >/dev/full", 1, "cannot write to standard output");
  CHECK_PROGRAM(folder, "run study.yaml >&-", 1, "cannot write to standard output");
}

TEST(check_prints_the_resolved_scenario_and_warns) {
  g_autoptr(TestFolder) folder = study_new();
  g_autoptr(TestRun) run =
      test_program(folder, "check study.yaml --set channel.model=awgn --set channel.delay_spread_ns=77 --set name=Süd");
  CHECK_STATUS(run, 0);
  CHECK_CONTAINS(run->out, "period_slots: 2");
  CHECK_CONTAINS(run->out, "Süd");
  CHECK_CONTAINS(run->err, "warning");
  CHECK_CONTAINS(run->err, "delay_spread_ns");
}

TEST(a_printed_mcs_table_reads_back_exactly) {
  g_autoptr(TestFolder) folder = test_folder_new();
  g_autofree char *path = g_build_filename(folder, "table.csv", NULL);
  for (const char *const *name = sl_mcs_table_names; *name; name++) {
    g_autoptr(TestRun) run = test_program(folder, "mcs %s", *name);
    CHECK(g_str_has_prefix(run->out, "index,qam,code_rate,nu,spectral_efficiency\n"));
    test_file_write(folder, "table.csv", run->out);
    g_autofree SlMcsTable *read = sl_mcs_table_read(path, NULL, NULL);
    const SlMcsTable *table = sl_mcs_table_builtin(*name);
    if (!CHECK(read && read->count == table->count))
      continue;
    for (const SlMcs *row = table->rows; row < table->rows + table->count; row++) {
      const SlMcs *copy = sl_mcs_table_find(read, row->index);
      CHECK(copy && copy->qm == row->qm && copy->code_rate == row->code_rate && copy->nu == row->nu);
    }
  }
}

TEST(bench_times_the_kernels_that_match) {
  g_autoptr(TestRun) run = test_program("/", "bench noise_6912");
  CHECK_STATUS(run, 0);
  CHECK(g_regex_match_simple("^kernel,isa,ns\n(noise_6912_samples,\\w+,[0-9.]+\n){2,}$", run->out, 0, 0));
}

/* Every `stride`-th row after the header, or all of them if SHAPELINK_TEST_ALL_VECTORS is set. */
static void each_vector(const char *file, size_t stride, void (*check)(char **cells)) {
  g_autofree char *folder = test_source_path("tests/data");
  g_autofree char *text = test_file_read(folder, file);
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
  CHECK(g_strv_length(lines) > 40);
  for (size_t i = 1; i < g_strv_length(lines); i += g_getenv("SHAPELINK_TEST_ALL_VECTORS") ? 1 : stride) {
    g_auto(GStrv) cells = g_strsplit(g_strchomp(lines[i]), ",", -1);
    check(cells);
  }
}

static void check_tbs(char **cells) {
  g_autoptr(TestRun) run =
      test_program("/", "tbs --prbs %s --symbols %s --dmrs %s --overhead %s --qm %s --rate-x1024 %s --layers %s",
                   cells[0], cells[1], cells[2], cells[3], cells[4], cells[5], cells[6]);
  CHECK(run->status == 0 && strcmp(g_strchomp(run->out), cells[7]) == 0);
}

static void check_encode(char **cells) {
  enum { SEED, TBS, RATE, QM, LAYERS, BITS, RV, SHA256 = 12 };
  g_autoptr(GString) payload = g_string_new(NULL);
  uint32_t state = (uint32_t)strtoul(cells[SEED], NULL, 10);
  for (unsigned long bit = 0; bit < strtoul(cells[TBS], NULL, 10); bit++) {
    if (bit % 8 == 0)
      state = 1664525 * state + 1013904223;
    g_string_append_c(payload, (state >> (31 - bit % 8)) & 1 ? '1' : '0');
  }
  g_string_append_c(payload, '\n');
  g_autofree char *arguments = g_strdup_printf("encode --rate-x1024 %s --qm %s --layers %s --bits %s --rv %s",
                                               cells[RATE], cells[QM], cells[LAYERS], cells[BITS], cells[RV]);
  g_autoptr(TestRun) run = test_program_wait(test_program_start(&(TestLaunch){"/", .input = payload->str}, arguments));
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, g_strchomp(run->out), -1);
  CHECK(run->status == 0 && strcmp(digest, cells[SHA256]) == 0);
}

TEST(tbs_and_encode_match_the_reference_vectors) {
  each_vector("tbs.csv", 7, check_tbs);
  each_vector("dlsch.csv", 5, check_encode);
}

static void check_precoder(char **cells) {
  enum { N1 = 1, N2, RANK };
  g_autoptr(TestRun) run = test_program("/", "codebook --n1 %s --n2 %s --rank %s", cells[N1], cells[N2], cells[RANK]);
  g_autofree char *row = g_strjoinv(",", cells);
  g_autofree char *line = g_strconcat("\n", row, "\n", NULL);
  test_check(run->status == 0 && strstr(run->out, line), row, __FILE__, __LINE__);
}

TEST(codebook_matches_the_reference_vectors) {
  each_vector("codebook.csv", 1, check_precoder);
}

TEST(codebook_prints_each_precoder_once) {
  g_autoptr(TestRun) run = test_program("/", "codebook --n1 1 --n2 1 --rank 2");
  CHECK_STATUS(run, 0);
  /* TS 38.214 Table 5.2.2.2.1-1: [1 1; 1 -1] / 2 and [1 1; j -j] / 2. */
  CHECK(g_str_equal(run->out, "ports,n1,n2,rank,i11,i12,i13,i2,phases\n"
                              "2,1,1,2,0,0,0,0,0 0|0 96\n"
                              "2,1,1,2,0,0,0,1,0 48|0 144\n"));
}
