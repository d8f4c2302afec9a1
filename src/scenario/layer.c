#include "scenario/layer.h"

#include <string.h>

#include "scenario/text.h"

/* The names that a scope has besides the table's. */
static const char *const *own_names(SlScope scope) {
  static const char *const names[][5] = {[SL_SCOPE_FILE] = {"name", "version", "schemes", "sweep"},
                                         [SL_SCOPE_SCHEME] = {"name"},
                                         [SL_SCOPE_SWEEP] = {NULL},
                                         [SL_SCOPE_USER] = {"count"}};
  return names[scope];
}

bool sl_layer_remove(SlLayer *layer, const SlKey *key) {
  const guint before = layer->len;
  for (guint i = before; i-- > 0;)
    if (sl_key_displaces(sl_layer_at(layer, i)->key, key))
      g_ptr_array_remove_index(layer, i);
  return layer->len < before;
}

void sl_layer_put(SlLayer *layer, const SlSetting *setting) {
  sl_layer_remove(layer, setting->key);
  guint position = 0;
  while (position < layer->len && sl_layer_at(layer, position)->key < setting->key)
    position++;
  g_ptr_array_insert(layer, (gint)position, (void *)(uintptr_t)setting);
}

bool sl_layer_has_refused(const SlLayer *layer) {
  for (guint i = 0; i < layer->len; i++)
    if (sl_layer_at(layer, i)->refused)
      return true;
  return false;
}

void sl_layer_report(SlReader *reader, const SlLayer *layer) {
  for (guint i = 0; i < layer->len; i++)
    sl_reader_report(reader, sl_layer_at(layer, i)->messages);
}

bool sl_layer_check_pair(SlReader *reader, const SlSetting *earlier, const SlSetting *later) {
  if (!sl_key_displaces(earlier->key, later->key))
    return true;
  sl_reader_report(reader, later->messages);
  if (earlier->key == later->key)
    return sl_fault(reader->faults, later->place, later->key->name, "is repeated (first on line %u); give it once",
                    MAX(earlier->place.line, 1));
  reader->misspelt[sl_key_number(later->key)] = true;
  return sl_fault(reader->faults, later->place, later->key->name,
                  "cannot go with %s; an MCS is either table and index, or qam, code_rate and nu", earlier->key->name);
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

/* The keys of a section; with none, the sections and the keys outside them. */
static char *list_names(SlScope scope, const char *section) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (const char *const *own = own_names(scope); !*section && *own; own++)
    g_ptr_array_add(names, g_strdup(*own));
  const SlKey *previous = NULL;
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    if (scope == SL_SCOPE_USER && !sl_key_is_per_user(key))
      continue;
    if (*section && sl_key_is_under(key, section))
      g_ptr_array_add(names, g_strdup(sl_key_leaf(key)));
    else if (!*section && !(previous && sl_key_same_section(previous, key)))
      g_ptr_array_add(names, g_strndup(key->name, strcspn(key->name, ".")));
    previous = key;
  }
  g_ptr_array_add(names, NULL);
  return sl_text_alternatives((const char *const *)names->pdata);
}

void sl_layer_doubt(SlReader *reader, const char *name) {
  for (size_t i = 0; i < sl_key_count; i++)
    reader->misspelt[i] |= sl_key_is_under(&sl_keys[i], name);
}

void sl_layer_refuse_name(SlReader *reader, SlScope scope, const char *name, SlPlace place) {
  if (sl_faults_full(reader->faults))
    return;
  const char *dot = strrchr(name, '.');
  g_autofree char *section = g_strndup(name, dot ? (gsize)(dot - name) : 0);
  const Guess guess = guess_name(scope, name, section);
  g_autofree char *allowed = list_names(scope, sl_key_find_section(section) ? section : "");
  g_autofree char *quoted = sl_text_excerpt(name);
  const char *shown = strlen(quoted) == strlen(name) + 2 && *name ? name : quoted;
  if (strchr(name, ':') || strchr(name, '='))
    sl_fault(reader->faults, place, shown, "unknown key; write key: value, with a space after the colon");
  else if (*guess.name && g_ascii_strcasecmp(guess.name, name) != 0)
    sl_fault(reader->faults, place, shown, "unknown key; did you mean %s?", guess.name);
  else
    sl_fault(reader->faults, place, shown, "unknown key; allowed here: %s", allowed);
  sl_layer_doubt(reader, guess.name);
}

static void read_key(SlReader *reader, const SlKey *key, SlPlace place, const SlNode *value, SlLayer *layer) {
  /* A list or mapping starts below its key, and an alias's value anywhere before it. */
  SlNode placed = *value;
  placed.place = place;
  const SlSetting *setting = sl_setting_read(reader, key, &placed);
  for (guint i = 0; setting && i < layer->len; i++)
    if (!sl_layer_check_pair(reader, sl_layer_at(layer, i), setting))
      return;
  if (setting)
    sl_layer_put(layer, setting);
}

static void read_section(SlReader *reader, SlScope scope, const char *name, const SlNode *mapping, SlLayer *layer) {
  if (mapping->kind != SL_NODE_MAPPING && mapping->kind != SL_NODE_EMPTY) {
    g_autofree char *names = list_names(SL_SCOPE_FILE, name);
    g_autofree char *allowed = g_strconcat("a mapping of ", names, NULL);
    sl_node_refuse(mapping, "is not a mapping", allowed, name, reader->faults);
    sl_layer_doubt(reader, name);
  }
  for (size_t i = 0; i < sl_node_pair_count(mapping); i++) {
    const SlNode *leaf = sl_node_key(mapping, i);
    g_autofree char *dotted = g_strconcat(name, ".", leaf->text, NULL);
    sl_layer_read(reader, scope, dotted, leaf->place, sl_node_value(mapping, i), layer);
  }
}

void sl_layer_read(SlReader *reader, SlScope scope, const char *name, SlPlace place, const SlNode *value,
                   SlLayer *layer) {
  const SlKey *key = sl_key_find(name);
  if (key && scope == SL_SCOPE_USER && !sl_key_is_per_user(key))
    sl_fault(reader->faults, place, key->name,
             "is the same for all users; one user can have count, channel, antennas.rx, link, mcs and traffic");
  else if (key)
    read_key(reader, key, place, value, layer);
  else if (sl_key_find_section(name))
    read_section(reader, scope, name, value, layer);
  else
    sl_layer_refuse_name(reader, scope, name, place);
}

SlUserGroup *sl_layer_read_users(SlReader *reader, const SlNode *entry) {
  SlUserGroup *group = sl_pool_alloc(reader->pool, sizeof *group);
  *group = (SlUserGroup){1, sl_pool_list(reader->pool)};
  if (entry->kind != SL_NODE_MAPPING && entry->kind != SL_NODE_EMPTY)
    sl_node_refuse(entry, "is not a user", "a mapping of count, channel, antennas.rx, link, mcs or traffic", "users",
                   reader->faults);
  for (size_t i = 0; i < sl_node_pair_count(entry); i++) {
    const SlNode *name = sl_node_key(entry, i), *value = sl_node_value(entry, i);
    double count = 0;
    if (g_ascii_strcasecmp(name->text, "count") != 0)
      sl_layer_read(reader, SL_SCOPE_USER, name->text, name->place, value, group->layer);
    else if (sl_number_read(value, &sl_key_find("users")->range, "users.count", reader->faults, &count))
      group->count = (uint32_t)count;
  }
  return group;
}
