/* The PDF files fit a journal's column, and their text can be read there. */
#include <gio/gio.h>
#include <math.h>
#include <string.h>

#include "support/results.h"
#include "support/test.h"

/* The streams of a PDF file one after another, inflated where they are compressed, and then the file itself. */
static GString *unpack(const char *file, gsize size) {
  enum { MOST_BYTES = 1 << 22 };
  static const char start[] = "stream\n";
  GString *text = g_string_new(NULL);
  g_autofree char *room = g_malloc(MOST_BYTES);
  for (gsize at = 0; at + sizeof start < size; at++) {
    if (memcmp(file + at, start, sizeof start - 1) != 0)
      continue;
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    const gsize data = at + sizeof start - 1;
    gsize read = 0, written = 0;
    if (g_converter_convert(G_CONVERTER(zlib), file + data, size - data, room, MOST_BYTES, G_CONVERTER_INPUT_AT_END,
                            &read, &written, NULL) == G_CONVERTER_FINISHED)
      g_string_append_len(text, room, (gssize)written);
  }
  return g_string_append_len(text, file, (gssize)size);
}

/* The least length of the vector that the pattern's two numbers make. INFINITY if it is nowhere. */
static double least_match(const GString *text, const char *pattern) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  double least = INFINITY;
  for (g_regex_match_full(regex, text->str, (gssize)text->len, 0, 0, &match, NULL); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *a = g_match_info_fetch(match, 1), *b = g_match_info_fetch(match, 2);
    least = fmin(least, hypot(g_ascii_strtod(a, NULL), g_ascii_strtod(b, NULL)));
  }
  return least;
}

TEST(every_pdf_is_a_column_wide_with_text_of_8_points_or_more) {
  Run run =
      run_new("slots: 20\nmcs: {index: 5}\nschemes: [{name: A}, {name: A scheme whose name is far too long for one "
              "column of any journal}]\nsweep: {channel.snr_db: [0, 5, 10, 15], link.precoder: [ucd, svd]}");
  const char *const names[] = {"bler-vs-channel-snr_db", "throughput-vs-link-precoder", "timeseries-5"};
  const bool drawn = run_report(&run);
  for (size_t i = 0; drawn && i < G_N_ELEMENTS(names); i++) {
    g_autofree char *path = g_strdup_printf("%s/figures/%s.pdf", run.folder, names[i]), *file = NULL;
    gsize size = 0;
    if (!CHECK(g_file_get_contents(path, &file, &size, NULL)))
      continue;
    g_autoptr(GString) text = unpack(file, size);
    CHECK_EQUAL(least_match(text, "/MediaBox \\[ 0 (0) ([0-9.]+) "), 252);
    /* Cairo sets fonts at size 1, and scales them by the text matrix. */
    CHECK_BETWEEN(least_match(text, "^([-0-9.]+) ([-0-9.]+)(?: [-0-9.]+){4} Tm$"), 8, 9);
  }
  run_clear(&run);
}
