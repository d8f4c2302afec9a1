#include "input/text.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"

enum { BYTE_ORDER_MARK = 0xFEFF, ZERO_WIDTH_SPACE = 0x200B, LONGEST_NAME = 63, EXCERPT_CHARACTERS = 60 };
enum { LONGEST_MATCH = 100 }; /* bounds a pattern's backtracking */

GBytes *sl_text_read(const char *path, GError **error) {
  FILE *file = fopen(path, "rb");
  if (!file) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "cannot be read: %s", g_strerror(errno));
    return NULL;
  }
  char *data = g_malloc(SL_MAX_FILE_BYTES + 1);
  const size_t size = fread(data, 1, SL_MAX_FILE_BYTES + 1, file);
  const int failure = ferror(file) ? errno : 0;
  fclose(file);
  if (!failure)
    return g_bytes_new_take(g_realloc(data, size), size);
  g_free(data);
  g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "cannot be read: %s", g_strerror(failure));
  return NULL;
}

static bool starts_with(const char *data, size_t size, const char *mark, size_t mark_size) {
  return size >= mark_size && memcmp(data, mark, mark_size) == 0;
}

/* From the byte-order mark, or else from the zero byte of a first character in ASCII. NULL for 8-bit text. */
static const char *wide_encoding(const char *data, size_t size) {
  if (starts_with(data, size, "\xFF\xFE\0\0", 4))
    return "UTF-32LE";
  if (starts_with(data, size, "\0\0\xFE\xFF", 4))
    return "UTF-32BE";
  if (starts_with(data, size, "\xFF\xFE", 2) || (size >= 2 && data[0] && !data[1]))
    return "UTF-16LE";
  if (starts_with(data, size, "\xFE\xFF", 2) || (size >= 2 && !data[0] && data[1]))
    return "UTF-16BE";
  return NULL;
}

static gunichar from_windows_1252(unsigned char byte) {
  static const gunichar2 from_0x80[32] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                          0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                          0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                          0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/* Decided byte by byte, since a file that went through two editors may hold both encodings. */
static char *from_8_bit(const char *data, size_t size) {
  GString *text = g_string_sized_new(size);
  for (size_t i = 0; i < size;) {
    gunichar c = g_utf8_get_char_validated(data + i, (gssize)(size - i));
    if (g_unichar_validate(c))
      i += (size_t)g_unichar_to_utf8(c, NULL);
    else
      c = from_windows_1252((unsigned char)data[i++]);
    const bool dos_end_of_file = c == 0x1A && i == size;
    if (c == '\r' && (i == size || data[i] != '\n'))
      g_string_append_c(text, '\n');
    else if (c != '\r' && c != BYTE_ORDER_MARK && !dos_end_of_file)
      g_string_append_unichar(text, c);
  }
  return g_string_free(text, FALSE);
}

char *sl_text_decode(GBytes *bytes, GError **error) {
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size);
  if (size > SL_MAX_FILE_BYTES) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "is larger than the limit of %d MiB", SL_MAX_FILE_BYTES >> 20);
    return NULL;
  }
  if (starts_with(data, size, "PK\3\4", 4) || starts_with(data, size, "\xD0\xCF\x11\xE0", 4)) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "is a workbook or an archive, not text; save a table as CSV");
    return NULL;
  }
  const char *encoding = wide_encoding(data, size);
  g_autofree char *narrow = encoding ? g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &size, NULL) : NULL;
  if (encoding)
    data = narrow;
  if ((encoding && !narrow) || (size > 0 && memchr(data, 0, size))) {
    g_set_error(error, SL_ERROR, SL_ERROR_INPUT, "is not text in UTF-8, UTF-16 or Windows-1252");
    return NULL;
  }
  return from_8_bit(data, size);
}

static bool is_blank(const char *character) {
  const gunichar c = g_utf8_get_char(character);
  return g_unichar_isspace(c) || c == ZERO_WIDTH_SPACE;
}

char *sl_text_trim(const char *text) {
  while (*text && is_blank(text))
    text = g_utf8_next_char(text);
  const char *end = text + strlen(text);
  while (end > text && is_blank(g_utf8_prev_char(end)))
    end = g_utf8_prev_char(end);
  return g_strndup(text, (size_t)(end - text));
}

static const char *skip_joiners(const char *text) {
  while (*text == '_' || *text == ' ' || g_unichar_type(g_utf8_get_char(text)) == G_UNICODE_DASH_PUNCTUATION)
    text = g_utf8_next_char(text);
  return text;
}

bool sl_text_same_name(const char *a, const char *b) {
  for (;; a = g_utf8_next_char(a), b = g_utf8_next_char(b)) {
    a = skip_joiners(a);
    b = skip_joiners(b);
    if (!*a || !*b)
      return *a == *b;
    if (g_unichar_tolower(g_utf8_get_char(a)) != g_unichar_tolower(g_utf8_get_char(b)))
      return false;
  }
}

/* Each pattern is compiled once, and kept. */
static const GRegex *compile(const char *pattern) {
  static GMutex lock;
  static GHashTable *compiled;
  g_mutex_lock(&lock);
  if (!compiled)
    compiled = g_hash_table_new(NULL, NULL);
  GRegex *regex = g_hash_table_lookup(compiled, pattern);
  if (!regex) {
    g_autofree char *whole = g_strconcat("^(?:", pattern, ")\\z", NULL);
    regex = g_regex_new(whole, G_REGEX_CASELESS | G_REGEX_NO_AUTO_CAPTURE, 0, NULL);
    g_hash_table_insert(compiled, (void *)(uintptr_t)pattern, regex);
  }
  g_mutex_unlock(&lock);
  return regex;
}

bool sl_text_matches(const char *text, const char *pattern) {
  return pattern && strlen(text) <= LONGEST_MATCH && g_regex_match(compile(pattern), text, 0, NULL);
}

static bool same_letter(char a, char b) {
  return g_ascii_tolower(a) == g_ascii_tolower(b);
}

/* Insertions, deletions, substitutions and swaps of neighbours. */
static unsigned edit_distance(const char *a, unsigned a_length, const char *b, unsigned b_length) {
  unsigned cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
  for (unsigned i = 0; i <= a_length; i++)
    for (unsigned j = 0; j <= b_length; j++) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const unsigned gap = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
      cost[i][j] = MIN(gap, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
        cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[a_length][b_length];
}

/* As doppler is for doppler_hz, incr for incremental, and slots_count is not for slots. */
static bool lacks_or_adds_an_ending(const char *typed, const char *name) {
  const size_t typed_length = strlen(typed), name_length = strlen(name);
  if (typed_length < 3 || g_ascii_strncasecmp(typed, name, MIN(typed_length, name_length)) != 0)
    return false;
  if (typed_length > name_length)
    return sl_text_matches(typed + name_length, "_(dbm?|[kmg]?hz|[mun]?s|slots|prbs|bytes)");
  return !g_ascii_isalnum(name[typed_length]) || (typed_length >= 4 && 3 * typed_length >= name_length);
}

unsigned sl_text_slips(const char *typed, const char *name) {
  const size_t typed_length = strlen(typed), name_length = strlen(name);
  if (typed_length > LONGEST_NAME || name_length > LONGEST_NAME)
    return G_MAXUINT;
  const unsigned distance = edit_distance(typed, (unsigned)typed_length, name, (unsigned)name_length);
  /* One slip in four letters. Two in a short word make another word. */
  const size_t likely = MAX(typed_length, name_length) < 3 ? 0 : CLAMP(MIN(typed_length, name_length) / 4, 1, 3);
  if (distance <= likely)
    return distance;
  return lacks_or_adds_an_ending(typed, name) ? SL_SLIPS_OF_AN_ENDING + distance : G_MAXUINT;
}

const char *sl_text_nearest(const char *typed, const char *const *names) {
  const char *nearest = NULL;
  for (unsigned fewest = G_MAXUINT; *names; names++) {
    const unsigned slips = sl_text_slips(typed, *names);
    if (slips < fewest) {
      fewest = slips;
      nearest = *names;
    }
  }
  return nearest;
}

char *sl_text_alternatives(const char *const *names) {
  GString *text = g_string_new(NULL);
  for (size_t i = 0; names[i]; i++)
    g_string_append_printf(text, "%s%s", i == 0 ? "" : names[i + 1] ? ", " : " or ", names[i]);
  return g_string_free(text, FALSE);
}

void sl_text_append_quoted(GString *out, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_string_append_c(out, '"');
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char(at);
    if (c == '"' || c == '\\')
      g_string_append_printf(out, "\\%c", (char)c);
    else if (c <= 0xFFFF && c != ' ' && (!g_unichar_isprint(c) || g_unichar_isspace(c)))
      g_string_append_printf(out, "\\u%04X", c);
    else
      g_string_append_unichar(out, c);
  }
  g_string_append_c(out, '"');
}

char *sl_text_excerpt(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  const bool cut = g_utf8_strlen(valid, -1) > EXCERPT_CHARACTERS;
  if (cut)
    *g_utf8_offset_to_pointer(valid, EXCERPT_CHARACTERS) = '\0';
  GString *out = g_string_new(NULL);
  sl_text_append_quoted(out, valid);
  return g_string_free(g_string_append(out, cut ? "..." : ""), FALSE);
}
