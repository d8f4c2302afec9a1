/* The source tree is as docs/architecture.md says. */
#include <string.h>

#include "manual/tree.h"
#include "support/test.h"

/* The files of a folder of src/ that are C, each as "gnb/cell.c". */
static GPtrArray *sources_of(const char *folder) {
  g_autofree char *relative = g_build_filename("src", folder, NULL);
  g_autoptr(GPtrArray) paths = tree_files(relative, "");
  GPtrArray *sources = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < paths->len; i++) {
    g_autofree char *name = g_path_get_basename(paths->pdata[i]);
    if (g_str_has_suffix(name, ".c") || g_str_has_suffix(name, ".h"))
      g_ptr_array_add(sources, g_build_filename(folder, name, NULL));
  }
  return sources;
}

static char *source_path(const char *source) {
  g_autofree char *relative = g_build_filename("src", source, NULL);
  return test_source_path(relative);
}

static bool is_source(const char *source) {
  g_autofree char *path = source_path(source);
  return g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

/* Our own headers, however they are quoted. Each must be named from src/, or the rules could be got round. */
static GPtrArray *includes_of(const char *source) {
  g_autofree char *path = source_path(source);
  g_autoptr(GPtrArray) lines = tree_matches(path, "(?m)^\\s*#\\s*include\\s*([<\"])([^>\"]*)");
  GPtrArray *headers = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < lines->len; i++) {
    char **groups = lines->pdata[i];
    if (g_regex_match_simple("^[a-z]+/\\w+\\.h$", groups[2], 0, 0) && is_source(groups[2]))
      g_ptr_array_add(headers, g_strdup(groups[2]));
    else
      test_check(*groups[1] == '<' ? !strstr(groups[2], "./") : g_str_equal(groups[2], "config.h"), path, __FILE__,
                 __LINE__);
  }
  return headers;
}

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
    g_autofree char *folder = g_path_get_basename(folders->pdata[i]);
    test_check(level_of(rows, folder) >= 0, folder, __FILE__, __LINE__);
    g_autoptr(GPtrArray) sources = sources_of(folder);
    for (guint j = 0; j < sources->len; j++) {
      g_autoptr(GPtrArray) headers = includes_of(sources->pdata[j]);
      for (guint k = 0; k < headers->len; k++) {
        g_autofree char *other = g_path_get_dirname(headers->pdata[k]);
        test_check(g_str_equal(other, folder) || level_of(rows, other) > level_of(rows, folder), sources->pdata[j],
                   __FILE__, __LINE__);
      }
    }
  }
}

/* Whether any chain of includes leads from one folder into another. */
static bool reaches(const char *from, const char *to) {
  g_autoptr(GPtrArray) files = sources_of(from);
  g_autofree char *prefix = g_strconcat(to, "/", NULL);
  for (guint i = 0; i < files->len; i++) {
    if (g_str_has_prefix(files->pdata[i], prefix))
      return true;
    g_autoptr(GPtrArray) headers = includes_of(files->pdata[i]);
    for (guint k = 0; k < headers->len; k++)
      if (!g_ptr_array_find_with_equal_func(files, headers->pdata[k], g_str_equal, NULL))
        g_ptr_array_add(files, g_strdup(headers->pdata[k]));
  }
  return false;
}

TEST(the_base_station_cannot_reach_the_true_channel) {
  CHECK(!reaches("gnb", "channel"));
  CHECK(!reaches("gnb", "sim"));
  CHECK(!reaches("gnb", "ue"));
  CHECK(!reaches("ue", "gnb"));
  CHECK(!reaches("ue", "sim"));
  /* A chain is found where there is one: campaign names no header of coding itself. */
  CHECK(reaches("campaign", "coding"));
}

TEST(the_source_files_that_the_manual_names_exist) {
  g_autoptr(GPtrArray) pages = tree_pages();
  guint named = 0;
  for (guint i = 0; i < pages->len; i++) {
    g_autoptr(GPtrArray) files = tree_matches(pages->pdata[i], "`(?!include/)(?:src/)?([a-z/]+/\\w+\\.[ch])`");
    for (guint k = 0; k < files->len; k++, named++) {
      const char *file = ((char **)files->pdata[k])[1];
      g_autofree char *from_top = g_strconcat("../", file, NULL);
      test_check(is_source(file) || is_source(from_top), file, __FILE__, __LINE__);
    }
  }
  CHECK(named > 20);
}
