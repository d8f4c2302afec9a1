/* Writing files so that a failure is noticed and named. */
#ifndef SL_BASE_FILES_H
#define SL_BASE_FILES_H

#include <glib.h>
#include <stdbool.h>

/* Sets "cannot VERB PATH: " and the meaning of errno. Always false. */
bool sl_file_error(GError **error, const char *verb, const char *path);

/* Whether both exist and are one file or folder, by whatever names. */
bool sl_same_file(const char *path, const char *other_path);

/* False with errno set. */
bool sl_write_all(int descriptor, const void *data, size_t size);

#endif
