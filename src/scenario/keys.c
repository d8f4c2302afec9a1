#include "scenario/keys.h"

#include <stddef.h>
#include <string.h>

const SlKey *sl_key_find(const char *name) {
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++)
    if (g_ascii_strcasecmp(key->name, name) == 0)
      return key;
  return NULL;
}

bool sl_key_is_under(const SlKey *key, const char *name) {
  const size_t length = strlen(name);
  return g_ascii_strncasecmp(key->name, name, length) == 0 && (key->name[length] == '.' || key->name[length] == '\0');
}

const SlKey *sl_key_find_section(const char *name) {
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++)
    if (sl_key_is_under(key, name) && key->name[strlen(name)] == '.')
      return key;
  return NULL;
}

int sl_key_section_length(const SlKey *key) {
  const char *dot = strchr(key->name, '.');
  return dot ? (int)(dot - key->name) : 0;
}

const char *sl_key_leaf(const SlKey *key) {
  const char *dot = strchr(key->name, '.');
  return dot ? dot + 1 : key->name;
}

bool sl_key_same_section(const SlKey *a, const SlKey *b) {
  const int length = sl_key_section_length(a);
  return length > 0 && strncmp(a->name, b->name, (size_t)length + 1) == 0;
}

bool sl_key_is_per_user(const SlKey *key) {
  return key->offset >= offsetof(SlKeyValues, user);
}

bool sl_key_decides_drops(const SlKey *key) {
  return key->offset >= offsetof(SlKeyValues, point.settings);
}

/* One end's correlation leaves a level in place, to be refused. The other end would silently lose its correlation. */
bool sl_key_displaces(const SlKey *later, const SlKey *earlier) {
  if (later->quantity == SL_QUANTITY_NONE || later->quantity != earlier->quantity ||
      later->second_form == earlier->second_form)
    return later == earlier;
  return later->second_form || later->quantity != SL_QUANTITY_CORRELATION;
}

double sl_key_value(const SlKey *key, const SlKeyValues *values) {
  const void *field = (const char *)values + key->offset;
  return key->type == SL_KEY_REAL ? *(const double *)field : (double)*(const int32_t *)field;
}

const char *sl_key_choice(const SlKey *key, size_t index) {
  if (key->rows)
    return key->rows[index] ? *(const char *const *)key->rows[index] : NULL;
  return key->choices ? key->choices[index] : NULL;
}

static char *describe_choices(const SlKey *key, const char *other) {
  GString *text = g_string_new(NULL);
  for (size_t i = 0; sl_key_choice(key, i); i++) {
    const bool last = !other && !sl_key_choice(key, i + 1);
    g_string_append_printf(text, "%s%s", i == 0 ? "" : last ? " or " : ", ", sl_key_choice(key, i));
  }
  if (other)
    g_string_append_printf(text, ", %s", other);
  return g_string_free(text, FALSE);
}

char *sl_key_describe(const SlKey *key) {
  switch (key->type) {
  case SL_KEY_SEED:
    return g_strdup("a whole number from 0 to 2^64 - 1");
  case SL_KEY_SWITCH:
    return g_strdup("true or false");
  case SL_KEY_CHOICE:
  case SL_KEY_ROW:
    return describe_choices(key, NULL);
  case SL_KEY_MCS_TABLE:
    return describe_choices(key, "or a CSV file");
  case SL_KEY_CHANNEL_MODEL:
    return describe_choices(key, "a profile's CSV file, or a .npy file");
  case SL_KEY_TDD_PATTERN:
    return g_strdup_printf("up to %d of the letters D, S and U, with a D and a U among them, or none",
                           SL_MAX_TDD_SLOTS);
  case SL_KEY_TIMETABLE:
    return g_strdup_printf("a list of up to %d {slot, snr_db}, or none", SL_MAX_SNR_STEPS);
  case SL_KEY_USERS:
    return g_strdup_printf("a count from 1 to %d, or a list of each user's own settings", SL_MAX_USERS);
  default:
    return sl_range_describe(&key->range);
  }
}
