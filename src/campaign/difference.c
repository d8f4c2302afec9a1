#include "campaign/difference.h"

#include <string.h>

enum { MAX_LINES = 12 };

/* The value of the line that starts with `key`, which ends with its colon. */
static const char *value_of(char *const *lines, const char *key, size_t key_length) {
  for (; *lines; lines++) {
    if (strncmp(*lines, key, key_length) == 0)
      return *lines + key_length + strspn(*lines + key_length, " ");
  }
  return NULL;
}

static GPtrArray *compare_identities(const char *stored, const char *wanted) {
  g_auto(GStrv) there = g_strsplit(stored, "\n", -1);
  g_auto(GStrv) here = g_strsplit(wanted, "\n", -1);
  GPtrArray *changes = g_ptr_array_new_with_free_func(g_free);
  char **const sides[] = {there, here};
  for (size_t side = 0; side < G_N_ELEMENTS(sides); side++) {
    for (char **line = sides[side]; *line; line++) {
      const char *colon = strchr(*line, ':');
      if (!colon)
        continue;
      const size_t length = (size_t)(colon - *line) + 1;
      const char *was = value_of(there, *line, length);
      const char *is = value_of(here, *line, length);
      g_autofree char *key = g_strndup(*line, length);
      const bool listed = sides[side] == here && was;
      const bool searched = g_str_has_suffix(key, SL_SNR_AXIS ":") && g_strcmp0(is, "auto") == 0;
      if (!listed && !searched && g_strcmp0(was, is) != 0)
        g_ptr_array_add(changes, g_strdup_printf("  %s %s in the folder, %s now\n", key, was ? was : "the default",
                                                 is ? is : "the default"));
    }
  }
  return changes;
}

char *sl_difference_from_points(const char *identity, const SlScenario *scenario) {
  g_autoptr(GPtrArray) fewest = NULL;
  for (size_t index = 0; !fewest || (fewest->len > 1 && index < sl_scenario_point_count(scenario)); index++) {
    SlPoint *point = sl_point_new(scenario, index);
    g_autofree char *wanted = sl_point_identity(point);
    sl_point_free(point);
    g_autoptr(GPtrArray) changes = compare_identities(identity, wanted);
    if (!fewest || changes->len < fewest->len) {
      g_clear_pointer(&fewest, g_ptr_array_unref);
      fewest = g_steal_pointer(&changes);
    }
  }
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(fewest->len, MAX_LINES); i++)
    g_string_append(text, fewest->pdata[i]);
  if (fewest->len > MAX_LINES)
    g_string_append_printf(text, "  and %u more\n", fewest->len - MAX_LINES);
  return g_string_free(text, FALSE);
}

char *sl_difference_of_texts(const char *text, const char *name, const char *other_text, const char *other_name) {
  size_t line = 0;
  for (size_t at = 0; text[at] == other_text[at]; at++) {
    if (text[at] == '\0')
      return NULL;
    if (text[at] == '\n')
      line = at + 1;
  }
  const char *one = text + line + strspn(text + line, " ");
  const char *other = other_text + line + strspn(other_text + line, " ");
  return g_strdup_printf("  %s has \"%.*s\"\n  %s has \"%.*s\"", name, (int)strcspn(one, "\n"), one, other_name,
                         (int)strcspn(other, "\n"), other);
}
