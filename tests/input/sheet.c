/* Layouts, whatever the columns mean. tests/scenario has the headings of MCS tables and profiles. */
#include "input/sheet.h"

#include "support/test.h"

static bool never(const SlNode *rows G_GNUC_UNUSED, size_t row G_GNUC_UNUSED, bool after_title G_GNUC_UNUSED) {
  return false;
}

static const SlSheetFormat format = {
    .columns =
        (const SlColumn[]){{"length", 1, true, "length(m)?", NULL}, {"mass", 2, false, "mass", "netweight"}, {0}},
    .required = (const char *const[]){"length", "mass", NULL},
    .max_rows = 10,
    .starts_over = never};

/* Each cell is written as LINE:TEXT. */
static void check_cells(const char *text, const char *expected) {
  g_autoptr(SlPool) pool = sl_pool_new();
  g_autoptr(SlFaults) messages = sl_faults_new();
  const SlNode *rows = sl_sheet_parse(text, "t", &format, pool, messages, messages);
  g_autoptr(GString) cells = g_string_new("[");
  for (size_t i = 0; rows && i < sl_node_item_count(rows); i++)
    for (size_t field = 0; field < sl_node_pair_count(sl_node_item(rows, i)); field++) {
      const SlNode *cell = sl_node_value(sl_node_item(rows, i), field);
      g_string_append_printf(cells, " %u:%s", cell->place.line, cell->text);
    }
  CHECK_CONTAINS(g_string_append(cells, " ]")->str, expected);
  CHECK_EQUAL(sl_faults_count(messages), 0);
}

TEST(each_cell_keeps_its_line_in_any_layout) {
  check_cells("# ours\n\"Net\nweight\";Length (m)\n2,5;1 200\n\n4;3", "[ 4:1200 4:2.5 6:3 6:4 ]");
  check_cells("| length | mass |\n|---|---|\n| 1 | 2 |\n| 3 | |", "[ 3:1 3:2 4:3 ]");
  check_cells("Length (m) Net weight\n1 2\n3\t -", "[ 2:1 2:2 3:3 ]");
  check_cells("mass,2,4\n\nlength,1,3", "[ 3:1 1:2 3:3 1:4 ]");
}
