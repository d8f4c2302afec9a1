/* The schema offers each value in its standard spelling. The reader accepts more. */
#include <string.h>

#include "input/text.h"
#include "scenario/keys.h"

static const char mappings[] = "{\"type\": \"array\", \"items\": {\"type\": \"object\"}}";

static void write_word(GString *out, const char *word) {
  g_string_append_printf(out, ", {\"const\": \"%s\"}", word);
}

static void write_range(GString *out, const SlRange *range) {
  for (const uint32_t *value = range->among; value && *value; value++)
    g_string_append_printf(out, "%s%u%s", value == range->among ? "{\"enum\": [" : ", ", *value, value[1] ? "" : "]}");
  if (!range->among)
    g_string_append_printf(out, "{\"type\": \"%s\", \"minimum\": %s, \"maximum\": %s}",
                           range->whole ? "integer" : "number", sl_digits(range->low).text,
                           sl_digits(range->high).text);
  if (!range->among && range->high <= 1)
    g_string_append(out, ", {\"type\": \"string\", \"pattern\": \"^[0-9.]+ *(/ *[0-9.]+|%)$\"}");
  if (range->word)
    write_word(out, range->word);
}

static void write_choices(GString *out, const SlKey *key) {
  for (size_t i = 0; sl_key_choice(key, i); i++)
    g_string_append_printf(out, "%s\"%s\"", i ? ", " : "{\"enum\": [", sl_key_choice(key, i));
  g_string_append(out, "]}");
}

static void write_alternatives(GString *out, const SlKey *key) {
  switch (key->type) {
  case SL_KEY_WHOLE:
  case SL_KEY_REAL:
    write_range(out, &key->range);
    break;
  case SL_KEY_SEED:
    g_string_append(out, "{\"type\": \"integer\", \"minimum\": 0}");
    break;
  case SL_KEY_SWITCH:
    g_string_append(out, "{\"type\": \"boolean\"}");
    break;
  case SL_KEY_CHOICE:
  case SL_KEY_ROW:
    write_choices(out, key);
    break;
  case SL_KEY_QAM:
    write_range(out, &key->range);
    g_string_append(out, ", {\"type\": \"string\", \"pattern\": \"^(QPSK|(16|64|256|1024)-?QAM)$\"}");
    break;
  case SL_KEY_TDD_PATTERN:
    g_string_append_printf(out, "{\"type\": \"string\", \"pattern\": \"^[DSU]{2,%d}$\"}", SL_MAX_TDD_SLOTS);
    write_word(out, "none");
    break;
  case SL_KEY_TIMETABLE:
    g_string_append(out,
                    "{\"type\": \"array\", \"items\": {\"type\": \"object\", \"required\": [\"slot\", \"snr_db\"], "
                    "\"properties\": {\"slot\": {\"type\": \"integer\"}, \"snr_db\": {\"type\": \"number\"}}}}");
    write_word(out, "none");
    break;
  case SL_KEY_MCS_TABLE:
  case SL_KEY_CHANNEL_MODEL:
    write_choices(out, key);
    g_string_append(out, ", {\"type\": \"string\"}, {\"type\": \"object\", \"required\": [\"name\"]}");
    break;
  case SL_KEY_USERS:
    write_range(out, &key->range);
    g_string_append(out, ", {\"type\": \"array\", \"items\": {\"$ref\": \"#/definitions/user\"}}");
    break;
  }
}

static void write_definition(GString *out, const SlKey *key) {
  g_autofree char *allowed = sl_key_describe(key);
  g_autofree char *description = g_strdup_printf("%s. Allowed: %s.", key->meaning, allowed);
  g_string_append_printf(out, "    \"%s\": {\"description\": ", key->name);
  sl_text_append_quoted(out, description);
  if (key->default_text) {
    const bool is_text = key->type != SL_KEY_SWITCH && !g_ascii_isdigit(*key->default_text);
    g_string_append_printf(out, is_text ? ", \"default\": \"%s\"" : ", \"default\": %s", key->default_text);
  }
  g_string_append(out, ", \"anyOf\": [");
  write_alternatives(out, key);
  if (key->auto_default.value)
    write_word(out, "auto");
  g_string_append(out, "]},\n");
}

static void write_reference(GString *out, const char *property, const SlKey *key) {
  g_string_append_printf(out, "%s\"%s\": {\"$ref\": \"#/definitions/%s\"}", out->str[out->len - 1] == '{' ? "" : ", ",
                         property, key->name);
}

/* The keys of a section within a section, as a mapping of their own. `key` is the first of them, and
 * the mapping's name starts at `leaf`, within the key's. */
static void write_subsection(GString *out, const char *leaf, const SlKey *key, int length) {
  g_string_append_printf(out, ", \"%.*s\": {\"type\": \"object\", \"additionalProperties\": false, \"properties\": {",
                         length - (int)(leaf - key->name), leaf);
  for (const SlKey *own = key; own < sl_keys + sl_key_count && strncmp(own->name, key->name, (size_t)length + 1) == 0;
       own++)
    write_reference(out, own->name + length + 1, own);
  g_string_append(out, "}}");
}

/* The length of "a.b" for the first key a.b.c, and otherwise 0. */
static int opens_subsection(const SlKey *key) {
  const char *dot = strchr(sl_key_leaf(key), '.');
  return dot && strncmp(key[-1].name, key->name, (size_t)(dot - key->name) + 1) != 0 ? (int)(dot - key->name) : 0;
}

/* Continues a list of properties with every key, nested in its section and dotted, and closes the object. */
static void write_properties(GString *out, bool per_user) {
  const SlKey *open_section = NULL;
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    if (per_user && !sl_key_is_per_user(key))
      continue;
    if (open_section && !sl_key_same_section(open_section, key)) {
      g_string_append(out, "}}");
      open_section = NULL;
    }
    if (!open_section && sl_key_section_length(key)) {
      g_string_append_printf(out, ",\n      \"%.*s\": {\"type\": \"object\", \"additionalProperties\": false, ",
                             sl_key_section_length(key), key->name);
      g_string_append(out, "\"properties\": {");
      open_section = key;
    }
    write_reference(out, sl_key_leaf(key), key);
    if (opens_subsection(key))
      write_subsection(out, sl_key_leaf(key), key, opens_subsection(key));
  }
  g_string_append(out, open_section ? "}}" : "");
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    if (!sl_key_section_length(key) || (per_user && !sl_key_is_per_user(key)))
      continue;
    write_reference(out, key->name, key);
    if (opens_subsection(key))
      write_subsection(out, key->name, key, opens_subsection(key));
  }
  g_string_append(out, "}}");
}

static void write_sweep(GString *out) {
  g_string_append(out, "    \"sweep\": {\"type\": \"object\", \"additionalProperties\": false, \"properties\": {");
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    if (key > sl_keys && sl_key_section_length(key) && !sl_key_same_section(key, key - 1))
      g_string_append_printf(out, ",\n      \"%.*s\": {\"anyOf\": [%s, {\"type\": \"object\"}]}",
                             sl_key_section_length(key), key->name, mappings);
    if (opens_subsection(key))
      g_string_append_printf(out, ",\n      \"%.*s\": %s", opens_subsection(key), key->name, mappings);
    g_string_append_printf(out,
                           "%s\n      \"%s\": {\"anyOf\": [{\"type\": \"array\", \"items\": {\"anyOf\": [{\"$ref\": "
                           "\"#/definitions/%s\"}, {\"$ref\": \"#/definitions/colons\"}]}}, "
                           "{\"$ref\": \"#/definitions/colons\"}, {\"$ref\": \"#/definitions/range\"}, {\"$ref\": "
                           "\"#/definitions/%s\"}%s]}",
                           key > sl_keys ? "," : "", key->name, key->name, key->name,
                           g_str_equal(key->name, SL_SNR_AXIS) ? ", {\"const\": \"auto\"}" : "");
  }
  g_string_append(out, "}}");
}

char *sl_scenario_schema(void) {
  GString *out = g_string_new("{\n  \"$schema\": \"http://json-schema.org/draft-07/schema#\",\n"
                              "  \"title\": \"shapelink scenario\",\n  \"definitions\": {\n");
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++)
    write_definition(out, key);
  g_string_append(out, "    \"range\": {\"type\": \"object\", \"additionalProperties\": false, "
                       "\"required\": [\"from\", \"to\", \"step\"], \"properties\": {\"from\": {\"type\": \"number\"}, "
                       "\"to\": {\"type\": \"number\"}, \"step\": {\"type\": \"number\"}}},\n"
                       "    \"colons\": {\"type\": \"string\", \"pattern\": \"^[-+0-9.e]+(:[-+0-9.e]+){1,2}$\"},\n"
                       "    \"user\": {\"type\": \"object\", \"additionalProperties\": false, "
                       "\"properties\": {\"count\": {\"type\": \"integer\", \"minimum\": 1}");
  write_properties(out, true);
  g_string_append(out, ",\n    \"scheme\": {\"type\": \"object\", \"additionalProperties\": false, "
                       "\"required\": [\"name\"], \"properties\": {\"name\": {\"type\": [\"string\", \"number\"]}");
  write_properties(out, false);
  g_string_append(out, "\n  },\n  \"type\": \"object\",\n  \"additionalProperties\": false,\n"
                       "  \"patternProperties\": {\"^x-\": {}},\n  \"properties\": {\n"
                       "    \"name\": {\"type\": [\"string\", \"number\"]},\n    \"version\": {\"type\": \"string\"},\n"
                       "    \"baseline\": {\"type\": [\"string\", \"number\"]},\n"
                       "    \"schemes\": {\"type\": \"array\", \"items\": {\"$ref\": \"#/definitions/scheme\"}},\n");
  write_sweep(out);
  write_properties(out, false);
  return g_string_free(g_string_append_c(out, '\n'), FALSE);
}
