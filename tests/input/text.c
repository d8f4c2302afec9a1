#include "input/text.h"

#include "support/test.h"

static bool decodes_to(const char *data, size_t size, const char *expected) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  g_autofree char *text = sl_text_decode(bytes, NULL);
  return g_strcmp0(text, expected) == 0;
}

TEST(text_comes_out_as_utf_8_with_plain_line_ends) {
  CHECK(decodes_to("\xEF\xBB\xBFx\r\ny\rz", 9, "x\ny\nz"));
  CHECK(decodes_to("\xB5s \xC2\xB5s", 6, "µs µs"));
  CHECK(decodes_to("\xFF\xFE\xBD\x03\n\0", 6, "ν\n"));
  CHECK(decodes_to("ab\0\0\0", 5, NULL));
}

TEST(only_a_close_name_is_the_nearest) {
  static const char *const names[] = {"sites", "doppler_hz", "tx", "receiver", NULL};
  static const char *const pairs[][2] = {
      {"site", "sites"}, {"doppler", "doppler_hz"}, {"reciever", "receiver"}, {"bits", NULL},
      {"nt", NULL},      {"receiver_bits", NULL}};
  for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
    test_check(g_strcmp0(sl_text_nearest(pairs[i][0], names), pairs[i][1]) == 0, pairs[i][0], __FILE__, __LINE__);
}

TEST(a_pattern_must_fit_the_whole_text) {
  CHECK(sl_text_matches("LOS", "n?los|direct"));
  CHECK(!sl_text_matches("loss", "n?los|direct") && !sl_text_matches("indirect", "n?los|direct"));
}
