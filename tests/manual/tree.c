#include "manual/tree.h"

#include "support/test.h"

GPtrArray *tree_files(const char *folder, const char *suffix) {
  g_autofree char *path = test_source_path(folder);
  g_autoptr(GDir) directory = g_dir_open(path, 0, NULL);
  g_assert(directory);
  GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
  for (const char *name = NULL; (name = g_dir_read_name(directory));)
    if (g_str_has_suffix(name, suffix))
      g_ptr_array_add(paths, g_build_filename(path, name, NULL));
  return paths;
}

GPtrArray *tree_pages(void) {
  GPtrArray *pages = tree_files("docs", ".md");
  g_ptr_array_add(pages, test_source_path("README.md"));
  return pages;
}

GPtrArray *tree_matches(const char *path, const char *pattern) {
  g_autofree char *text = NULL;
  CHECK(g_file_get_contents(path, &text, NULL, NULL));
  g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  GPtrArray *found = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
  for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL))
    g_ptr_array_add(found, g_match_info_fetch_all(match));
  return found;
}
