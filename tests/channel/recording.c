#include "channel/recording.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "support/batch.h"
#include "support/npy.h"
#include "support/program.h"

enum { SLOTS = 5, SUBCARRIERS = 12, RX = 2, TX = 3, ENTRIES = SLOTS * SUBCARRIERS * RX * TX };

static const SlChannelShape shape = {RX, TX, SUBCARRIERS, 30e3, 0.5e-3};
static const char usual_header[] = "{'descr': '<c8', 'fortran_order': False, 'shape': (5, 12, 2, 3), }";

static double complex entry_at(uint32_t slot, uint32_t subcarrier, uint32_t rx, uint32_t tx) {
  return slot * 100.0 + subcarrier + I * (rx * 10.0 + tx + 0.5);
}

static GString *start_file(int version, const char *header) {
  GString *file = g_string_new("\x93NUMPY");
  const size_t length = strlen(header) + 3;
  const char lead[] = {(char)version, 0, (char)length, 0, 0, 0};
  g_string_append_len(file, lead, version == 1 ? 4 : 6);
  g_string_append_printf(file, "%s  \n", header);
  return file;
}

static void append_number(GString *file, double value, bool wide, bool big_endian) {
  const float narrow = (float)value;
  const char *bytes = wide ? (const char *)&value : (const char *)&narrow;
  const size_t size = wide ? sizeof value : sizeof narrow;
  for (size_t i = 0; i < size; i++)
    g_string_append_c(file, bytes[big_endian == (G_BYTE_ORDER == G_BIG_ENDIAN) ? i : size - 1 - i]);
}

static GString *whole_file(int version, bool wide, bool big_endian, bool fortran) {
  g_autofree char *header = g_strdup_printf("{'descr': '%cc%d', 'fortran_order': %s, 'shape': (5, 12, 2, 3), }",
                                            big_endian ? '>' : '<', wide ? 16 : 8, fortran ? "True" : "False");
  GString *file = start_file(version, header);
  for (uint32_t i = 0; i < ENTRIES; i++) {
    const double complex value =
        fortran ? entry_at(i % 5, i / 5 % 12, i / 60 % 2, i / 120) : entry_at(i / 72, i / 6 % 12, i / 3 % 2, i % 3);
    append_number(file, creal(value), wide, big_endian);
    append_number(file, cimag(value), wide, big_endian);
  }
  return file;
}

static GString *zero_file(const char *header, size_t parts) {
  GString *file = start_file(1, header);
  for (size_t i = 0; i < parts; i++)
    append_number(file, 0, false, false);
  return file;
}

/* Frees the contents. */
static SlRecording *open_contents(GString *contents, GError **error) {
  g_autofree char *path = NULL;
  g_close(g_file_open_tmp("shapelink-XXXXXX.npy", &path, NULL), NULL);
  CHECK(g_file_set_contents_full(path, contents->str, (gssize)contents->len, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  g_string_free(contents, TRUE);
  SlRecording *recording = sl_recording_open(path, error);
  g_unlink(path);
  return recording;
}

static void check_refused(GString *contents, const char *cause) {
  g_autoptr(GError) error = NULL;
  if (CHECK(!open_contents(contents, &error)) && CHECK(g_error_matches(error, SL_ERROR, SL_ERROR_INPUT))) {
    CHECK_CONTAINS(error->message, ".npy: ");
    CHECK_CONTAINS(error->message, cause);
  }
}

TEST(every_version_precision_byte_order_and_layout_reads_alike) {
  const uint32_t subcarriers[] = {11, 0, 4};
  g_auto(SlMatrices) h = {0};
  for (int variant = 0; variant < 24; variant++) {
    GString *file = whole_file(1 + variant / 8, variant & 1, variant & 2, variant & 4);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, file->str, (gssize)file->len);
    SlRecording *recording = open_contents(file, NULL);
    if (!CHECK(recording && sl_recording_fits(recording, &shape, NULL)))
      continue;
    CHECK(g_str_equal(sl_recording_hash(recording), hash));
    CHECK_EQUAL(sl_recording_slots(recording), SLOTS);
    sl_recording_read(recording, false, 3, subcarriers, 3, &h);
    for (uint32_t i = 0; i < 3 * RX * TX; i++)
      CHECK(sl_matrices_get(&h, i / 6, i / 3 % 2, i % 3) == entry_at(3, subcarriers[i / 6], i / 3 % 2, i % 3));
    sl_recording_free(recording);
  }
}

TEST(time_holds_within_a_slot_and_wraps_at_the_end) {
  const SlChannelModel model = {.kind = SL_CHANNEL_RECORDED, .recording = open_contents(whole_file(1, 0, 0, 0), NULL)};
  SlChannel *channel = sl_channel_new(&(SlChannelSettings){.model = &model}, &shape);
  SlTones *tones = sl_tones_new(channel, (const uint32_t[]){2, 9}, 2);
  SlFading *fading = sl_fading_new(channel);
  g_auto(SlMatrices) h = {0};
  const struct {
    int64_t first_slot;
    double slots;
    uint32_t expected;
  } cases[] = {{0, 0, 0},  {0, 0.99, 0}, {0, 1, 1},  {0, 5, 0},   {0, 4001, 1}, {0, -0.5, 0},
               {0, -7, 0}, {3, 0, 3},    {3, -1, 2}, {3, 2.5, 0}, {5, -1, 4},   {1000002, 43, 0}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    sl_fading_seek(fading, cases[i].first_slot);
    sl_fading_draw(fading, test_random(i));
    sl_fading_response(fading, cases[i].slots * shape.slot_s, tones, 1, 1, &h);
    CHECK(sl_matrices_get(&h, 0, 1, 2) == entry_at(cases[i].expected, 9, 1, 2));
  }
  sl_fading_free(fading);
  sl_tones_free(tones);
  sl_channel_free(channel);
  sl_recording_free(model.recording);
}

TEST(a_flat_recording_fits_any_carrier_but_only_its_own_antennas) {
  GString *file = zero_file("{\"shape\":(1L,1L,1L,2L),\"fortran_order\":False,\"descr\":\"<c8\"}", 3);
  append_number(file, 4, false, false);
  SlRecording *recording = open_contents(file, NULL);
  g_auto(SlMatrices) h = {0};
  g_autoptr(GError) error = NULL;
  CHECK(sl_recording_fits(recording, &(SlChannelShape){.rx = 1, .tx = 2, .subcarriers = 576}, NULL));
  sl_recording_read(recording, false, 0, (const uint32_t[]){575}, 1, &h);
  CHECK(sl_matrices_get(&h, 0, 0, 1) == 4 * I);
  CHECK(!sl_recording_fits(recording, &(SlChannelShape){.rx = 2, .tx = 1, .subcarriers = 576}, &error));
  CHECK_CONTAINS(error->message, "(1, 1, 1, 2), but the carrier and antennas need (slots, 576, 2, 1)");
  sl_recording_free(recording);

  recording = open_contents(whole_file(1, false, false, false), NULL);
  CHECK(!sl_recording_fits(recording, &(SlChannelShape){.rx = RX, .tx = TX, .subcarriers = 24}, NULL));
  sl_recording_free(recording);
}

TEST(a_wrong_type_or_shape_is_named) {
  const char *const cases[][3] = {
      {"'<f8'", "(5, 12, 2, 3)", "type is float64; it must be complex64 or complex128"},
      {"'<c32'", "(5, 12, 2, 3)", "type is complex256"},
      {"'|O'", "(5, 12, 2, 3)", "type is object"},
      {"'<U3'", "(5, 12, 2, 3)", "type is '<U3'"},
      {"[('re', '<f4'), ('im', '<f4')]", "(5, 12, 2, 3)", "type is a record"},
      {"'<c8'", "(60, 2, 3)", "shape is (60, 2, 3); it must have four axes"},
      {"'<c8'", "()", "four axes"},
      {"'<c8'", "(0, 12, 2, 3)", "empty"},
      {"'<c8'", "(6, 12, 2, 3)", "truncated"},
      {"'<c8'", "(4294967296, 4294967296, 1, 1)", "truncated"},
      {"'<c8'", "(4, 12, 2, 3)", "more data follows"},
      {"'<c8'", "(-5, 12, 2, 3)", "header is damaged"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *header =
        g_strdup_printf("{'descr': %s, 'fortran_order': False, 'shape': %s, }", cases[i][0], cases[i][1]);
    check_refused(zero_file(header, (size_t)2 * ENTRIES), cases[i][2]);
  }
}

TEST(a_file_of_another_kind_or_none_is_named) {
  check_refused(g_string_new(""), "not a NumPy .npy file");
  check_refused(g_string_new("MATLAB 5.0 MAT-file"), "not a NumPy .npy file");
  check_refused(g_string_new("PK\3\4 and so on"), ".npz archive");
  check_refused(start_file(4, usual_header), "version is 4");
  check_refused(g_string_truncate(start_file(2, usual_header), 40), "truncated inside its header");
  const char *const cases[][2] = {{"missing.npy", "missing.npy: cannot read"}, {"tests", "not a regular file"}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = test_source_path(cases[i][0]);
    g_autoptr(GError) error = NULL;
    CHECK(!sl_recording_open(path, &error));
    CHECK_CONTAINS(error->message, cases[i][1]);
  }
}

TEST(an_unusable_entry_is_named_by_its_index) {
  const double values[] = {NAN, -INFINITY};
  for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
    GString *file = zero_file(usual_header, (size_t)2 * ENTRIES - 3);
    for (size_t part = 0; part < 3; part++)
      append_number(file, part ? 0 : values[i], false, false);
    check_refused(file, "H[4, 11, 1, 1] is not finite");
  }
}

TEST(a_recording_of_zeros_is_refused) {
  check_refused(zero_file(usual_header, (size_t)2 * ENTRIES), "every entry is 0");
}

/* Entries of the powers 25, 1, 9 and 1 have a mean power of 9. */
TEST(any_level_is_normalised_exactly) {
  const double scales[] = {1e-310, 1e-200, 1e-6, 1, 1e30, 4e307};
  const double complex entries[] = {I, 3 + 4 * I, -3, 1};
  g_auto(SlMatrices) h = {0};
  for (size_t i = 0; i < G_N_ELEMENTS(scales); i++) {
    double complex scaled[4];
    for (int entry = 0; entry < 4; entry++)
      scaled[entry] = scales[i] * entries[entry];
    g_autoptr(SlRecording) recording = test_npy_recording((TestNpyShape){2, 1, 1, 2}, scaled);
    CHECK_NEAR(sl_recording_statistics(recording)->power_db, 20 * log10(scales[i]) + 10 * log10(9), 1e-9);
    for (uint32_t entry = 0; entry < 4; entry++) {
      sl_recording_read(recording, true, entry / 2, (const uint32_t[]){0}, 1, &h);
      CHECK_NEAR(cabs(sl_matrices_get(&h, 0, 0, entry % 2) - entries[entry] / 3), 0, 1e-7);
    }
  }
}

/* One size is copied to memory, and the other to a temporary file. */
TEST(rewriting_or_truncating_the_file_changes_nothing) {
  g_autoptr(TestFolder) folder = test_folder_new();
  g_autofree char *path = g_build_filename(folder, "h.npy", NULL);
  g_auto(SlMatrices) h = {0};
  for (uint32_t slots = 1000; slots <= 400000; slots *= 400) {
    g_autofree double complex *entries = g_new0(double complex, slots);
    entries[slots - 1] = 2;
    test_npy_write(folder, (TestNpyShape){slots, 1, 1, 1}, entries);
    g_autofree char *bytes = test_file_read(folder, "h.npy");
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, bytes, test_file_size(folder, "h.npy"));
    g_autoptr(SlRecording) recording = sl_recording_open(path, NULL);
    CHECK(g_str_equal(sl_recording_hash(recording), hash));
    entries[slots - 1] = 3;
    for (uint32_t cut = 0; cut < 2; cut++) {
      test_npy_write(folder, (TestNpyShape){cut ? 1 : slots, 1, 1, 1}, entries);
      sl_recording_read(recording, false, slots - 1, (const uint32_t[]){0}, 1, &h);
      CHECK(sl_matrices_get(&h, 0, 0, 0) == 2);
    }
  }
}

TEST(a_damaged_file_is_read_in_full_or_refused) {
  SlRandom random = test_random(1);
  g_auto(SlMatrices) h = {0};
  for (int trial = 0; trial < 400; trial++) {
    GString *file = whole_file(1 + trial % 2, false, false, false);
    if (trial < 90)
      g_string_truncate(file, (gsize)trial);
    else
      file->str[sl_random_u64(&random) % 80] = "0129(),:'{} \0\xff"[sl_random_u64(&random) % 14];
    g_autoptr(GError) error = NULL;
    SlRecording *recording = open_contents(file, &error);
    CHECK(recording ? trial >= 90 && !error : g_utf8_validate(error->message, -1, NULL));
    if (recording)
      sl_recording_read(recording, false, sl_recording_slots(recording) - 1, (const uint32_t[]){0}, 1, &h);
    sl_recording_free(recording);
  }
}
