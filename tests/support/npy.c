#include "support/npy.h"

#include "support/program.h"

void test_npy_write(const char *folder, TestNpyShape shape, const double complex *entries) {
  g_autofree char *header = g_strdup_printf("{'descr': '=c16', 'fortran_order': False, 'shape': (%u, %u, %u, %u)}",
                                            shape.slots, shape.subcarriers, shape.rx, shape.tx);
  g_autoptr(GString) file = g_string_new_len("\x93NUMPY\1\0\x76\0", 10);
  g_string_append_printf(file, "%-117s\n", header);
  g_string_append_len(file, (const char *)entries,
                      (gssize)(sizeof *entries * shape.slots * shape.subcarriers * shape.rx * shape.tx));
  test_file_write_bytes(folder, "h.npy", file->str, file->len);
}

SlRecording *test_npy_recording(TestNpyShape shape, const double complex *entries) {
  g_autoptr(TestFolder) folder = test_folder_new();
  g_autofree char *path = g_build_filename(folder, "h.npy", NULL);
  g_autoptr(GError) error = NULL;
  test_npy_write(folder, shape, entries);
  SlRecording *recording = sl_recording_open(path, &error);
  g_assert_no_error(error);
  return recording;
}
