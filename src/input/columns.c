#include "input/columns.h"

#include <string.h>

#include "input/line.h"
#include "input/text.h"

enum { LONGEST_HEADING = 200, MOST_WORDS = 8 };

bool sl_column_is_required(const SlSheetFormat *format, int column) {
  for (unsigned i = 0; format->required[i]; i++)
    if (format->columns[column].quantity == i + 1)
      return true;
  return false;
}

/* The signs that change what a column means, as in "nu (%)" and "Power (-dB)". */
static const char *spell_sign(const char *heading, const char *at) {
  const gunichar c = g_utf8_get_char(at);
  if (at == heading)
    return "";
  if (c == '%' || c == U'‰')
    return "percent";
  const bool minus = c == '-' || c == U'−' || c == U'–';
  return minus && strchr("([ ", at[-1]) && g_unichar_isalpha(g_utf8_get_char(g_utf8_next_char(at))) ? "minus" : "";
}

/* "Code Rate (×1024)" gives "coderate1024". The heading ends at any of `stops`, and HTML tags are left out. */
static char *letters_of(const char *heading, const char *stops) {
  GString *letters = g_string_new(NULL);
  size_t last_word = 0;
  bool in_word = false;
  for (const char *at = heading; *at && !strchr(stops, *at); at = g_utf8_next_char(at)) {
    if (*at == '<' && strchr(at, '>'))
      at = strchr(at, '>');
    const gunichar c = g_utf8_get_char(at);
    last_word = !in_word && g_unichar_isalnum(c) ? letters->len : last_word;
    in_word = g_unichar_isalnum(c);
    if (in_word)
      g_string_append_unichar(letters, g_unichar_tolower(c));
    else
      g_string_append(letters, spell_sign(heading, at));
  }
  if (g_str_equal(letters->str + last_word, "s"))
    g_string_append(letters, "ec");
  return g_string_free(letters, FALSE);
}

static SlMeaning match(const SlSheetFormat *format, const char *heading, const char *stops) {
  g_autofree char *letters = letters_of(heading, stops);
  for (int i = 0; *letters && format->columns[i].name; i++) {
    const SlColumn *column = &format->columns[i];
    if (sl_text_matches(letters, column->usual))
      return (SlMeaning){i, sl_text_same_name(heading, column->name) ? SL_FIT_OWN_NAME : SL_FIT_USUAL, false};
    if (sl_text_matches(letters, column->other))
      return (SlMeaning){i, SL_FIT_OTHER, false};
  }
  return (SlMeaning){0};
}

SlMeaning sl_heading_meaning(const SlSheetFormat *format, const char *heading) {
  if (g_ascii_isdigit(*heading) || strlen(heading) > LONGEST_HEADING)
    return (SlMeaning){0};
  const SlMeaning whole = match(format, heading, "");
  SlMeaning start = strpbrk(heading, "([") ? match(format, heading, "([") : whole;
  if (start.fit < SL_FIT_USUAL || (whole.fit && whole.column != start.column))
    return whole;
  start.partial = !whole.fit;
  return start;
}

bool sl_heading_is_known(const SlSheetFormat *format, const char *heading) {
  const SlMeaning meaning = sl_heading_meaning(format, heading);
  return meaning.fit && !meaning.partial;
}

/* The column that these words head, or -1. */
static int column_of(const SlSheetFormat *format, const GPtrArray *words, guint first, guint end) {
  g_autofree char *heading = sl_line_join(words, first, end);
  return sl_heading_is_known(format, heading) ? sl_heading_meaning(format, heading).column : -1;
}

/* Where the longest known heading from this word on ends, or else the word, with any remark in brackets. */
static guint heading_end(const SlSheetFormat *format, const GPtrArray *words, guint first) {
  guint end = MIN(first + MOST_WORDS, words->len);
  while (end > first + 1 && column_of(format, words, first, end) < 0)
    end--;
  while (end < words->len && strspn(sl_line_cell(words, end), "([") > 0)
    end++;
  return end;
}

/* "Tap Delay (ns)" is one heading or two. Where the second would start, or 0. */
static guint find_split(const SlSheetFormat *format, const GPtrArray *words, guint first, guint end) {
  for (guint middle = first + 1; middle < end; middle++) {
    const int left = column_of(format, words, first, middle), right = column_of(format, words, middle, end);
    if (left >= 0 && right >= 0 && left != right)
      return middle;
  }
  return 0;
}

/* With `split`, one heading that could be two is taken for two. With `join`, unknown neighbours are taken for one. */
static GPtrArray *group_words(const SlSheetFormat *format, const GPtrArray *words, bool split, bool join) {
  GPtrArray *headings = g_ptr_array_new_with_free_func(g_free);
  for (guint first = 0, end = 0; first < words->len; first = end) {
    end = heading_end(format, words, first);
    const guint middle = split ? find_split(format, words, first, end) : 0;
    split &= !middle;
    end = middle ? middle : end;
    const bool unknown = join && column_of(format, words, first, end) < 0;
    while (unknown && end < words->len && column_of(format, words, end, heading_end(format, words, end)) < 0)
      end = heading_end(format, words, end);
    g_ptr_array_add(headings, sl_line_join(words, first, end));
  }
  return headings;
}

GPtrArray *sl_headings_from_words(const SlSheetFormat *format, const GPtrArray *words, guint width) {
  for (unsigned way = 0; way < 4; way++) {
    g_autoptr(GPtrArray) headings = group_words(format, words, way & 1, way & 2);
    if (headings->len == width)
      return g_steal_pointer(&headings);
  }
  return group_words(format, words, false, false);
}

bool sl_rows_check_count(const SlNode *rows, const SlSheetFormat *format, SlFaults *faults) {
  const size_t count = sl_node_item_count(rows);
  if (count == 0)
    return sl_fault(faults, rows->place, NULL, "the table has no rows");
  if (count > format->max_rows)
    return sl_fault(faults, sl_node_item(rows, format->max_rows)->place, NULL,
                    "the table has more than the limit of %zu rows", format->max_rows);
  return true;
}

bool sl_row_check_fields(const SlNode *row, const SlSheetFormat *format, size_t required, SlFaults *faults) {
  const char *names[SL_MAX_COLUMNS + 1] = {0};
  for (size_t i = 0; format->columns[i].name; i++)
    names[i] = format->columns[i].name;
  return sl_node_check_fields(row, names, required, NULL, faults);
}
