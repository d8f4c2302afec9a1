#include "input/header.h"

#include <string.h>

#include "input/text.h"

/* What speaks for a header, besides each known column. NumPy writes it as a comment, so that is the last resort. */
enum { ABOVE_DATA = 1 << 8, NO_COMMENT = 1 << 9, COMPLETE = 1 << 10, CERTAIN = ABOVE_DATA | NO_COMMENT | COMPLETE };

void sl_header_clear(SlHeader *header) {
  g_clear_pointer(&header->headings, g_ptr_array_unref);
}

static bool has_quantity(const SlHeader *header, unsigned quantity) {
  for (int i = 0; header->format->columns[i].name; i++)
    if (header->format->columns[i].quantity == quantity && header->positions[i] != SL_ABSENT)
      return true;
  return false;
}

bool sl_header_is_complete(const SlHeader *header) {
  return header->merit & COMPLETE;
}

bool sl_header_uses(const SlHeader *header, guint position) {
  for (int i = 0; header->format->columns[i].name; i++)
    if (header->positions[i] == (int)position)
      return true;
  return false;
}

/* Of two columns for one quantity, one without a usual heading gives way. */
static bool gives_way(const SlColumn *columns, const SlFit *fits, int column) {
  for (int i = 0; fits[column] == SL_FIT_OTHER && columns[column].quantity && columns[i].name; i++)
    if (columns[i].quantity == columns[column].quantity && (fits[i] > SL_FIT_OTHER || (fits[i] && i < column)))
      return true;
  return false;
}

/* Each column goes to the heading that fits best: beside qam, Modulation is an extra one. Returns how many there are.
 */
static unsigned place_columns(SlHeader *header) {
  const SlColumn *columns = header->format->columns;
  SlFit fits[SL_MAX_COLUMNS] = {0};
  for (int i = 0; i < (int)header->headings->len; i++) {
    const SlMeaning meaning = sl_heading_meaning(header->format, header->headings->pdata[i]);
    const int column = meaning.column;
    const bool matters = meaning.fit > SL_FIT_OTHER || sl_column_is_required(header->format, column);
    if (meaning.fit > fits[column]) {
      fits[column] = meaning.fit;
      header->positions[column] = i;
      header->twins[column] = SL_ABSENT;
    } else if (meaning.fit && meaning.fit == fits[column] && matters && header->twins[column] == SL_ABSENT) {
      header->twins[column] = i;
    }
  }
  unsigned count = 0;
  for (int column = 0; columns[column].name; column++) {
    if (!fits[column] || gives_way(columns, fits, column))
      header->positions[column] = header->twins[column] = SL_ABSENT;
    count += header->positions[column] != SL_ABSENT;
  }
  return count;
}

/* Passes over blank rows and comments. Has no cells at the end of the text. */
static GPtrArray *next_filled_row(SlLineCursor *cursor) {
  for (unsigned skipped = 0;; skipped++) {
    g_autoptr(GPtrArray) cells = sl_line_next(cursor);
    if (!*cursor->at || skipped == SL_MAX_TITLE_ROWS || (cells->len > 0 && !sl_line_is_comment(cells)))
      return g_steal_pointer(&cells);
  }
}

static void replace_heading(SlHeader *header, guint position, const char *heading) {
  while (header->headings->len <= position)
    g_ptr_array_add(header->headings, g_strdup(""));
  g_free(header->headings->pdata[position]);
  header->headings->pdata[position] = g_strdup(heading);
}

/* Delay above 30 ns is Delay (ns). */
static void take_units(SlHeader *header, const GPtrArray *data) {
  for (guint i = 0; i < header->headings->len; i++) {
    const char *heading = sl_line_cell(header->headings, i), *unit = sl_line_cell(data, i);
    while (strpbrk(unit, "0123456789"))
      unit = strpbrk(unit, "0123456789") + 1;
    if (unit == sl_line_cell(data, i) || !*unit || sl_heading_meaning(header->format, heading).fit > SL_FIT_OTHER)
      continue;
    g_autofree char *with_unit = g_strconcat(heading, " ", unit, NULL);
    if (*heading && sl_heading_is_known(header->format, with_unit))
      replace_heading(header, i, with_unit);
  }
}

static void judge(SlHeader *header) {
  SlLineCursor cursor = header->body;
  g_autoptr(GPtrArray) data = next_filled_row(&cursor);
  const bool above_data = data->len > 1 && sl_line_count_numbers(data) > 0;
  const bool comment = sl_line_is_comment(header->headings);
  take_units(header, data);
  const unsigned known = place_columns(header);
  bool complete = true;
  for (unsigned quantity = 1; header->format->required[quantity - 1]; quantity++)
    complete &= has_quantity(header, quantity);
  if (known >= 2)
    header->merit = 1 + known + (above_data ? ABOVE_DATA : 0) + (comment ? 0 : NO_COMMENT) + (complete ? COMPLETE : 0);
  else /* good enough to say which headings were not understood */
    header->merit = above_data && header->headings->len > 1 && !sl_line_count_numbers(header->headings) ? 1 + known : 0;
}

/* The most cells in a row of the table that starts here. */
static guint widest_row(SlLineCursor cursor) {
  guint width = 0;
  for (unsigned row = 0; row < SL_MAX_TITLE_ROWS && *cursor.at; row++) {
    g_autoptr(GPtrArray) cells = sl_line_next(&cursor);
    if (!sl_line_is_comment(cells) && !sl_line_is_prose(cells, ' '))
      width = MAX(width, cells->len);
    else if (cells->len > 0 && row > 2 && width == 0)
      break;
  }
  return width;
}

/* Spaces separate both the headings and their words. Wider gaps tell which is which, or else the known headings do. */
static GPtrArray *split_at_spaces(const SlHeader *header, const GPtrArray *words) {
  const guint width = widest_row(header->body);
  g_autofree char *line = g_strndup(header->top.at, strcspn(header->top.at, "\n"));
  g_auto(GStrv) parts = g_regex_split_simple("(?<!^#)(?:\\s{2,}|\\t)", g_strstrip(line), 0, 0);
  if (width > 0 && g_strv_length(parts) != width)
    return sl_headings_from_words(header->format, words, width);
  GPtrArray *headings = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < SL_MAX_ROW_CELLS && parts[i]; i++)
    g_ptr_array_add(headings, g_strdup(parts[i]));
  return headings;
}

/* A heading that spans two rows is in the upper one. */
static void fill_from_above(SlHeader *header, const GPtrArray *above) {
  for (guint i = 0; above && i < above->len && !sl_line_is_comment(above); i++)
    if (!*sl_line_cell(header->headings, i) &&
        sl_heading_meaning(header->format, sl_line_cell(above, i)).fit == SL_FIT_OTHER) {
      replace_heading(header, i, sl_line_cell(above, i));
      header->first_line = header->top.line - 1;
    }
}

/* With the row below, if that holds the rest of a heading, such as its unit. Otherwise it has no merit. */
static SlHeader continue_below(const SlHeader *upper) {
  SlHeader header = *upper;
  header.headings = g_ptr_array_new_with_free_func(g_free);
  header.merit = 0;
  g_autoptr(GPtrArray) below = next_filled_row(&header.body);
  if (sl_line_count_numbers(below) > 0 || (header.top.separator == ' ' && below->len != upper->headings->len))
    return header;
  bool continues = false;
  for (guint i = 0; i < MAX(upper->headings->len, below->len); i++) {
    const char *start = sl_line_cell(upper->headings, i), *rest = sl_line_cell(below, i);
    char *heading = g_strstrip(g_strconcat(start, " ", rest, NULL));
    continues |= *start && *rest && sl_heading_is_known(header.format, heading);
    g_ptr_array_add(header.headings, heading);
  }
  if (continues)
    judge(&header);
  return header;
}

static void keep_better(SlHeader *best, SlHeader other) {
  if (other.merit > best->merit) {
    sl_header_clear(best);
    *best = other;
  } else {
    sl_header_clear(&other);
  }
}

SlHeader sl_header_read(const SlSheetFormat *format, SlLineCursor top, const GPtrArray *above) {
  SlHeader header = {.format = format, .top = top, .body = top, .first_line = top.line};
  g_autoptr(GPtrArray) cells = sl_line_next(&header.body);
  if (cells->len < 2 || sl_line_count_numbers(cells) == cells->len)
    return header;
  header.headings = top.separator == ' ' ? split_at_spaces(&header, cells) : g_steal_pointer(&cells);
  if (top.separator != ' ')
    fill_from_above(&header, above);
  judge(&header);
  keep_better(&header, continue_below(&header));
  return header;
}

static SlHeader find_under(const SlSheetFormat *format, const char *text, char separator) {
  SlHeader best = {0};
  SlLineCursor cursor = {.at = text, .line = 1, .separator = separator, .phrases = format->phrases};
  g_autoptr(GPtrArray) above = NULL;
  for (unsigned row = 0; row < SL_MAX_TITLE_ROWS && *cursor.at && best.merit < CERTAIN; row++) {
    keep_better(&best, sl_header_read(format, cursor, above));
    g_clear_pointer(&above, g_ptr_array_unref);
    above = sl_line_next(&cursor);
  }
  return best;
}

SlHeader sl_header_find(const SlSheetFormat *format, const char *text, const char *separators) {
  SlHeader best = {0};
  for (; *separators; separators++)
    keep_better(&best, find_under(format, text, *separators));
  return best;
}

/* Taking a misspelt column for an extra one would change the table. */
static void check_spelling(const SlHeader *header, const char *heading, SlPlace place, SlFaults *faults) {
  const SlColumn *columns = header->format->columns;
  for (int i = 0; columns[i].name; i++) {
    const bool given = columns[i].quantity ? has_quantity(header, columns[i].quantity) : header->positions[i] >= 0;
    if (given || !columns[i].usual || strlen(columns[i].name) < 6 || sl_text_slips(heading, columns[i].name) > 2)
      continue;
    g_autofree char *quoted = sl_text_excerpt(heading);
    sl_fault(faults, place, NULL, "unknown column %s; did you mean %s?", quoted, columns[i].name);
    return;
  }
}

bool sl_header_check(const SlHeader *header, SlPlace place, SlFaults *faults, SlFaults *warnings) {
  g_autoptr(GString) unknown = g_string_new(NULL);
  for (guint i = 0; i < header->headings->len; i++) {
    const char *heading = sl_line_cell(header->headings, i);
    const SlMeaning meaning = sl_heading_meaning(header->format, heading);
    g_autofree char *quoted = sl_text_excerpt(heading);
    if (meaning.partial && sl_header_uses(header, i))
      sl_fault(warnings, place, NULL, "read %s as %s, and ignored the part in brackets", quoted,
               header->format->columns[meaning.column].name);
    if (meaning.fit || !*heading)
      continue;
    check_spelling(header, heading, place, faults);
    g_string_append_printf(unknown, "%s%s", unknown->len ? ", " : " (not understood: ", quoted);
  }
  g_string_append(unknown, unknown->len ? ")" : "");
  for (unsigned quantity = 1; header->format->required[quantity - 1]; quantity++)
    if (!has_quantity(header, quantity))
      sl_fault(faults, place, NULL, "a column is missing%s; expected %s", unknown->str,
               header->format->required[quantity - 1]);
  return sl_header_is_complete(header);
}
