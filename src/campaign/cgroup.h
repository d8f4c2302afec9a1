/* The control groups through which containers and batch systems limit a process. */
#ifndef SL_CAMPAIGN_CGROUP_H
#define SL_CAMPAIGN_CGROUP_H

#include <glib.h>

/* The folders of the process's group and of those above it, for a controller such as "memory", under cgroup v1 and v2.
 * Some may not exist. `root` stands for "/". */
GPtrArray *sl_cgroup_folders(const char *root, const char *controller);

/* Number `index` of a file's line that starts with `label`, which may be "". NAN if there is none, as for "max". */
double sl_file_number(const char *folder, const char *name, const char *label, guint index);

#endif
