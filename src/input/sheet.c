#include "input/sheet.h"

#include <string.h>

#include "input/decimals.h"
#include "input/header.h"
#include "input/text.h"

static const char delimiters[] = ",;\t|";

/* What comes between two rows, and may start a second table. */
typedef struct {
  uint32_t line;     /* 0 if nothing does */
  const char *title; /* its first line of prose, or else its first comment, or NULL */
  bool titled;       /* it has prose, or the header again */
} Gap;

typedef struct {
  const SlSheetFormat *format;
  const char *file;
  SlPool *pool;
  SlFaults *faults, *warnings;
  const char *text;
  SlHeader header;
  bool transposed;
  uint32_t column_lines[SL_MAX_TITLE_ROWS]; /* if it is */
  const char *title;                        /* the last line above the header, or "" */
  SlNode *rows;
  GArray *gaps; /* one before each row */
  GString *void_lines;
  bool filled[SL_MAX_ROW_CELLS];
} Sheet;

static SlPlace place_of(const Sheet *sheet, uint32_t line, int position) {
  return (SlPlace){sheet->file, sheet->transposed ? sheet->column_lines[MAX(position, 0)] : line};
}

static SlPlace header_place(const Sheet *sheet) {
  return place_of(sheet, sheet->header.top.line, sheet->header.positions[0]);
}

/* Takes the header if it is the first, or the first to be complete. */
static bool try_header(Sheet *sheet, const char *text, const char *separators) {
  SlHeader header = sl_header_find(sheet->format, text, separators);
  const bool complete = sl_header_is_complete(&header);
  if (!complete && (sheet->header.merit || sheet->transposed)) {
    sl_header_clear(&header);
    return false;
  }
  sl_header_clear(&sheet->header);
  sheet->header = header;
  sheet->text = text;
  return complete;
}

/* Tries delimiters, then spaces, then a table that runs from left to right. */
static void find_header(Sheet *sheet, const char *text) {
  if (try_header(sheet, text, delimiters) || try_header(sheet, text, " "))
    return;
  sheet->transposed = true;
  for (const char *separator = ",;\t| "; *separator; separator++) {
    const SlLineCursor cursor = {.at = text, .line = 1, .separator = *separator, .phrases = sheet->format->phrases};
    char *columns = sl_pool_keep(sheet->pool, sl_lines_transpose(cursor, sheet->column_lines), g_free);
    if (columns && try_header(sheet, columns, *separator == ';' ? ";" : "\t"))
      return;
  }
  sheet->transposed = false;
}

static const char *line_text(Sheet *sheet, const GPtrArray *cells) {
  return sl_pool_keep(sheet->pool, sl_line_join(cells, 0, cells->len), g_free);
}

static void ignore_line(Sheet *sheet, uint32_t line, const GPtrArray *cells) {
  g_autofree char *text = sl_line_join(cells, 0, cells->len);
  g_autofree char *quoted = sl_text_excerpt(text);
  if (!sl_text_matches(text, "sep=.?"))
    sl_fault(sheet->warnings, place_of(sheet, line, 0), NULL, "ignored the line %s; a comment starts with #", quoted);
}

static bool refuse_second_table(Sheet *sheet, uint32_t line, const char *title, const char *where) {
  g_autofree char *quoted = title && *title ? sl_text_excerpt(title) : NULL;
  return sl_fault(sheet->faults, place_of(sheet, line, 0), NULL,
                  "a second table%s%s%s starts %s; give each table a file of its own", quoted ? ", " : "",
                  quoted ? quoted : "", quoted ? "," : "", where);
}

/* Two headings for one column are a slip, and two for each of several are tables side by side. */
static bool check_twins(Sheet *sheet, const GPtrArray *above) {
  const SlHeader *header = &sheet->header;
  int count = 0, first = SL_MAX_ROW_CELLS, column = 0;
  for (int i = 0; sheet->format->columns[i].name; i++) {
    count += header->twins[i] != SL_ABSENT;
    if (header->twins[i] != SL_ABSENT && header->twins[i] < first) {
      first = header->twins[i];
      column = i;
    }
  }
  if (count == 1)
    sl_fault(sheet->faults, header_place(sheet), sheet->format->columns[column].name,
             "columns %d and %d both give it; remove or rename one", header->positions[column] + 1, first + 1);
  if (count < 2)
    return true;
  g_autofree char *where = sheet->transposed ? g_strdup_printf("on line %u", sheet->column_lines[first])
                                             : g_strdup_printf("in column %d", first + 1);
  return refuse_second_table(sheet, header->top.line,
                             header->top.separator == ' ' ? NULL : sl_line_cell(above, (guint)first), where);
}

/* Returns the cells of the last row that has any. */
static GPtrArray *read_titles(Sheet *sheet) {
  GPtrArray *last = g_ptr_array_new();
  SlLineCursor cursor = sheet->header.top;
  for (cursor.at = sheet->text, cursor.line = 1; cursor.at < sheet->header.top.at;) {
    const uint32_t line = cursor.line;
    g_autoptr(GPtrArray) cells = sl_line_next(&cursor);
    if (cells->len == 0)
      continue;
    if (line < sheet->header.first_line && !sl_line_is_comment(cells))
      ignore_line(sheet, line, cells);
    g_ptr_array_unref(last);
    last = g_steal_pointer(&cells);
  }
  sheet->title = line_text(sheet, last);
  return last;
}

static bool is_void(const Sheet *sheet, const GPtrArray *cells) {
  for (guint i = 0; i < cells->len; i++)
    if (sl_header_uses(&sheet->header, i) && sl_text_matches(sl_line_cell(cells, i), sheet->format->void_cell))
      return true;
  return false;
}

/* False if the cells cannot be matched with the headings. */
static bool check_width(Sheet *sheet, const GPtrArray *cells, SlPlace place) {
  const guint width = sheet->header.headings->len;
  if (sheet->header.top.separator == ' ' && cells->len != width)
    return sl_fault(sheet->faults, place, NULL,
                    "%u cells under a header of %u; write a dash for an empty cell, or put commas between the columns",
                    cells->len, width);
  if (sheet->header.top.separator == ',' && cells->len > width)
    sl_fault(sheet->faults, place, NULL,
             "%u cells under a header of %u; between commas, write decimals with a point or in quotes", cells->len,
             width);
  return true;
}

static bool is_empty(const char *cell) {
  return sl_text_same_name(cell, "") || sl_text_matches(cell, "n/?a");
}

/* As ITU-R's rows for the taps that a channel does not have. */
static bool has_only_dashes(const Sheet *sheet, const GPtrArray *cells) {
  for (int i = 0; sheet->format->columns[i].name; i++) {
    const int position = sheet->header.positions[i];
    const char *cell = position == SL_ABSENT ? "-" : sl_line_cell(cells, (guint)position);
    if (sl_column_is_required(sheet->format, i) && (!*cell || !sl_text_same_name(cell, "")))
      return false;
  }
  return true;
}

static void read_row(Sheet *sheet, const GPtrArray *cells, uint32_t line, Gap *gap) {
  if (is_void(sheet, cells)) {
    g_string_append_printf(sheet->void_lines, "%s%u", sheet->void_lines->len ? ", " : "", line);
    return;
  }
  SlNode *row = sl_node_new(sheet->pool, SL_NODE_MAPPING, place_of(sheet, line, sheet->header.positions[0]));
  if (!check_width(sheet, cells, row->place))
    return;
  for (guint i = 0; i < cells->len; i++)
    sheet->filled[i] |= !is_empty(sl_line_cell(cells, i));
  for (int column = 0; sheet->format->columns[column].name; column++) {
    const int position = sheet->header.positions[column];
    if (position == SL_ABSENT || is_empty(sl_line_cell(cells, (guint)position)))
      continue;
    const SlPlace place = place_of(sheet, line, position);
    sl_node_add(row, sl_node_new_scalar(sheet->pool, sheet->format->columns[column].name, place));
    sl_node_add(row, sl_node_new_scalar(sheet->pool, sl_line_cell(cells, (guint)position), place));
  }
  sl_node_add(sheet->rows, row);
  g_array_append_val(sheet->gaps, *gap);
  *gap = (Gap){0};
}

static bool repeats_header(const Sheet *sheet, const char *line) {
  const char *header = sheet->header.top.at;
  return strncmp(line, header, strcspn(header, "\n") + 1) == 0;
}

static bool is_other_header(const Sheet *sheet, SlLineCursor top, const GPtrArray *cells) {
  if (sl_line_count_numbers(cells) > 1 || sl_faults_full(sheet->warnings))
    return false;
  g_auto(SlHeader) header = sl_header_read(sheet->format, top, NULL);
  return sl_header_is_complete(&header);
}

static void widen_gap(Sheet *sheet, Gap *gap, uint32_t line, const GPtrArray *cells, bool is_title) {
  if (cells && (!gap->title || (is_title && !gap->titled))) {
    gap->title = line_text(sheet, cells);
    gap->line = line;
  }
  gap->line = gap->line ? gap->line : line;
  gap->titled |= is_title;
}

/* False if there is a second table, with a header of its own. */
static bool read_rows(Sheet *sheet) {
  Gap gap = {0};
  SlLineCursor cursor = sheet->header.body;
  while (*cursor.at && sheet->rows->children->len <= sheet->format->max_rows && !sl_faults_full(sheet->faults)) {
    const SlLineCursor start = cursor;
    g_autoptr(GPtrArray) cells = sl_line_next(&cursor);
    if (cursor.open_quote) {
      sl_fault(sheet->faults, place_of(sheet, start.line, 0), NULL, "a quote opens in this row and never closes");
    } else if (cells->len == 0 || repeats_header(sheet, start.at)) {
      widen_gap(sheet, &gap, start.line, NULL, cells->len > 0);
    } else if (sl_line_is_comment(cells)) {
      widen_gap(sheet, &gap, start.line, cells, false);
    } else if (is_other_header(sheet, start, cells)) {
      return refuse_second_table(sheet, gap.title ? gap.line : start.line, gap.title, "here");
    } else if (sl_line_is_prose(cells, cursor.separator)) {
      ignore_line(sheet, start.line, cells);
      widen_gap(sheet, &gap, start.line, cells, true);
    } else if (has_only_dashes(sheet, cells)) {
      ignore_line(sheet, start.line, cells);
    } else {
      read_row(sheet, cells, start.line, &gap);
    }
  }
  if (cursor.cut)
    sl_fault(sheet->warnings, sheet->rows->place, NULL, "ignored the columns after the first %d", SL_MAX_ROW_CELLS);
  return true;
}

/* As "Profile A" and "Profile B" do. */
static bool differ_in_last_word(const char *a, const char *b) {
  const char *space = strrchr(a, ' ');
  return space && strncmp(a, b, (size_t)(space - a) + 1) == 0 && strlen(a) == strlen(b) && !g_str_equal(a, b);
}

/* False if the rows are those of two tables. */
static bool check_gaps(Sheet *sheet) {
  for (guint row = 1; row < sheet->gaps->len; row++) {
    const Gap *gap = &g_array_index(sheet->gaps, Gap, row);
    const bool next_title = gap->titled && gap->title && differ_in_last_word(sheet->title, gap->title);
    if (!next_title && !sheet->format->starts_over(sheet->rows, row, gap->titled))
      continue;
    const SlPlace place = sl_node_item(sheet->rows, row)->place;
    if (gap->line)
      return refuse_second_table(sheet, gap->title ? gap->line : place.line, gap->title,
                                 "here (if it is one table, remove what lies between the rows)");
    sl_fault(sheet->warnings, place, NULL, "this row starts as the first does, but was read as part of the same table");
  }
  return true;
}

static void warn_of_ignored_columns(Sheet *sheet) {
  g_autoptr(GString) list = g_string_new(NULL);
  unsigned count = 0;
  for (guint i = 0; i < SL_MAX_ROW_CELLS; i++) {
    const char *heading = sl_line_cell(sheet->header.headings, i);
    if ((!*heading && !sheet->filled[i]) || sl_header_uses(&sheet->header, i))
      continue;
    g_autofree char *name = *heading ? sl_text_excerpt(heading) : g_strdup_printf("%u (no heading)", i + 1);
    g_string_append_printf(list, "%s%s", count++ ? ", " : "", name);
  }
  if (count > 0 && g_strcmp0(list->str, sheet->format->known_extras) != 0)
    sl_fault(sheet->warnings, sheet->rows->place, NULL, "ignored the column%s %s", count > 1 ? "s" : "", list->str);
}

static bool read_table(Sheet *sheet) {
  if (!sheet->header.merit) {
    g_autofree char *expected = g_strjoinv("; ", (char **)(uintptr_t)sheet->format->required);
    return sl_fault(sheet->faults, (SlPlace){sheet->file, 1}, NULL, "no header row; expected one with %s", expected);
  }
  g_autoptr(GPtrArray) above = read_titles(sheet);
  sheet->rows = sl_node_new(sheet->pool, SL_NODE_LIST, header_place(sheet));
  if (!sl_header_check(&sheet->header, sheet->rows->place, sheet->faults, sheet->warnings) ||
      !check_twins(sheet, above) || !read_rows(sheet))
    return false;
  sl_decimals_settle(sheet->rows, sheet->format, sheet->header.top.separator == ';' ? ',' : '.', sheet->pool,
                     sheet->faults);
  warn_of_ignored_columns(sheet);
  if (sheet->void_lines->len > 0)
    sl_fault(sheet->warnings, sheet->rows->place, NULL, "left out what is reserved or out of range, in %s%s %s",
             sheet->transposed ? "column" : "line", strchr(sheet->void_lines->str, ',') ? "s" : "",
             sheet->void_lines->str);
  return check_gaps(sheet);
}

const SlNode *sl_sheet_parse(const char *text, const char *file, const SlSheetFormat *format, SlPool *pool,
                             SlFaults *faults, SlFaults *warnings) {
  g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(Gap));
  g_autoptr(GString) void_lines = g_string_new(NULL);
  Sheet sheet = {.format = format,
                 .file = file,
                 .pool = pool,
                 .faults = faults,
                 .warnings = warnings,
                 .gaps = gaps,
                 .void_lines = void_lines};
  find_header(&sheet, text);
  const bool read = read_table(&sheet);
  sl_header_clear(&sheet.header);
  return read ? sheet.rows : NULL;
}
