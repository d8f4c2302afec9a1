#include "input/decimals.h"

#include <string.h>

#include "input/text.h"

static bool reaches_1000(const SlSheetFormat *format, const SlNode *name) {
  const SlColumn *column = format->columns;
  while (!g_str_equal(column->name, name->text))
    column++;
  return column->reaches_1000;
}

/* Like 1,090 or 12.500 ns. */
static bool could_be_grouped(const SlSheetFormat *format, const SlNode *row, size_t field) {
  return reaches_1000(format, sl_node_key(row, field)) &&
         sl_text_matches(sl_node_value(row, field)->text, "[1-9][0-9]{0,2}[,.][0-9]{3}( ?[a-z]s)?");
}

/* 0 if the cells that can be read in one way only have both. */
static char find_decimal_mark(const SlNode *rows, const SlSheetFormat *format, char likely) {
  bool point = false, comma = false;
  for (size_t i = 0; i < sl_node_item_count(rows); i++) {
    const SlNode *row = sl_node_item(rows, i);
    for (size_t field = 0; field < sl_node_pair_count(row); field++) {
      const char *text = sl_node_value(row, field)->text;
      const char *mark = strpbrk(text, ",.");
      if (!mark || !g_ascii_isdigit(mark[1]) || could_be_grouped(format, row, field))
        continue;
      point |= *mark == '.';
      comma |= *mark == ',';
    }
  }
  if (!point && !comma)
    return likely;
  if (point && comma)
    return '\0';
  return point ? '.' : ',';
}

/* ITU-R writes 17 100, which can mean nothing else. */
static char *close_gaps(const char *text) {
  if (!sl_text_matches(text, "[1-9][0-9]{0,2}([\\h'’][0-9]{3})+([,.][0-9]+)?"))
    return g_strdup(text);
  g_auto(GStrv) groups = g_regex_split_simple("[\\h'’]", text, 0, 0);
  return g_strjoinv("", groups);
}

void sl_decimals_settle(const SlNode *rows, const SlSheetFormat *format, char likely, SlPool *pool, SlFaults *faults) {
  const char decimal_mark = find_decimal_mark(rows, format, likely);
  for (size_t i = 0; i < sl_node_item_count(rows); i++) {
    const SlNode *row = sl_node_item(rows, i);
    for (size_t field = 0; field < sl_node_pair_count(row); field++) {
      SlNode *cell = row->children->pdata[2 * field + 1];
      g_autofree char *text = close_gaps(cell->text);
      char *mark = strpbrk(text, ",.");
      if (mark && *mark != decimal_mark && could_be_grouped(format, row, field))
        sl_fault(faults, cell->place, sl_node_key(row, field)->text,
                 "%s may hold a thousands separator or a decimal mark; save the table without thousands separators",
                 text);
      if (mark && !strpbrk(mark + 1, ",."))
        *mark = '.';
      cell->text = sl_pool_text(pool, text);
    }
  }
}
