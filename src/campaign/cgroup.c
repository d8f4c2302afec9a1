#include "campaign/cgroup.h"

#include <math.h>
#include <string.h>

static char **read_lines(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autofree char *text = NULL;
  return g_strsplit(g_file_get_contents(path, &text, NULL, NULL) ? text : "", "\n", -1);
}

GPtrArray *sl_cgroup_folders(const char *root, const char *controller) {
  GPtrArray *folders = g_ptr_array_new_with_free_func(g_free);
  g_auto(GStrv) lines = read_lines(root, "proc/self/cgroup");
  for (char **line = lines; *line; line++) {
    g_auto(GStrv) fields = g_strsplit(*line, ":", 3); /* a number, the controllers (none under v2), and the group */
    if (g_strv_length(fields) < 3)
      continue;
    g_auto(GStrv) controllers = g_strsplit(fields[1], ",", -1);
    if (*controllers && !g_strv_contains((const char *const *)controllers, controller))
      continue;
    /* A container may show its own group at the top, while the path is still the host's. */
    for (char *end = strchr(fields[2], '\0'); end; end = strrchr(fields[2], '/')) {
      *end = '\0';
      g_ptr_array_add(folders, g_build_filename(root, "sys/fs/cgroup", fields[1], fields[2], NULL));
    }
  }
  return folders;
}

double sl_file_number(const char *folder, const char *name, const char *label, guint index) {
  g_auto(GStrv) lines = read_lines(folder, name);
  char **line = lines;
  while (*line && !g_str_has_prefix(*line, label))
    line++;
  if (!*line)
    return NAN;
  char *at = *line + strlen(label);
  double number = NAN;
  for (guint i = 0; i <= index; i++) {
    const char *start = at;
    number = g_ascii_strtod(start, &at);
    if (at == start)
      return NAN;
  }
  return number;
}
