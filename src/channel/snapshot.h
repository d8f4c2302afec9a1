/* A private copy of a file, which nothing that later happens to the file can change. */
#ifndef SL_CHANNEL_SNAPSHOT_H
#define SL_CHANNEL_SNAPSHOT_H

#include <glib.h>

/* A large file is copied to a temporary one without a name, and mapped, so that it need not fit in memory.
 * The error's text does not name the file. */
GBytes *sl_snapshot_take(const char *path, GError **error);

#endif
