#include "cli/study.h"

#include <math.h>

#include "results/csv_file.h"

TestFolder *study_new(void) {
  TestFolder *folder = test_folder_new();
  test_file_write(folder, "study.yaml",
                  "drops: 5\n"
                  "slots: 4\n"
                  "carrier: {prbs: 2}\n"
                  "antennas: {tx: 2, rx: 2}\n"
                  "mcs: {table: nr1, index: 12}\n"
                  "schemes: [{name: BGMD}, {name: UCD, link: {precoder: ucd}}]\n"
                  "sweep: {channel.snr_db: [4, 10, 16]}\n");
  return folder;
}

void study_write_recording(const char *folder, const char *name, float gain) {
  static const char header[] =
      "\x93NUMPY\1\0\x46\0{'descr': '<c8', 'fortran_order': False, 'shape': (1, 1, 2, 2), }    \n";
  const float entries[] = {gain, 0, 1, 0, -1, 0, 1, 0};
  g_autoptr(GString) file = g_string_new_len(header, sizeof header - 1);
  g_string_append_len(file, (const char *)entries, sizeof entries);
  test_file_write_bytes(folder, name, file->str, file->len);
}

bool study_same_results(const char *folder, const char *one, const char *other) {
  const char *const names[] = {"summary.csv", "users.csv", "thresholds.csv", "timeseries.csv", "scenario.yaml"};
  g_autofree char *one_folder = g_build_filename(folder, one, NULL);
  g_autofree char *other_folder = g_build_filename(folder, other, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *one_text = test_file_read(one_folder, names[i]);
    g_autofree char *other_text = test_file_read(other_folder, names[i]);
    if (count_lines(one_text) < 2 || g_strcmp0(one_text, other_text) != 0)
      return false;
  }
  g_autofree char *one_gains = test_file_read(one_folder, "gains.csv"),
                  *other_gains = test_file_read(other_folder, "gains.csv");
  return g_strcmp0(one_gains, other_gains) == 0;
}

bool study_await_drops(const char *folder, const char *out) {
  enum { ENOUGH_BYTES = 3000, NAP_US = 1000, MOST_NAPS = 120000 };
  g_autofree char *journal = g_build_filename(out, "journal.bin", NULL);
  const gssize enough = MAX(test_file_size(folder, journal), 0) + ENOUGH_BYTES;
  for (int naps = 0; naps < MOST_NAPS && test_file_size(folder, journal) < enough; naps++)
    g_usleep(NAP_US);
  return test_file_size(folder, journal) >= enough;
}

TestRun *study_launch(const char *folder, const char *before, const char *arguments) {
  return test_program_wait(test_program_start(&(TestLaunch){folder, before}, arguments));
}

void study_shell(const char *folder, const char *script) {
  g_autofree char *fixtures = test_source_path("tests/cli");
  g_setenv("FIXTURES", fixtures, TRUE);
  g_free(test_shell(folder, script));
}

char *study_snapshot(const char *folder, const char *out) {
  g_autofree char *script = g_strdup_printf("find %s -type f -exec cksum {} + | sort", out);
  return test_shell(folder, script);
}

void study_refused(const char *folder, const char *out, const char *arguments, const char *message, const char *file,
                   int line) {
  g_autofree char *before = study_snapshot(folder, out);
  test_program_check(folder, arguments, 2, message, file, line);
  g_autofree char *after = study_snapshot(folder, out);
  test_check(*before && g_str_equal(before, after), "the folder is unchanged", file, line);
}

void study_file_contains(const char *folder, const char *name, const char *part, const char *file, int line) {
  g_autofree char *text = test_file_read(folder, name);
  test_contains(text ? text : "no such file", part, file, line);
}

size_t count_lines(const char *text) {
  size_t lines = 0;
  for (; text && *text; text++)
    lines += *text == '\n';
  return lines;
}

GArray *study_column(const char *folder, const char *out, SlTable table, const char *start, const char *column) {
  g_autofree char *path = g_build_filename(folder, out, NULL);
  g_autoptr(SlCsvFile) csv = sl_csv_open(path, table, NULL);
  GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
  while (csv && sl_csv_next(csv)) {
    g_autofree char *cells = g_strjoin(",", sl_csv_cell(csv, 0), sl_csv_cell(csv, 1), sl_csv_cell(csv, 2), NULL);
    if (g_str_has_prefix(cells, start))
      g_array_append_vals(values, &(double){sl_csv_number(csv, column)}, 1);
  }
  return values;
}

double study_number(const char *folder, const char *out, SlTable table, const char *start, const char *column) {
  g_autoptr(GArray) values = study_column(folder, out, table, start, column);
  return values->len > 0 ? g_array_index(values, double, 0) : (double)NAN;
}
