#include "results/text.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

static const double exact_integers = 9e15;

double sl_text_number(const char *text) {
  if (text[strspn(text, "0123456789+-.eE")] != '\0')
    return NAN;
  char *end = NULL;
  const double value = g_ascii_strtod(text, &end);
  return end > text && *end == '\0' && isfinite(value) ? value : (double)NAN;
}

static void append_scaled(GString *out, double scaled, uint32_t decimals) {
  uint64_t digits = (uint64_t)(fabs(scaled) + 0.5);
  const bool negative = scaled < 0 && digits > 0;
  for (; decimals > 0 && digits % 10 == 0; decimals--)
    digits /= 10;

  char text[24], *start = text + sizeof text;
  for (uint32_t place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
    if (place == decimals && decimals > 0)
      *--start = '.';
    *--start = (char)('0' + digits % 10);
  }
  if (negative)
    *--start = '-';
  g_string_append_len(out, start, text + sizeof text - start);
}

void sl_text_append_number(GString *out, double value, int significant_digits) {
  if (!isfinite(value))
    return;
  if (fabs(value) < exact_integers && value == floor(value)) {
    append_scaled(out, value, 0);
    return;
  }
  char format[8], text[G_ASCII_DTOSTR_BUF_SIZE];
  g_snprintf(format, sizeof format, "%%.%dg", significant_digits);
  g_string_append(out, g_ascii_formatd(text, sizeof text, format, value));
}

void sl_text_append_fixed(GString *out, double value, uint32_t decimals) {
  static const double scales[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};
  const double scaled = value * scales[decimals];
  if (fabs(scaled) < exact_integers)
    append_scaled(out, scaled, decimals);
  else
    sl_text_append_number(out, value, 15);
}

/* Apostrophes are looked past as well, so that two different texts never give the same cell. */
static bool looks_like_formula(const char *text) {
  const char first = text[strspn(text, "' \t\r\n")];
  return first != '\0' && strchr("=+-@", first) && isnan(sl_text_number(text));
}

void sl_text_append_csv(GString *out, const char *text) {
  /* Many spreadsheets also split at semicolons and tabs. */
  const bool quoted = strpbrk(text, "\",;\t\r\n");
  if (quoted)
    g_string_append_c(out, '"');
  if (looks_like_formula(text))
    g_string_append_c(out, '\'');
  for (; *text; text++) {
    if (*text == '"')
      g_string_append_c(out, '"');
    g_string_append_c(out, *text);
  }
  if (quoted)
    g_string_append_c(out, '"');
}

const char *sl_text_of_csv(const char *cell) {
  return cell[0] == '\'' && looks_like_formula(cell + 1) ? cell + 1 : cell;
}

void sl_text_append_gnuplot(GString *out, const char *text) {
  g_string_append_c(out, '"');
  for (; *text; text++) {
    if (strchr("\\`@{}", *text))
      g_string_append_printf(out, "\\%o", (unsigned)*text);
    else if (*text == '"')
      g_string_append(out, "\\\"");
    else
      g_string_append_c(out, g_ascii_iscntrl(*text) ? ' ' : *text);
  }
  g_string_append_c(out, '"');
}

void sl_text_append_html(GString *out, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autofree char *escaped = g_markup_escape_text(valid, -1);
  g_string_append(out, escaped);
}

char *sl_text_printable(const char *text, size_t most_characters) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  const bool cut = (size_t)g_utf8_strlen(valid, -1) > most_characters;
  GString *out = g_string_new(NULL);
  const char *next = valid;
  for (size_t count = cut; *next && count < most_characters; count++, next = g_utf8_next_char(next)) {
    const gunichar character = g_utf8_get_char(next);
    g_string_append_unichar(out, g_unichar_isgraph(character) ? character : ' ');
  }
  if (cut)
    g_string_append(out, "…");
  return g_string_free(out, FALSE);
}
