/* docs/keys.md and the schema say what the code does. UPDATE_DOCS=1 rewrites the page's table of keys. */
#include <string.h>

#include "input/line.h"
#include "input/text.h"
#include "input/yaml.h"
#include "scenario/contents.h"
#include "scenario/files.h"
#include "scenario/support.h"

static char *read_page(void) {
  char *page = NULL;
  CHECK(g_file_get_contents(keep(test_source_path("docs/keys.md")), &page, NULL, NULL));
  return keep(page ? page : g_strdup(""));
}

static void append_row(GString *page, const SlKey *key) {
  const char *default_text = key->auto_default.text ? FORMAT("`auto`: %s", key->auto_default.text)
                             : key->default_text    ? FORMAT("`%s`", key->default_text)
                                                    : "";
  g_string_append_printf(page, "| `%s` | %s | %s | %s | %s.", key->name, key->range.unit ? key->range.unit : "",
                         default_text, keep(sl_key_describe(key)), key->meaning);
  if (key->condition)
    g_string_append_printf(page, " No effect %s.", key->condition->text);
  g_string_append(page, " |\n");
}

static const char *key_tables(void) {
  GString *page = g_string_new(NULL);
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    const int section = sl_key_section_length(key);
    if (section && !sl_key_same_section(key, key - 1))
      g_string_append_printf(page, "\n### %.*s\n", section, key->name);
    if (key == sl_keys || (section && !sl_key_same_section(key, key - 1)))
      g_string_append(page, "\n| Key | Unit | Default | Allowed | Meaning |\n|---|---|---|---|---|\n");
    append_row(page, key);
  }
  return keep(g_string_free(page, FALSE));
}

TEST(the_reference_lists_every_key) {
  static const char opening[] = "<!-- from the table of keys -->\n", closing[] = "\n<!-- end -->";
  const char *page = read_page();
  const char *start = strstr(page, opening), *end = strstr(page, closing);
  if (!CHECK(start && end))
    return;
  const char *expected = FORMAT("%.*s%s%s%s", (int)(start - page), page, opening, key_tables(), end);
  if (g_getenv("UPDATE_DOCS"))
    CHECK(g_file_set_contents(keep(test_source_path("docs/keys.md")), expected, -1, NULL));
  else
    test_check(g_str_equal(page, expected), "docs/keys.md is stale: run this test with UPDATE_DOCS=1", __FILE__,
               __LINE__);
}

TEST(the_reference_states_the_limits) {
  const char *const rows[] = {
      FORMAT("| Size of a scenario or a table | %d MiB |", SL_MAX_FILE_BYTES >> 20),
      FORMAT("| Levels of nesting | %d |", SL_MAX_NESTING),
      FORMAT("| Keys and values, with aliases expanded | %d |", SL_MAX_NODES),
      FORMAT("| Length of one value | %d bytes |", SL_MAX_SCALAR_BYTES),
      FORMAT("| Length of a name | %d bytes |", SL_MAX_NAME_BYTES),
      FORMAT("| Points | %d |", SL_MAX_POINTS),
      FORMAT("| Users | %d |", SL_MAX_USERS),
      FORMAT("| Entries of `users`, summed over the points | %d |", SL_MAX_USER_ENTRIES),
      FORMAT("| Rows of an MCS table | %d |", SL_MAX_MCS_ROWS),
      FORMAT("| Taps of a profile | %d |", SL_MAX_TAPS),
      FORMAT("| Columns read from a table | %d |", SL_MAX_ROW_CELLS),
      FORMAT("| Rows above its header | %d |", SL_MAX_TITLE_ROWS - 1),
      FORMAT("| Different tables and files | %d |", SL_MAX_TABLES),
      FORMAT("| Messages shown | %d |", SL_MAX_FAULTS),
  };
  const char *page = read_page();
  for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
    CHECK_CONTAINS(page, rows[i]);
}

TEST(the_references_examples_load_without_warnings) {
  g_auto(GStrv) parts = g_strsplit(read_page(), "```yaml\n", -1);
  CHECK(g_strv_length(parts) > 1);
  for (guint i = 1; i < g_strv_length(parts); i++)
    CHECK_TEXT(WARNINGS(keep(g_strndup(parts[i], strcspn(parts[i], "`")))), "");
}

/* NULL if any step of the path, which is split at slashes, is missing. */
static const SlNode *follow(const SlNode *node, const char *path) {
  g_auto(GStrv) steps = g_strsplit(path, "/", -1);
  for (char **step = steps; node && *step; step++)
    node = sl_node_find(node, *step);
  return node;
}

TEST(the_schema_names_a_draft_that_editors_know) {
  CHECK_CONTAINS(keep(sl_scenario_schema()), "\"$schema\": \"http://json-schema.org/draft-07/schema#\"");
}

TEST(the_schema_offers_every_key_wherever_it_may_stand) {
  g_autoptr(SlPool) pool = sl_pool_new();
  g_autoptr(SlFaults) faults = sl_faults_new();
  const SlNode *schema = sl_yaml_parse(keep(sl_scenario_schema()), (SlPlace){"schema", 1}, pool, faults);
  CHECK_EQUAL(sl_faults_count(faults), 0);
  for (const SlKey *key = sl_keys; key < sl_keys + sl_key_count; key++) {
    const int section = sl_key_section_length(key);
    const char *nested = section ? FORMAT("%.*s/properties/%s", section, key->name, sl_key_leaf(key)) : key->name;
    const SlNode *reference = follow(schema, FORMAT("properties/%s/$ref", nested));
    CHECK_TEXT(reference ? reference->text : "", FORMAT("#/definitions/%s", key->name));
    CHECK(follow(schema, FORMAT("definitions/%s/anyOf", key->name)));
    CHECK(follow(schema, FORMAT("definitions/scheme/properties/%s", nested)));
    CHECK(follow(schema, FORMAT("properties/sweep/properties/%s", key->name)));
    CHECK(!follow(schema, FORMAT("definitions/user/properties/%s", nested)) == !sl_key_is_per_user(key));
  }
}
