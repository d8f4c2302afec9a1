#include "scenario/sheet.h"

#include <string.h>

#include "scenario/text.h"

enum { MAX_COLUMNS = 8, MAX_CELLS = 256, MAX_TITLE_ROWS = 100, ABSENT = -1 };

typedef struct {
  const char *at;
  uint32_t line;
  char separator;
  bool open_quote; /* the text ended inside quotes */
} Cursor;

typedef struct {
  const SlSheetFormat *format;
  SlPool *pool;
  SlFaults *faults;
  SlPlace header;
  Cursor top, body; /* at the header, and after it */
  guint width;
  int positions[MAX_COLUMNS];
  bool decimal_point, decimal_comma; /* seen in a number that can be read in one way only */
} Sheet;

static char *next_cell(Cursor *cursor) {
  g_autoptr(GString) cell = g_string_new(NULL);
  const char *at = cursor->at + strspn(cursor->at, " ");
  bool quoted = *at == '"';
  for (at += quoted; *at && (quoted || (*at != cursor->separator && *at != '\n')); at++) {
    cursor->line += *at == '\n';
    if (quoted && *at == '"' && at[1] != '"') {
      quoted = false;
      continue;
    }
    at += quoted && *at == '"';
    g_string_append_c(cell, *at);
  }
  cursor->at = at;
  cursor->open_quote = quoted;
  return sl_text_trim(cell->str);
}

/* Without its trailing empty cells. */
static GPtrArray *next_row(Cursor *cursor) {
  GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
  guint filled = 0;
  while (*cursor->at && *cursor->at != '\n') {
    if (cells->len == MAX_CELLS) {
      cursor->at += strcspn(cursor->at, "\n");
      break;
    }
    char *cell = next_cell(cursor);
    g_ptr_array_add(cells, cell);
    filled = *cell ? cells->len : filled;
    cursor->at += *cursor->at == cursor->separator;
  }
  cursor->at += *cursor->at == '\n';
  cursor->line++;
  g_ptr_array_set_size(cells, (gint)filled);
  return cells;
}

/* "Code Rate (×1024)" gives " coderatex1024 ". The header ends at any of `stops`. */
static char *header_word(const char *header, const char *stops) {
  GString *word = g_string_new(" ");
  for (const char *at = header; *at && !strchr(stops, *at); at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char(at);
    if (c == 0xD7 || c == '*')
      g_string_append_c(word, 'x');
    else if (g_unichar_isalnum(c))
      g_string_append_unichar(word, g_unichar_tolower(c));
  }
  return g_string_free(g_string_append_c(word, ' '), FALSE);
}

/* A remark in brackets counts if it tells columns apart, as in "Delay (ns)". */
static int find_column(const SlSheetFormat *format, const char *header) {
  static const char *const stops[] = {"", "(["};
  for (size_t i = 0; *header && i < G_N_ELEMENTS(stops); i++) {
    g_autofree char *word = header_word(header, stops[i]);
    for (int column = 0; format->columns[column].name; column++)
      if (strstr(format->columns[column].headers, word))
        return column;
  }
  return ABSENT;
}

/* Starts with #, but is not a spreadsheet's failed cell, such as #DIV/0! or #####. */
static bool is_comment(const GPtrArray *cells) {
  const char *first = cells->len > 0 ? cells->pdata[0] : "";
  const bool failed =
      first[0] && first[1] && !first[strspn(first, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?")] && first[1] != '0';
  return *first == '#' && !(failed && cells->len > 1);
}

/* How well the row would do as the header. NumPy writes the header as a comment, so that is the last resort. */
static unsigned header_merit(const SlSheetFormat *format, const GPtrArray *cells) {
  unsigned known = 0;
  for (guint i = 0; i < cells->len; i++)
    known += find_column(format, cells->pdata[i]) != ABSENT;
  return known < 2 ? 0 : known + (is_comment(cells) ? 0 : MAX_CELLS);
}

/* Under whichever separator does best. */
static bool find_header(Sheet *sheet, const char *text) {
  unsigned most = 0;
  for (const char *separator = ",;\t|"; *separator; separator++) {
    Cursor cursor = {text, 1, *separator, false};
    for (unsigned row = 0; row < MAX_TITLE_ROWS && *cursor.at; row++) {
      const Cursor start = cursor;
      g_autoptr(GPtrArray) cells = next_row(&cursor);
      const unsigned merit = header_merit(sheet->format, cells);
      if (merit > most) {
        most = merit;
        sheet->top = start;
      }
    }
  }
  return most > 0;
}

/* Taking a misspelt column for an extra one would silently change the table. */
static void check_extra_column(Sheet *sheet, const char *header) {
  for (int column = 0; sheet->format->columns[column].name; column++) {
    const char *name = sheet->format->columns[column].name;
    if (sheet->positions[column] != ABSENT || strlen(name) < 6 || sl_text_slips(header, name) > 2)
      continue;
    g_autofree char *quoted = sl_text_excerpt(header);
    sl_fault(sheet->faults, sheet->header, NULL, "unknown column %s; did you mean %s?", quoted, name);
  }
}

/* Takes either the headers that are the column's own name, or the others that mean it. */
static void place_column(Sheet *sheet, const GPtrArray *headers, int column, bool own_name) {
  const char *name = sheet->format->columns[column].name;
  for (guint i = 0; i < headers->len; i++) {
    const char *header = headers->pdata[i];
    if (find_column(sheet->format, header) != column || sl_text_same_name(header, name) != own_name)
      continue;
    if (sheet->positions[column] != ABSENT)
      sl_fault(sheet->faults, sheet->header, name, "columns %d and %u both give it; remove or rename one",
               sheet->positions[column] + 1, i + 1);
    sheet->positions[column] = (int)i;
  }
}

static void read_header(Sheet *sheet) {
  sheet->body = sheet->top;
  g_autoptr(GPtrArray) cells = next_row(&sheet->body);
  sheet->width = cells->len;
  /* Beside a column qam, a column Modulation is an extra one. */
  for (int column = 0; sheet->format->columns[column].name; column++) {
    sheet->positions[column] = ABSENT;
    place_column(sheet, cells, column, true);
    if (sheet->positions[column] == ABSENT)
      place_column(sheet, cells, column, false);
  }
  for (guint i = 0; i < cells->len; i++)
    if (find_column(sheet->format, cells->pdata[i]) == ABSENT)
      check_extra_column(sheet, cells->pdata[i]);
}

static bool has_needed_columns(const Sheet *sheet) {
  const SlColumn *columns = sheet->format->columns;
  for (const SlColumn *column = columns; column->name; column++) {
    bool found = !column->need;
    for (int other = 0; columns[other].name; other++)
      found |= columns[other].need == column->need && sheet->positions[other] != ABSENT;
    if (!found)
      return sl_fault(sheet->faults, sheet->header, column->name, "this column is missing; expected %s",
                      sheet->format->expected);
  }
  return true;
}

/* Like 1,090 or 12.500. */
static bool could_be_grouped(const char *text) {
  const size_t leading = strspn(text, "0123456789");
  return leading >= 1 && leading <= 3 && *text != '0' && (text[leading] == ',' || text[leading] == '.') &&
         strspn(text + leading + 1, "0123456789") == 3 && text[leading + 4] == '\0';
}

/* A blank row, a comment, or a line of prose such as the table's source. */
static bool is_remark(const GPtrArray *cells) {
  if (cells->len == 0 || is_comment(cells))
    return true;
  for (guint i = 0; i + 1 < cells->len; i++)
    if (*(const char *)cells->pdata[i])
      return false;
  const char *text = cells->pdata[cells->len - 1];
  return !strpbrk(text, "0123456789") || (g_unichar_isalpha(g_utf8_get_char(text)) && !strpbrk(text, ";\t|"));
}

static SlNode *read_row(Sheet *sheet, const GPtrArray *cells, SlPlace place) {
  if (cells->len > sheet->width && sheet->top.separator == ',')
    sl_fault(sheet->faults, place, NULL,
             "%u cells under a header of %u; between commas, write decimals with a point or in quotes", cells->len,
             sheet->width);
  SlNode *row = sl_node_new(sheet->pool, SL_NODE_MAPPING, place);
  for (int column = 0; sheet->format->columns[column].name; column++) {
    const int position = sheet->positions[column];
    const char *cell = position != ABSENT && (guint)position < cells->len ? cells->pdata[position] : "";
    const bool empty_or_dash = sl_text_same_name(cell, "");
    if (empty_or_dash)
      continue;
    if (!could_be_grouped(cell) || !sheet->format->columns[column].reaches_1000) {
      sheet->decimal_point |= strchr(cell, '.') != NULL;
      sheet->decimal_comma |= strchr(cell, ',') != NULL;
    }
    sl_node_add(row, sl_node_new_scalar(sheet->pool, sheet->format->columns[column].name, place));
    sl_node_add(row, sl_node_new_scalar(sheet->pool, cell, place));
  }
  return row;
}

static bool is_decimal_mark(const Sheet *sheet, char mark) {
  if (sheet->decimal_point || sheet->decimal_comma)
    return mark == ',' ? !sheet->decimal_point : !sheet->decimal_comma;
  return (mark == ',') == (sheet->top.separator == ';');
}

static void settle_decimals(Sheet *sheet, const SlNode *row) {
  for (size_t i = 0; i < sl_node_pair_count(row); i++) {
    const SlColumn *column = &sheet->format->columns[find_column(sheet->format, sl_node_key(row, i)->text)];
    SlNode *cell = row->children->pdata[2 * i + 1];
    const char *mark = strpbrk(cell->text, ",.");
    if (column->reaches_1000 && could_be_grouped(cell->text) && !is_decimal_mark(sheet, *mark))
      sl_fault(sheet->faults, cell->place, column->name,
               "%s may hold a thousands separator or a decimal mark; save the table without thousands separators",
               cell->text);
    if (mark && *mark == ',' && !strpbrk(mark + 1, ",.")) {
      g_autofree char *pointed = g_strdelimit(g_strdup(cell->text), ",", '.');
      cell->text = sl_pool_text(sheet->pool, pointed);
    }
  }
}

static SlNode *read_rows(Sheet *sheet) {
  SlNode *rows = sl_node_new(sheet->pool, SL_NODE_LIST, sheet->header);
  for (Cursor cursor = sheet->body; *cursor.at && rows->children->len <= sheet->format->max_rows;) {
    const SlPlace place = {sheet->header.file, cursor.line};
    g_autoptr(GPtrArray) cells = next_row(&cursor);
    if (cursor.open_quote)
      sl_fault(sheet->faults, place, NULL, "a quote opens in this row and never closes");
    else if (!is_remark(cells))
      sl_node_add(rows, read_row(sheet, cells, place));
  }
  return rows;
}

const SlNode *sl_sheet_parse(const char *text, const char *file, const SlSheetFormat *format, SlPool *pool,
                             SlFaults *faults) {
  Sheet sheet = {.format = format, .pool = pool, .faults = faults, .header = {file, 1}};
  if (!find_header(&sheet, text)) {
    sl_fault(faults, sheet.header, NULL, "no header row; expected the columns %s, between commas, semicolons or tabs",
             format->expected);
    return NULL;
  }
  sheet.header.line = sheet.top.line;
  read_header(&sheet);
  if (!has_needed_columns(&sheet))
    return NULL;
  const SlNode *rows = read_rows(&sheet);
  for (size_t i = 0; i < sl_node_item_count(rows); i++)
    settle_decimals(&sheet, sl_node_item(rows, i));
  return rows;
}
