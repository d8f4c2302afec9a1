#include "report/lettering.h"

#include <math.h>
#include <string.h>

static double character_width(gunichar character) {
  if (character >= 128)
    return g_unichar_isalpha(character) && !g_unichar_iswide(character) ? 0.65 : 1;
  if (strchr(" .,:;'!|()[]/-fijlrtI", (int)character))
    return 0.33;
  if (strchr("mwMW%@", (int)character))
    return 0.92;
  return g_ascii_isupper(character) ? 0.75 : 0.59;
}

double sl_lettering_width(const char *text) {
  double widest = 0, line = 0;
  for (; text && *text; text = g_utf8_next_char(text)) {
    line = *text == '\n' ? 0 : line + character_width(g_utf8_get_char(text));
    widest = fmax(widest, line);
  }
  return widest;
}

int sl_lettering_lines(const char *text) {
  int lines = text && *text;
  for (; text && *text; text++)
    lines += *text == '\n';
  return lines;
}

char *sl_lettering_shorten(const char *text, double width) {
  char *shortened = g_strdup(text);
  const glong length = g_utf8_strlen(text, -1);
  for (glong kept = length - 1; kept > 1 && sl_lettering_width(shortened) > width; kept--) {
    g_free(shortened);
    shortened = g_strdup_printf("%.*s…%s", (int)(g_utf8_offset_to_pointer(text, kept / 2) - text), text,
                                g_utf8_offset_to_pointer(text, length - (kept - kept / 2)));
  }
  return shortened;
}

char *sl_lettering_wrap(const char *text, double width) {
  GString *out = g_string_new(NULL);
  for (size_t line = 0; *text;) {
    size_t length = 1 + strcspn(text + 1, " -");
    length += text[length] == '-';
    const size_t before = out->len;
    g_string_append_len(out, text, (gssize)length);
    if (before > line && sl_lettering_width(out->str + line) > width) {
      g_string_insert_c(g_string_erase(out, (gssize)before, *text == ' '), (gssize)before, '\n');
      line = before + 1;
    }
    text += length;
  }
  return g_string_free(out, FALSE);
}
