#include "scenario/names.h"
#include "input/text.h"
#include <string.h>

/* The names that a scope has besides the table's. */
static const char *const *own_names(SlScope scope) {
  static const char *const names[][6] = {[SL_SCOPE_FILE] = {"name", "version", "schemes", "baseline", "sweep"},
                                         [SL_SCOPE_SCHEME] = {"name"},
                                         [SL_SCOPE_SWEEP] = {NULL},
                                         [SL_SCOPE_USER] = {"count"}};
  return names[scope];
}

typedef struct {
  char name[64];
  unsigned cost;
} Guess;

enum { SAME_SECTION, MISSPELT_SECTION, NO_SECTION, OTHER_SECTION };

static void consider(Guess *guess, const char *name, int length, unsigned slips, unsigned penalty) {
  /* A name that is both misspelt and in another section is some other name. */
  if (slips == G_MAXUINT || (slips > 0 && penalty == OTHER_SECTION) || 2 * slips + penalty >= guess->cost)
    return;
  guess->cost = 2 * slips + penalty;
  g_snprintf(guess->name, sizeof guess->name, "%.*s", length, name);
}

/* A misspelling of a key or a section, or a key in the wrong section. */
static Guess guess_name(SlScope scope, const char *name, const char *section) {
  Guess guess = {"", G_MAXUINT};
  const char *leaf = *section ? name + strlen(section) + 1 : name;
  for (const char *const *own = own_names(scope); *own; own++)
    consider(&guess, *own, (int)strlen(*own), sl_text_slips(leaf, *own), *section ? OTHER_SECTION : SAME_SECTION);
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    const int length = sl_key_section_length(key);
    g_autofree char *own_section = g_strndup(key->name, (gsize)length);
    const unsigned penalty = g_ascii_strcasecmp(section, own_section) == 0 ? SAME_SECTION
                             : sl_text_slips(section, own_section) < 3     ? MISSPELT_SECTION
                             : *section                                    ? OTHER_SECTION
                                                                           : NO_SECTION;
    consider(&guess, key->name, (int)strlen(key->name), sl_text_slips(leaf, sl_key_leaf(key)), penalty);
    consider(&guess, key->name, length, sl_text_slips(leaf, own_section), *section ? OTHER_SECTION : SAME_SECTION);
  }
  return guess;
}

char *sl_names_list(SlScope scope, const char *section) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (const char *const *own = own_names(scope); !*section && *own; own++)
    g_ptr_array_add(names, g_strdup(*own));
  const SlKey *previous = NULL;
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    if (scope == SL_SCOPE_USER && !sl_key_is_per_user(key))
      continue;
    if (*section && sl_key_is_under(key, section))
      g_ptr_array_add(names, g_strdup(key->name + MIN(strlen(section) + 1, strlen(key->name))));
    else if (!*section && !(previous && sl_key_same_section(previous, key)))
      g_ptr_array_add(names, g_strndup(key->name, strcspn(key->name, ".")));
    previous = key;
  }
  g_ptr_array_add(names, NULL);
  return sl_text_alternatives((const char *const *)names->pdata);
}

void sl_names_note_misspelt(SlReader *reader, const char *name) {
  for (size_t i = 0; i < sl_key_count; i++)
    reader->misspelt[i] |= sl_key_is_under(&sl_keys[i], name);
}

void sl_names_refuse(SlReader *reader, SlScope scope, const char *name, SlPlace place) {
  if (sl_faults_full(reader->faults))
    return;
  const char *dot = strrchr(name, '.');
  g_autofree char *section = g_strndup(name, dot ? (gsize)(dot - name) : 0);
  const Guess guess = guess_name(scope, name, section);
  g_autofree char *allowed = sl_names_list(scope, sl_key_find_section(section) ? section : "");
  g_autofree char *quoted = sl_text_excerpt(name);
  const char *shown = strlen(quoted) == strlen(name) + 2 && *name ? name : quoted;
  if (strchr(name, ':') || strchr(name, '='))
    sl_fault(reader->faults, place, shown, "unknown key; write key: value, with a space after the colon");
  else if (*guess.name && g_ascii_strcasecmp(guess.name, name) != 0)
    sl_fault(reader->faults, place, shown, "unknown key; did you mean %s?", guess.name);
  else
    sl_fault(reader->faults, place, shown, "unknown key; allowed here: %s", allowed);
  sl_names_note_misspelt(reader, guess.name);
}
