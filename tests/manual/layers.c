#include "manual/tree.h"
#include "support/test.h"

/* The row of the architecture page's table that names a folder, or -1. */
static int level_of(const GPtrArray *rows, const char *folder) {
  g_autofree char *quoted = g_strdup_printf("`%s`", folder);
  for (guint row = 0; row < rows->len; row++)
    if (strstr(((char **)g_ptr_array_index(rows, row))[1], quoted))
      return (int)row;
  return -1;
}

TEST(includes_point_only_down_the_table_of_folders) {
  g_autofree char *page = test_source_path("docs/architecture.md");
  g_autoptr(GPtrArray) rows = tree_matches(page, "(?m)^\\| (`[^|]*) \\|");
  g_autoptr(GPtrArray) folders = tree_files("src", "");
  for (guint i = 0; i < folders->len; i++) {
    g_autofree char *folder = g_path_get_basename(g_ptr_array_index(folders, i));
    g_autofree char *relative = g_build_filename("src", folder, NULL);
    test_check(level_of(rows, folder) >= 0, folder, __FILE__, __LINE__);
    g_autoptr(GPtrArray) files = tree_files(relative, "");
    for (guint j = 0; j < files->len; j++) {
      const char *file = g_ptr_array_index(files, j);
      if (!g_str_has_suffix(file, ".c") && !g_str_has_suffix(file, ".h"))
        continue;
      g_autoptr(GPtrArray) includes = tree_matches(file, "#include \"([a-z]+)/");
      for (guint k = 0; k < includes->len; k++) {
        const char *included = ((char **)g_ptr_array_index(includes, k))[1];
        test_check(g_str_equal(included, folder) || level_of(rows, included) > level_of(rows, folder), file, __FILE__,
                   __LINE__);
      }
    }
  }
}
