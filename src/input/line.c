#include "input/line.h"

#include <string.h>

#include "input/text.h"

static bool ends_cell(const SlLineCursor *cursor, char c) {
  return c == cursor->separator || c == '\n' || (c == '\t' && cursor->separator == ' ');
}

/* Markdown's **bold** and `code`. */
static void erase_emphasis(GString *cell) {
  while (cell->len > 0 && strchr("*` ", cell->str[cell->len - 1]))
    g_string_truncate(cell, cell->len - 1);
  g_string_erase(cell, 0, (gssize)strspn(cell->str, "*` "));
}

static char *next_cell(SlLineCursor *cursor) {
  g_autoptr(GString) cell = g_string_new(NULL);
  const char *at = cursor->at + strspn(cursor->at, cursor->separator == ' ' ? " \t" : " ");
  bool quoted = *at == '"';
  for (at += quoted; *at && (quoted || !ends_cell(cursor, *at)); at++) {
    cursor->line += *at == '\n';
    if (quoted && *at == '"' && at[1] != '"') {
      quoted = false;
      continue;
    }
    at += quoted && *at == '"';
    g_string_append_c(cell, *at);
  }
  cursor->at = at + (*at == cursor->separator);
  cursor->open_quote = quoted;
  if (cursor->separator == '|')
    erase_emphasis(cell);
  return sl_text_trim(cell->str);
}

static void add_cell(const SlLineCursor *cursor, GPtrArray *cells, char *cell) {
  g_ptr_array_add(cells, cell);
  if (cursor->separator != ' ' || cells->len < 2)
    return;
  g_autofree char *phrase = sl_line_join(cells, cells->len - 2, cells->len);
  if (!sl_text_matches(phrase, cursor->phrases))
    return;
  g_ptr_array_set_size(cells, (gint)cells->len - 2);
  g_ptr_array_add(cells, g_steal_pointer(&phrase));
}

static bool is_rule(const char *line) {
  for (const char *at = line; *at && *at != '\n'; at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char(at);
    const bool draws_a_box = c >= 0x2500 && c <= 0x257F;
    if (!draws_a_box && !strchr("-=_+:|` \t", *at))
      return false;
  }
  return true;
}

GPtrArray *sl_line_next(SlLineCursor *cursor) {
  GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
  guint filled = 0;
  if (is_rule(cursor->at))
    cursor->at += strcspn(cursor->at, "\n");
  while (*cursor->at && *cursor->at != '\n') {
    char *cell = next_cell(cursor);
    const bool has_text = *cell;
    if (cells->len < SL_MAX_ROW_CELLS) {
      add_cell(cursor, cells, cell);
      filled = has_text ? cells->len : filled;
    } else {
      cursor->cut |= has_text;
      g_free(cell);
    }
  }
  cursor->at += *cursor->at == '\n';
  cursor->line++;
  g_ptr_array_set_size(cells, (gint)filled);
  return cells;
}

const char *sl_line_cell(const GPtrArray *cells, guint position) {
  return position < cells->len ? cells->pdata[position] : "";
}

char *sl_line_join(const GPtrArray *cells, guint first, guint end) {
  GString *text = g_string_new(NULL);
  for (guint i = first; i < end; i++)
    if (*sl_line_cell(cells, i))
      g_string_append_printf(text, "%s%s", text->len ? " " : "", sl_line_cell(cells, i));
  return g_string_free(text, FALSE);
}

static bool is_number(const char *cell) {
  if (*cell && !g_unichar_isalnum(g_utf8_get_char(cell)) && !strchr("#(", *cell))
    cell = g_utf8_next_char(cell); /* a sign */
  return g_ascii_isdigit(cell[*cell == '.']);
}

guint sl_line_count_numbers(const GPtrArray *cells) {
  guint count = 0;
  for (guint i = 0; i < cells->len; i++)
    count += is_number(sl_line_cell(cells, i));
  return count;
}

bool sl_line_is_comment(const GPtrArray *cells) {
  const char *first = sl_line_cell(cells, 0);
  const bool failed =
      first[0] && first[1] && !first[strspn(first, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?")] && first[1] != '0';
  return *first == '#' && !(failed && cells->len > 1);
}

bool sl_line_is_prose(const GPtrArray *cells, char separator) {
  if (sl_text_matches(sl_line_cell(cells, 0), "(totals?|sum|mean|average):?"))
    return true;
  if (separator == ' ') {
    const guint numbers = sl_line_count_numbers(cells);
    return !is_number(sl_line_cell(cells, 0)) && (numbers < 2 || 2 * numbers < cells->len);
  }
  g_autofree char *before = sl_line_join(cells, 0, MAX(cells->len, 1) - 1);
  const char *text = sl_line_cell(cells, cells->len - 1);
  return !*before &&
         (!strpbrk(text, "0123456789") || (g_unichar_isalpha(g_utf8_get_char(text)) && !strpbrk(text, ";\t|")));
}

/* Makes a heading and its values of words such as MATLAB's  PathDelays = [0 3e-8]; */
static GPtrArray *heading_and_values(const GPtrArray *words) {
  guint first = 0;
  while (first < words->len && !is_number(sl_line_cell(words, first)))
    first++;
  GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(cells, sl_line_join(words, 0, first));
  for (guint i = first; i < words->len; i++) {
    const char *value = sl_line_cell(words, i) + strspn(sl_line_cell(words, i), "[");
    size_t length = strlen(value);
    while (length > 0 && strchr("],;", value[length - 1]))
      length--;
    g_ptr_array_add(cells, g_strndup(value, length));
  }
  return cells;
}

static char *write_columns(const GPtrArray *rows, guint longest, char separator) {
  GString *text = g_string_new(NULL);
  for (guint position = 0; position < longest; position++)
    for (guint i = 0; i < rows->len; i++) {
      g_autofree char *cell = g_strdelimit(g_strdup(sl_line_cell(rows->pdata[i], position)), "\"", '\'');
      g_string_append_printf(text, "\"%s\"%c", cell, i + 1 < rows->len ? separator : '\n');
    }
  return g_string_free(text, FALSE);
}

char *sl_lines_transpose(SlLineCursor cursor, uint32_t lines[SL_MAX_TITLE_ROWS]) {
  g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  guint longest = 0;
  while (*cursor.at && rows->len < SL_MAX_TITLE_ROWS) {
    lines[rows->len] = cursor.line;
    g_autoptr(GPtrArray) cells = sl_line_next(&cursor);
    if (cells->len == 0 || sl_line_is_comment(cells))
      continue;
    longest = MAX(longest, cells->len);
    g_ptr_array_add(rows, cursor.separator == ' ' ? heading_and_values(cells) : g_steal_pointer(&cells));
  }
  if (*cursor.at || cursor.cut || cursor.open_quote)
    return NULL;
  return write_columns(rows, longest, cursor.separator == ';' ? ';' : '\t');
}
