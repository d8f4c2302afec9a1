#include "input/number.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "input/text.h"

static const char not_a_number[] = "is not a number";

const uint32_t sl_qam_sizes[] = {4, 16, 64, 256, 1024, 0};

char *sl_range_describe(const SlRange *range) {
  GString *text = g_string_new(NULL);
  for (const uint32_t *value = range->among; value && *value; value++)
    g_string_append_printf(text, "%s%u", value == range->among ? "" : value[1] ? ", " : " or ", *value);
  if (!range->among)
    g_string_printf(text, "a %snumber from %s to %s", range->whole ? "whole " : "", sl_digits(range->low).text,
                    sl_digits(range->high).text);
  if (range->word)
    g_string_append_printf(text, ", or %s", range->word);
  return g_string_free(text, FALSE);
}

/* Typeset minus signs, micro signs and full-width forms become ASCII, and underscores between digits go. */
static char *plain_digits(const char *text) {
  g_autofree char *trimmed = sl_text_trim(text);
  GString *plain = g_string_new(NULL);
  for (const char *at = trimmed; *at; at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char(at);
    if (c == 0x2212 || g_unichar_type(c) == G_UNICODE_DASH_PUNCTUATION)
      g_string_append_c(plain, '-');
    else if (c >= 0xFF01 && c <= 0xFF5E)
      g_string_append_c(plain, (char)(c - 0xFF01 + '!'));
    else if (c == 0xB5 || c == 0x3BC)
      g_string_append_c(plain, 'u');
    else if (c != '_' || at == trimmed || !g_ascii_isdigit(at[-1]) || !g_ascii_isdigit(at[1]))
      g_string_append_unichar(plain, g_unichar_isspace(c) ? ' ' : c);
  }
  return g_string_free(plain, FALSE);
}

/* Moves past a decimal number and the spaces around it. NULL, or why there is none. */
static const char *scan_decimal(const char **cursor, double *number) {
  const char *start = *cursor + strspn(*cursor, " ");
  const char *body = start + strspn(start, "+-");
  body += *body == '.';
  if (g_ascii_strncasecmp(body, "nan", 3) == 0 || g_ascii_strncasecmp(body, "inf", 3) == 0)
    return "is not a finite number";
  char *end = NULL;
  *number = g_ascii_strtod(start, &end);
  const bool overflow = errno == ERANGE;
  if (end == start || end > start + strspn(start, "0123456789+-.eE"))
    return not_a_number;
  if (*end == ',' && g_ascii_isdigit(end[1]))
    return "has a comma; write decimals with a point, and thousands without a separator";
  *cursor = end + strspn(end, " ");
  return overflow ? "is too large or too small to hold" : NULL;
}

static const char *scan_number(const char *text, const SlRange *range, double *number) {
  const char *cause = scan_decimal(&text, number);
  if (cause)
    return cause;
  if (*text == '/' && !range->unit && !range->whole && !range->among) {
    double denominator = 0;
    text++;
    if ((cause = scan_decimal(&text, &denominator)))
      return cause;
    if (denominator == 0)
      return "divides by zero";
    *number /= denominator;
  } else if (*text == '%' && range->high <= 1) {
    /* Shifting the decimal point gives the very number that 0.9258 does; dividing 92.58 by 100 may not. */
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    *number = g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.15g", *number / 100), NULL);
    text++;
  }
  return !*text || (range->unit && g_ascii_strcasecmp(text, range->unit) == 0) ? NULL : not_a_number;
}

static bool is_listed(const uint32_t *among, double number) {
  while (*among && *among != number)
    among++;
  return *among;
}

const char *sl_number_parse(const char *text, const SlRange *range, double *number) {
  if (range->word && sl_text_same_name(text, range->word)) {
    *number = range->word_value;
    return NULL;
  }
  g_autofree char *plain = plain_digits(text);
  const char *cause = scan_number(plain, range, number);
  if (cause)
    return cause;
  if (*number == 0)
    *number = 0; /* not -0 */
  if (range->among)
    return is_listed(range->among, *number) ? NULL : "is not allowed";
  if (*number < range->low || *number > range->high)
    return "is out of range";
  return range->whole && *number != floor(*number) ? "is not a whole number" : NULL;
}

bool sl_number_read(const SlNode *node, const SlRange *range, const char *key, SlFaults *faults, double *number) {
  const char *cause = sl_number_parse(node->text, range, number);
  if (!cause)
    return true;
  g_autofree char *allowed = sl_range_describe(range);
  return sl_node_refuse(node, cause, allowed, key, faults);
}

double sl_number_field(const SlNode *mapping, const char *name, SlRange range, SlFaults *faults) {
  const SlNode *node = sl_node_find(mapping, name);
  double number = 0;
  const bool read = node && (faults ? sl_number_read(node, &range, name, faults, &number)
                                    : !sl_number_parse(node->text, &range, &number));
  return read ? number : (double)NAN;
}

double sl_number_rounding(const char *text) {
  g_autofree char *plain = plain_digits(text);
  const char *point = strchr(plain, '.'), *exponent = strpbrk(plain, "eE");
  const double decimals = (point ? (double)strspn(point + 1, "0123456789") : 0) + (strchr(plain, '%') ? 2 : 0);
  return strchr(plain, '/') ? 0 : pow(10, (exponent ? g_ascii_strtod(exponent + 1, NULL) : 0) - decimals) / 2;
}

bool sl_number_read_qam(const SlNode *node, const char *key, SlFaults *faults, uint32_t *qm) {
  const SlRange range = {.high = 1024, .among = sl_qam_sizes, .word = "QPSK", .word_value = 4};
  double size = 0;
  for (const uint32_t *candidate = sl_qam_sizes; *candidate; candidate++) {
    char suffixed[16], prefixed[16];
    g_snprintf(suffixed, sizeof suffixed, "%uQAM", *candidate);
    g_snprintf(prefixed, sizeof prefixed, "QAM%u", *candidate);
    if (sl_text_same_name(node->text, suffixed) || sl_text_same_name(node->text, prefixed))
      size = *candidate;
  }
  if (size == 0 && !sl_number_read(node, &range, key, faults, &size))
    return false;
  *qm = (uint32_t)ilogb(size);
  return true;
}

SlDigits sl_digits(double number) {
  static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
  SlDigits digits;
  for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
    if (g_ascii_strtod(g_ascii_formatd(digits.text, sizeof digits.text, formats[i], number), NULL) == number)
      break;
  /* YAML 1.1 readers take 1e-05 for text, and 1.0e-05 for a number. */
  char *exponent = strchr(digits.text, 'e');
  if (exponent && !strchr(digits.text, '.')) {
    memmove(exponent + 2, exponent, strlen(exponent) + 1);
    exponent[0] = '.';
    exponent[1] = '0';
  }
  return digits;
}
