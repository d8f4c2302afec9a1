#include "scenario/scenario.h"

#include <string.h>

#include "config.h"
#include "input/text.h"
#include "input/yaml.h"
#include "scenario/section.h"
#include "scenario/setting_list.h"
#include "scenario/sweep.h"
#include "scenario/validation.h"
#include "scenario/value.h"

static const SlPlace command_line = {"--set", 0};

static void read_defaults(SlReader *reader, SlScenario *scenario) {
  for (size_t i = 0; i < sl_key_count; i++) {
    const SlKey *key = &sl_keys[i];
    if (key->default_text) {
      const SlNode node = {.kind = SL_NODE_SCALAR, .text = key->default_text};
      scenario->defaults[i] = sl_setting_read(reader, key, &node, sl_value_read);
    } else {
      SlSetting *unset = sl_pool_alloc(reader->pool, sizeof *unset);
      *unset = (SlSetting){.key = key, .text = ""};
      scenario->defaults[i] = unset;
    }
    g_assert(!scenario->defaults[i]->refused);
  }
}

static bool is_label(const char *text) {
  for (const char *at = text; *at; at = g_utf8_next_char(at))
    if (g_unichar_iscntrl(g_utf8_get_char(at)))
      return false;
  return text[strspn(text, " ")] && strlen(text) <= SL_MAX_NAME_BYTES;
}

/* The name becomes a folder inside output/. */
static bool is_folder_name(const char *text) {
  return is_label(text) && !strpbrk(text, "/\\") && text[strspn(text, ".")];
}

static const char *name_from_file(SlPool *pool, const char *file) {
  g_autofree char *base = g_path_get_basename(file);
  g_autofree char *name = g_utf8_make_valid(base, -1);
  char *extension = strrchr(name, '.');
  if (extension && extension > name)
    *extension = '\0';
  return is_folder_name(name) ? sl_pool_text(pool, name) : "scenario";
}

static void read_name(SlReader *reader, SlScenario *scenario, const SlNode *node) {
  g_autofree char *allowed =
      g_strdup_printf("one line of up to %d bytes, without / or \\, and not only dots", SL_MAX_NAME_BYTES);
  const SlMessages outer = sl_reader_hold(reader);
  if (is_folder_name(node->text))
    scenario->name = sl_pool_text(reader->pool, node->text);
  else
    sl_node_refuse(node, "cannot name the output folder", allowed, "name", reader->faults);
  scenario->name_messages = sl_reader_stop_holding(reader, outer);
}

static void read_version(SlReader *reader, SlScenario *scenario, const SlNode *node) {
  g_autofree char *version = sl_text_excerpt(node->text);
  scenario->resolved = true;
  if (!g_str_equal(node->text, PACKAGE_VERSION))
    sl_fault(reader->warnings, node->place, "version", "written for %s, and this is %s; results may differ", version,
             PACKAGE_VERSION);
}

static void add_scheme(SlScenario *scenario, const char *name, SlPlace place, SlSettingList *settings) {
  SlVariant *scheme = sl_pool_alloc(scenario->pool, sizeof *scheme);
  *scheme = (SlVariant){sl_pool_text(scenario->pool, name), place, settings};
  g_ptr_array_add(scenario->schemes, scheme);
}

static void read_scheme(SlReader *reader, SlScenario *scenario, const SlNode *node, GHashTable *names) {
  if (node->kind != SL_NODE_MAPPING) {
    sl_node_refuse(node, "is not a scheme", "a mapping such as {name: UCD, link: {precoder: ucd}}", "schemes",
                   reader->faults);
    return;
  }
  SlSettingList *settings = sl_pool_list(reader->pool);
  const SlNode *name = sl_node_find(node, "name");
  for (size_t i = 0; i < sl_node_pair_count(node); i++) {
    const SlNode *key = sl_node_key(node, i);
    if (g_ascii_strcasecmp(key->text, "name") != 0)
      sl_section_read(reader, SL_SCOPE_SCHEME, key->text, key->place, sl_node_value(node, i), settings);
  }
  g_autofree char *allowed = g_strdup_printf("one line of up to %d bytes", SL_MAX_NAME_BYTES);
  if (!name)
    sl_fault(reader->faults, node->place, "schemes", "this scheme needs a name");
  else if (!is_label(name->text))
    sl_node_refuse(name, "cannot name a scheme", allowed, "schemes.name", reader->faults);
  else if (!g_hash_table_add(names, g_strdup(name->text)))
    sl_node_refuse(name, "is repeated", "a name that no other scheme has", "schemes.name", reader->faults);
  add_scheme(scenario, name ? name->text : "", node->place, settings);
}

static void read_schemes(SlReader *reader, SlScenario *scenario, const SlNode *list) {
  g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_ptr_array_set_size(scenario->schemes, 0);
  const SlMessages outer = sl_reader_hold(reader);
  for (size_t i = 0; i < sl_node_item_count(list) && !sl_faults_full(reader->faults); i++)
    read_scheme(reader, scenario, sl_node_item(list, i), names);
  scenario->scheme_messages = sl_reader_stop_holding(reader, outer);
}

static void read_baseline(SlReader *reader, SlScenario *scenario, const SlNode *node) {
  scenario->baseline = node->kind == SL_NODE_EMPTY ? NULL : sl_pool_text(reader->pool, node->text);
  scenario->baseline_place = node->place;
}

static void find_baseline(SlReader *reader, SlScenario *scenario) {
  const char *given = scenario->baseline;
  const SlVariant *first = sl_variant_at(scenario->schemes, 0);
  scenario->baseline = first->label;
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint i = 0; i < scenario->schemes->len; i++) {
    const char *name = sl_variant_at(scenario->schemes, i)->label;
    if (!given || g_str_equal(name, given)) {
      scenario->baseline = name;
      return;
    }
    g_ptr_array_add(names, (void *)(uintptr_t)name);
  }
  g_ptr_array_add(names, NULL);
  g_autofree char *quoted = sl_text_excerpt(given), *allowed = sl_text_alternatives((const char *const *)names->pdata);
  /* An override of the schemes takes the file's baseline with them. */
  if (scenario->baseline_place.line == 0 || !scenario->schemes_overridden)
    sl_fault(reader->faults, scenario->baseline_place, "baseline", "%s is not a scheme; allowed: %s", quoted, allowed);
  else if (scenario->schemes->len > 1)
    sl_fault(reader->warnings, scenario->baseline_place, "baseline", "%s is no longer a scheme, so gains are over %s",
             quoted, first->label);
}

static void read_sweep(SlReader *reader, SlScenario *scenario, SlPlace place, const SlNode *axes) {
  if (place.line == 0)
    g_ptr_array_set_size(scenario->axes, 0);
  const SlMessages outer = sl_reader_hold(reader);
  sl_sweep_read(reader, scenario, "", place, axes);
  scenario->sweep_messages = sl_reader_stop_holding(reader, outer);
}

/* A top-level entry of the file, or an override. Plain settings go to `settings`. */
static void read_entry(SlReader *reader, SlScenario *scenario, const SlNode *key, const SlNode *value,
                       SlSettingList *settings) {
  g_autofree char *name = g_ascii_strdown(key->text, -1);
  if (g_str_equal(name, "name")) {
    read_name(reader, scenario, value);
  } else if (g_str_equal(name, "version")) {
    read_version(reader, scenario, value);
  } else if (g_str_equal(name, "schemes")) {
    read_schemes(reader, scenario, value);
    scenario->schemes_overridden = key->place.line == 0;
  } else if (g_str_equal(name, "baseline")) {
    read_baseline(reader, scenario, value);
  } else if (g_str_equal(name, "sweep")) {
    read_sweep(reader, scenario, key->place, value);
  } else if (g_str_has_prefix(name, "sweep.")) {
    sl_sweep_read(reader, scenario, key->text + strlen("sweep."), key->place, value);
  } else if (!g_str_has_prefix(name, "x-")) {
    sl_section_read(reader, SL_SCOPE_FILE, key->text, key->place, value, settings);
  }
}

/* False if the file is too broken to say more about. */
static bool read_file(SlReader *reader, SlScenario *scenario, GBytes *bytes) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = sl_text_decode(bytes, &error);
  if (!text)
    return sl_fault(reader->faults, (SlPlace){scenario->file, 0}, NULL, "%s", error->message);
  g_autoptr(SlPool) nodes = sl_pool_new();
  const SlNode *root = sl_yaml_parse(text, (SlPlace){scenario->file, 1}, nodes, reader->faults);
  if (!root)
    return false;
  if (root->kind != SL_NODE_MAPPING && root->kind != SL_NODE_EMPTY)
    return sl_node_refuse(root, "is not a scenario", "lines of key: value, with a space after the colon", NULL,
                          reader->faults);
  for (size_t i = 0; i < sl_node_pair_count(root); i++)
    read_entry(reader, scenario, sl_node_key(root, i), sl_node_value(root, i), scenario->base);
  return true;
}

/* An override beats the file, the schemes and the sweep. `given` holds the overrides before it. */
static void impose(SlReader *reader, SlScenario *scenario, const SlSetting *setting, SlSettingList *given) {
  for (guint i = 0; i < given->len; i++)
    if (sl_setting_at(given, i)->key != setting->key &&
        !sl_setting_check_pair(reader, sl_setting_at(given, i), setting))
      return;
  sl_setting_list_put(given, setting);
  sl_setting_list_put(scenario->base, setting);
  sl_sweep_remove(scenario, setting->key);
  bool in_schemes = false;
  for (guint i = 0; i < scenario->schemes->len; i++)
    in_schemes |= sl_setting_list_remove(sl_variant_at(scenario->schemes, i)->settings, setting->key);
  if (in_schemes)
    sl_fault(reader->warnings, setting->place, setting->key->name, "also replaces what the schemes set for it");
}

static void read_override(SlReader *reader, SlScenario *scenario, const char *override, SlSettingList *given) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(override, strlen(override));
  g_autofree char *text = sl_text_decode(bytes, NULL);
  char *equals = text ? strchr(text, '=') : NULL;
  g_autofree char *quoted = sl_text_excerpt(override);
  if (!equals) {
    sl_fault(reader->faults, command_line, NULL, "%s is not KEY=VALUE, as in channel.snr_db=20", quoted);
    return;
  }
  *equals = '\0';
  g_autoptr(SlPool) nodes = sl_pool_new();
  g_autofree char *source = g_strconcat(command_line.file, " ", quoted, NULL);
  const SlPlace place = {sl_pool_text(reader->pool, source), 0};
  const SlNode *value = sl_yaml_parse(equals + 1, place, nodes, reader->faults);
  if (!value)
    return;
  g_autoptr(GPtrArray) settings = g_ptr_array_new();
  read_entry(reader, scenario, sl_node_new_scalar(nodes, g_strstrip(text), place), value, settings);
  for (guint i = 0; i < settings->len; i++)
    impose(reader, scenario, sl_setting_at(settings, i), given);
}

static bool check_point_count(SlReader *reader, const SlScenario *scenario) {
  double count = scenario->schemes->len;
  SlPlace place = sl_variant_at(scenario->schemes, 0)->place;
  for (guint i = 0; i < scenario->axes->len; i++) {
    place = count <= SL_MAX_POINTS ? sl_axis_at(scenario, i)->place : place;
    count *= sl_axis_at(scenario, i)->values->len;
  }
  return count <= SL_MAX_POINTS ||
         sl_fault(reader->faults, place, "sweep", "the schemes and axes make %s points, more than the limit of %d",
                  sl_digits(count).text, SL_MAX_POINTS);
}

/* Of all that no override has replaced. */
static void report_held_messages(SlReader *reader, const SlScenario *scenario) {
  sl_reader_report(reader, scenario->name_messages);
  sl_reader_report(reader, scenario->scheme_messages);
  sl_reader_report(reader, scenario->sweep_messages);
  sl_setting_list_report(reader, scenario->base);
  for (guint i = 0; i < scenario->schemes->len; i++)
    sl_setting_list_report(reader, sl_variant_at(scenario->schemes, i)->settings);
}

static void check_override(SlReader *reader, const GPtrArray *variants, const SlSetting *override) {
  for (guint i = 0; i < variants->len; i++)
    sl_setting_list_check_override(reader, sl_variant_at(variants, i)->settings, override);
}

static void check_overrides(SlReader *reader, const SlScenario *scenario, const SlSettingList *given) {
  for (guint i = 0; i < given->len; i++) {
    check_override(reader, scenario->schemes, sl_setting_at(given, i));
    for (guint axis = 0; axis < scenario->axes->len; axis++)
      check_override(reader, sl_axis_at(scenario, axis)->values, sl_setting_at(given, i));
  }
}

static void read_scenario(SlReader *reader, SlScenario *scenario, GBytes *bytes, const char *const *overrides) {
  read_defaults(reader, scenario);
  if (!read_file(reader, scenario, bytes))
    return;
  g_autoptr(GPtrArray) given = g_ptr_array_new();
  for (; overrides && *overrides; overrides++)
    read_override(reader, scenario, *overrides, given);
  if (scenario->schemes->len == 0)
    add_scheme(scenario, "default", (SlPlace){scenario->file, 1}, sl_pool_list(scenario->pool));
  check_overrides(reader, scenario, given);
  find_baseline(reader, scenario);
  sl_sweep_finish(reader, scenario);
  report_held_messages(reader, scenario);
  if (check_point_count(reader, scenario))
    sl_validate_points(reader, scenario);
}

/* Of `reader`, only the folder and the purpose are set. */
static SlScenario *load_bytes(SlReader reader, GBytes *bytes, const char *file, const char *const *overrides,
                              GError **error) {
  SlPool *pool = sl_pool_new();
  SlScenario *scenario = g_atomic_rc_box_new(SlScenario);
  *scenario = (SlScenario){.pool = pool,
                           .file = sl_pool_text(pool, file),
                           .name = name_from_file(pool, file),
                           .base = sl_pool_list(pool),
                           .schemes = sl_pool_list(pool),
                           .axes = sl_pool_list(pool)};
  g_autoptr(SlFaults) faults = sl_faults_new(), warnings = sl_faults_new();
  g_autoptr(GHashTable) objects = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  reader.pool = pool;
  reader.faults = faults;
  reader.warnings = warnings;
  reader.objects = objects;
  read_scenario(&reader, scenario, bytes, overrides);
  scenario->warnings = sl_pool_keep(pool, sl_faults_lines(warnings), (GDestroyNotify)g_strfreev);
  if (sl_faults_pass(faults, error))
    return scenario;
  sl_scenario_free(scenario);
  return NULL;
}

SlScenario *sl_scenario_read(GBytes *bytes, const char *file, const char *folder, const char *const *overrides,
                             GError **error) {
  return load_bytes((SlReader){.folder = folder}, bytes, file, overrides, error);
}

static SlScenario *load_file(const char *path, bool for_report, const char *const *overrides, GError **error) {
  g_autoptr(GBytes) bytes = sl_text_read(path, error);
  if (!bytes) {
    g_prefix_error(error, "%s: ", path);
    return NULL;
  }
  g_autofree char *folder = g_path_get_dirname(path);
  return load_bytes((SlReader){.folder = folder, .for_report = for_report}, bytes, path, overrides, error);
}

SlScenario *sl_scenario_load(const char *path, const char *const *overrides, GError **error) {
  return load_file(path, false, overrides, error);
}

SlScenario *sl_scenario_load_for_report(const char *path, GError **error) {
  return load_file(path, true, NULL, error);
}

SlScenario *sl_scenario_ref(const SlScenario *scenario) {
  return g_atomic_rc_box_acquire((void *)(uintptr_t)scenario);
}

SlScenario *sl_scenario_pick(const SlScenario *scenario, const GArray *picks) {
  SlScenario *picked = g_atomic_rc_box_new(SlScenario);
  *picked = *scenario;
  picked->whole = sl_scenario_ref(scenario->whole ? scenario->whole : scenario);
  picked->picks = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(SlPick)), picks->data, picks->len);
  return picked;
}

static void clear_scenario(void *data) {
  SlScenario *scenario = data;
  if (scenario->whole) {
    g_array_unref(scenario->picks);
    sl_scenario_free(scenario->whole);
  } else {
    sl_pool_free(scenario->pool);
  }
}

void sl_scenario_free(SlScenario *scenario) {
  if (scenario)
    g_atomic_rc_box_release_full(scenario, clear_scenario);
}

const char *sl_scenario_baseline(const SlScenario *scenario) {
  return scenario->schemes->len > 1 ? scenario->baseline : NULL;
}

bool sl_scenario_stops_on_gain(const SlScenario *scenario) {
  return scenario->stops_on_gain;
}

bool sl_scenario_searches_snr(const SlScenario *scenario) {
  for (guint i = 0; i < scenario->axes->len; i++)
    if (sl_axis_at(scenario, i)->searched)
      return true;
  return false;
}

const char *sl_scenario_name(const SlScenario *scenario) {
  return scenario->name;
}

const char *const *sl_scenario_warnings(const SlScenario *scenario) {
  return (const char *const *)scenario->warnings;
}

const char *const *sl_scenario_axes(const SlScenario *scenario) {
  return scenario->axis_names;
}
