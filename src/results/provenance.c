#include "results/provenance.h"

#include <string.h>

#include "base/revision.h"
#include "results/manifest.h"
#include "results/text.h"

#define BUILD_LABEL "build: "
#define FIRST_RELEASE "0.1.0"

enum { MOST_CHARACTERS = 80 };

SlProvenance *sl_provenance_new(uint32_t revision) {
  SlProvenance *provenance = g_new(SlProvenance, 1);
  *provenance = (SlProvenance){revision, g_ptr_array_new_with_free_func(g_free)};
  return provenance;
}

void sl_provenance_free(SlProvenance *provenance) {
  g_ptr_array_unref(provenance->builds);
  g_free(provenance);
}

void sl_provenance_add_build(SlProvenance *provenance, const char *build) {
  GPtrArray *builds = provenance->builds;
  g_autofree char *name = sl_text_printable(build, MOST_CHARACTERS);
  guint place = 0;
  while (place < builds->len && strcmp(builds->pdata[place], name) < 0)
    place++;
  if (place == builds->len || !g_str_equal(builds->pdata[place], name))
    g_ptr_array_insert(builds, (gint)place, g_steal_pointer(&name));
}

char *sl_provenance_to_text(const SlProvenance *provenance) {
  GString *text = g_string_new(SL_REVISION_LABEL);
  if (provenance->revision > 0)
    g_string_append_printf(text, "%u\n", provenance->revision);
  else
    g_string_append(text, "not recorded\n");
  for (guint i = 0; i < provenance->builds->len; i++)
    g_string_append_printf(text, BUILD_LABEL "%s\n", (const char *)provenance->builds->pdata[i]);
  return g_string_free(text, FALSE);
}

static char **read_lines(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL), *text = NULL;
  return g_strsplit_set(g_file_get_contents(path, &text, NULL, NULL) ? text : "", "\r\n", -1);
}

SlProvenance *sl_provenance_read(const char *folder) {
  SlProvenance *provenance = sl_provenance_new(0);
  g_auto(GStrv) lines = read_lines(folder, SL_BUILDS_FILE);
  for (char **line = lines; *line; line++) {
    if (g_str_has_prefix(*line, SL_REVISION_LABEL))
      provenance->revision = (uint32_t)g_ascii_strtoull(*line + strlen(SL_REVISION_LABEL), NULL, 10);
    else if (g_str_has_prefix(*line, BUILD_LABEL))
      sl_provenance_add_build(provenance, *line + strlen(BUILD_LABEL));
  }
  g_auto(GStrv) scenario = read_lines(folder, SL_SCENARIO_FILE);
  if (provenance->revision == 0 && g_strv_contains((const char *const *)scenario, "version: " FIRST_RELEASE)) {
    provenance->revision = SL_FIRST_REVISION;
    sl_provenance_add_build(provenance, FIRST_RELEASE);
  }
  return provenance;
}

char *sl_provenance_label_scenario(const SlProvenance *provenance, const char *yaml) {
  if (provenance->revision != SL_FIRST_REVISION)
    return g_strdup(yaml);
  return g_strconcat("version: " FIRST_RELEASE, strchr(yaml, '\n'), NULL);
}

char *sl_provenance_caveat(const SlProvenance *provenance) {
  if (provenance->revision == 0 || provenance->revision == SL_MODEL_REVISION)
    return NULL;
  return g_strdup_printf("These results are of model revision %u. This program simulates revision %d, and a new run "
                         "may give other results.",
                         provenance->revision, SL_MODEL_REVISION);
}
