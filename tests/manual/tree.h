/* Reading the source tree. */
#ifndef SL_TESTS_MANUAL_TREE_H
#define SL_TESTS_MANUAL_TREE_H

#include <glib.h>

/* The full paths of a source folder's files that end so. */
GPtrArray *tree_files(const char *folder, const char *suffix);

/* Those of the README and of the pages of docs/. */
GPtrArray *tree_pages(void);

/* For each match in the file, its groups as a GStrv. */
GPtrArray *tree_matches(const char *path, const char *pattern);

#endif
