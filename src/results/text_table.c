#include "results/text_table.h"

SlTextTable *sl_text_table_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
}

GPtrArray *sl_text_table_add_row(SlTextTable *table) {
  GPtrArray *row = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(table, row);
  return row;
}

static const char *cell_at(const SlTextTable *table, guint row, guint column) {
  return ((const GPtrArray *)table->pdata[row])->pdata[column];
}

static int terminal_width(const char *text) {
  int width = 0;
  for (; *text; text = g_utf8_next_char(text)) {
    const gunichar character = g_utf8_get_char(text);
    width += g_unichar_iszerowidth(character) ? 0 : 1 + g_unichar_iswide(character);
  }
  return width;
}

void sl_text_table_append(const SlTextTable *table, GString *out) {
  const guint columns = ((const GPtrArray *)table->pdata[0])->len;
  g_autofree int *widths = g_new0(int, columns);
  for (guint row = 0; row < table->len; row++)
    for (guint column = 0; column < columns; column++)
      widths[column] = MAX(widths[column], terminal_width(cell_at(table, row, column)));

  for (guint row = 0; row < table->len; row++) {
    for (guint column = 0; column < columns; column++) {
      const char *cell = cell_at(table, row, column);
      const int padding = widths[column] - terminal_width(cell);
      if (column == 0)
        g_string_append_printf(out, "%s%*s", cell, padding, "");
      else
        g_string_append_printf(out, "  %*s%s", padding, "", cell);
    }
    g_string_append_c(out, '\n');
  }
}
