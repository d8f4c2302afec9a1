#include "scenario/sweep.h"

#include <math.h>

#include "input/text.h"
#include "scenario/section.h"
#include "scenario/setting_list.h"
#include "scenario/writer.h"

/* A sweep has at least as many points as this sum, which bounds the work before they can be counted. */
static bool has_room(SlReader *reader, const SlScenario *scenario, const SlAxis *axis, double count) {
  for (guint i = 0; i < scenario->axes->len; i++)
    count += sl_axis_at(scenario, i)->values->len - 1.0;
  return count <= SL_MAX_POINTS || sl_fault(reader->faults, axis->place, axis->name,
                                            "the sweep has more than the limit of %d points", SL_MAX_POINTS);
}

static SlVariant *add_empty_value(SlReader *reader, SlAxis *axis, SlPlace place) {
  SlVariant *value = sl_pool_alloc(reader->pool, sizeof *value);
  *value = (SlVariant){.place = place, .settings = sl_pool_list(reader->pool)};
  g_ptr_array_add(axis->values, value);
  return value;
}

/* A faulty value is kept too, so that the rest of it is checked. False if it is one. */
static bool add_value(SlReader *reader, SlAxis *axis, const SlNode *node) {
  if (sl_faults_full(reader->faults))
    return false;
  SlVariant *value = add_empty_value(reader, axis, node->place);
  const size_t before = sl_faults_count(reader->faults);
  sl_section_read(reader, SL_SCOPE_SWEEP, axis->name, node->place, node, value->settings);
  return sl_faults_count(reader->faults) == before && !sl_setting_list_has_refused(value->settings);
}

/* For an axis whose values could not be read, so that an override can still find it. */
static void add_stand_in(SlReader *reader, SlAxis *axis) {
  SlVariant *value = add_empty_value(reader, axis, axis->place);
  const SlKey *key = sl_key_find(axis->name);
  if (!key) {
    sl_names_note_misspelt(reader, axis->name);
    return;
  }
  SlSetting *setting = sl_pool_alloc(reader->pool, sizeof *setting);
  *setting = (SlSetting){.key = key, .place = axis->place, .text = "", .refused = true};
  sl_setting_list_put(value->settings, setting);
}

static bool is_range(const SlNode *node) {
  return sl_node_find(node, "from") || sl_node_find(node, "to") || sl_node_find(node, "step");
}

/* from + i * step, without the rounding error that makes 0.30000000000000004 of three steps of 0.1. */
static SlDigits range_value(double from, double step, double i) {
  const double value = from + i * step;
  if (i == 0 || (from == floor(from) && step == floor(step)))
    return sl_digits(value);
  const int decimals = 14 - (int)ceil(log10(fmax(fabs(from), fabs(i * step))));
  char format[16], digits[64];
  g_snprintf(format, sizeof format, "%%.%df", CLAMP(decimals, 0, 40));
  return sl_digits(g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, format, value), NULL));
}

/* `parts` are from, to and step. */
static void add_range(SlReader *reader, const SlScenario *scenario, SlAxis *axis, SlPlace place,
                      const SlNode *const parts[3]) {
  const SlKey *key = sl_key_find(axis->name);
  const bool is_ratio = key && key->type == SL_KEY_REAL && key->range.high <= 1;
  const SlRange any = {.low = is_ratio ? -1 : -1e15, .high = is_ratio ? 1 : 1e15, .unit = key ? key->range.unit : NULL};
  double numbers[3] = {0};
  bool read = true;
  for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
    read &= sl_number_read(parts[i], &any, axis->name, reader->faults, &numbers[i]);
  if (!read)
    return;
  const double from = numbers[0], span = numbers[1] - from, step = numbers[2];
  if (step == 0 || span / step < 0) {
    sl_fault(reader->faults, parts[2]->place, axis->name, "a step of %s never leads from %s to %s",
             sl_digits(step).text, sl_digits(from).text, sl_digits(numbers[1]).text);
    return;
  }
  const double count = floor(span / step + 1e-9) + 1;
  if (!has_room(reader, scenario, axis, axis->values->len + count))
    return;
  for (uint32_t i = 0; i < count; i++) {
    const SlDigits digits = range_value(from, step, i);
    if (!add_value(reader, axis, &(SlNode){SL_NODE_SCALAR, place, digits.text, NULL}))
      return;
  }
}

static void read_range(SlReader *reader, const SlScenario *scenario, SlAxis *axis, const SlNode *node) {
  static const char *const fields[] = {"from", "to", "step", NULL};
  if (sl_node_check_fields(node, fields, 3, axis->name, reader->faults))
    add_range(reader, scenario, axis, node->place,
              (const SlNode *[]){sl_node_find(node, "from"), sl_node_find(node, "to"), sl_node_find(node, "step")});
}

/* A value, or for a number MATLAB's from:to or from:step:to. */
static void read_item(SlReader *reader, const SlScenario *scenario, SlAxis *axis, const SlNode *node) {
  const SlKey *key = sl_key_find(axis->name);
  const bool numeric = key && (key->range.high > key->range.low || key->type == SL_KEY_SEED);
  g_auto(GStrv) texts = g_strsplit(numeric && node->kind == SL_NODE_SCALAR ? node->text : "", ":", 4);
  const guint count = g_strv_length(texts);
  if (count != 2 && count != 3) {
    add_value(reader, axis, node);
    return;
  }
  add_range(reader, scenario, axis, node->place,
            (const SlNode *[]){&(SlNode){SL_NODE_SCALAR, node->place, texts[0], NULL},
                               &(SlNode){SL_NODE_SCALAR, node->place, texts[count - 1], NULL},
                               &(SlNode){SL_NODE_SCALAR, node->place, count == 3 ? texts[1] : "1", NULL}});
}

static bool asks_for_search(const SlAxis *axis, const SlNode *values) {
  return g_str_equal(axis->name, SL_SNR_AXIS) && sl_node_item_count(values) == 1 &&
         sl_text_same_name(sl_node_item(values, 0)->text, "auto");
}

static void add_searched(SlReader *reader, SlAxis *axis) {
  SlSetting *setting = sl_pool_alloc(reader->pool, sizeof *setting);
  *setting = (SlSetting){.key = sl_key_find(axis->name), .place = axis->place, .text = "auto"};
  sl_setting_list_put(add_empty_value(reader, axis, axis->place)->settings, setting);
  axis->searched = true;
}

static void read_values(SlReader *reader, const SlScenario *scenario, SlAxis *axis, const SlNode *values) {
  const size_t count = sl_node_item_count(values);
  if (asks_for_search(axis, values))
    add_searched(reader, axis);
  else if (is_range(values))
    read_range(reader, scenario, axis, values);
  else if (count == 0)
    sl_fault(reader->faults, axis->place, axis->name,
             "has no values to sweep; allowed: a list, {from, to, step} or from:step:to");
  else if (has_room(reader, scenario, axis, (double)count))
    for (size_t i = 0; i < count; i++)
      read_item(reader, scenario, axis, sl_node_item(values, i));
}

void sl_sweep_remove(SlScenario *scenario, const SlKey *key) {
  for (guint i = scenario->axes->len; i-- > 0;) {
    const SlAxis *axis = sl_axis_at(scenario, i);
    const GPtrArray *values = axis->values;
    bool removed = false, empty = true;
    for (guint v = 0; v < values->len; v++) {
      removed |= sl_setting_list_remove(sl_variant_at(values, v)->settings, key);
      empty &= sl_variant_at(values, v)->settings->len == 0;
    }
    /* A section's own faults, such as an unknown key, are not replaced. */
    if (removed && empty && (sl_key_find(axis->name) || !axis->messages))
      g_ptr_array_remove_index(scenario->axes, i);
  }
}

/* The first setting of each key on the axis. */
static void list_settings(const SlAxis *axis, const SlSetting *first[SL_MAX_KEYS]) {
  for (guint v = axis->values->len; v-- > 0;) {
    const SlSettingList *settings = sl_variant_at(axis->values, v)->settings;
    for (guint i = 0; i < settings->len; i++)
      first[sl_key_number(sl_setting_at(settings, i)->key)] = sl_setting_at(settings, i);
  }
}

static bool check_collisions(SlReader *reader, const SlScenario *scenario, const SlAxis *axis) {
  const SlSetting *earlier[SL_MAX_KEYS] = {0}, *later[SL_MAX_KEYS] = {0};
  for (guint i = 0; i < scenario->axes->len; i++) {
    if (g_str_equal(sl_axis_at(scenario, i)->name, axis->name))
      return sl_fault(reader->faults, axis->place, axis->name, "is swept twice; give it once");
    list_settings(sl_axis_at(scenario, i), earlier);
  }
  list_settings(axis, later);
  for (size_t i = 0; i < sl_key_count; i++)
    for (size_t j = 0; later[i] && j < sl_key_count; j++)
      if (earlier[j] && !sl_setting_check_pair(reader, earlier[j], later[i]))
        return false;
  return true;
}

/* Returns the position that the axis had, or else the end. */
static guint remove_axis(SlScenario *scenario, const char *name) {
  guint position = 0;
  while (position < scenario->axes->len && !g_str_equal(sl_axis_at(scenario, position)->name, name))
    position++;
  if (position < scenario->axes->len)
    g_ptr_array_remove_index(scenario->axes, position);
  return position;
}

static void report_axis(SlReader *reader, const SlAxis *axis) {
  sl_reader_report(reader, axis->messages);
  for (guint v = 0; v < axis->values->len; v++)
    sl_setting_list_report(reader, sl_variant_at(axis->values, v)->settings);
}

/* Whether the same override has swept the key's other form, which it then does not replace. */
static bool has_other_form(const SlScenario *scenario, SlPlace override, const SlKey *key) {
  const SlSetting *earlier[SL_MAX_KEYS] = {0};
  for (guint i = 0; i < scenario->axes->len; i++)
    if (sl_axis_at(scenario, i)->place.file == override.file)
      list_settings(sl_axis_at(scenario, i), earlier);
  for (size_t i = 0; i < sl_key_count; i++)
    if (earlier[i] && &sl_keys[i] != key && sl_key_displaces(key, &sl_keys[i]))
      return true;
  return false;
}

static void read_axis(SlReader *reader, SlScenario *scenario, const char *name, SlPlace place, const SlNode *values) {
  g_autofree char *lower = g_ascii_strdown(name, -1);
  SlAxis *axis = sl_pool_alloc(reader->pool, sizeof *axis);
  *axis = (SlAxis){sl_pool_text(reader->pool, lower), place, sl_pool_list(reader->pool), NULL, false};
  const bool replaces = place.line == 0;
  const guint position = replaces ? remove_axis(scenario, axis->name) : scenario->axes->len;
  if (replaces && values->kind == SL_NODE_EMPTY)
    return;
  const SlMessages outer = sl_reader_hold(reader);
  read_values(reader, scenario, axis, values);
  axis->messages = sl_reader_stop_holding(reader, outer);
  if (axis->values->len == 0)
    add_stand_in(reader, axis);
  const SlSetting *settings[SL_MAX_KEYS] = {0};
  list_settings(axis, settings);
  for (size_t i = 0; replaces && i < sl_key_count; i++)
    if (settings[i] && !has_other_form(scenario, place, &sl_keys[i]))
      sl_sweep_remove(scenario, &sl_keys[i]);
  if (check_collisions(reader, scenario, axis))
    g_ptr_array_insert(scenario->axes, (gint)MIN(position, scenario->axes->len), axis);
  else
    report_axis(reader, axis);
}

void sl_sweep_read(SlReader *reader, SlScenario *scenario, const char *name, SlPlace place, const SlNode *values) {
  if (sl_faults_full(reader->faults))
    return;
  const bool is_section = sl_key_find_section(name);
  if (sl_key_find(name) || (is_section && values->kind != SL_NODE_MAPPING)) {
    read_axis(reader, scenario, name, place, values);
  } else if (*name && !is_section) {
    sl_names_refuse(reader, SL_SCOPE_SWEEP, name, place);
  } else if (values->kind != SL_NODE_MAPPING && sl_node_item_count(values) > 0) {
    sl_node_refuse(values, "is not a mapping", "keys with their values, as in {channel.snr_db: [10, 20]}", "sweep",
                   reader->faults);
  } else {
    for (size_t i = 0; i < sl_node_pair_count(values); i++) {
      const SlNode *leaf = sl_node_key(values, i);
      g_autofree char *dotted = g_strconcat(name, *name || !*leaf->text ? "." : "", leaf->text, NULL);
      sl_sweep_read(reader, scenario, dotted, leaf->place, sl_node_value(values, i));
    }
  }
}

static void label_values(SlReader *reader, const SlAxis *axis) {
  const bool is_key = sl_key_find(axis->name);
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint v = 0; v < axis->values->len; v++) {
    SlVariant *value = sl_variant_at(axis->values, v);
    if (!is_key)
      sl_write_axis_value(g_string_truncate(text, 0), axis, value, SL_STYLE_LABEL);
    value->label = is_key ? sl_setting_at(value->settings, 0)->text : sl_pool_text(reader->pool, text->str);
    const bool faulty = sl_setting_list_has_refused(value->settings) || (!is_key && axis->messages);
    if (faulty || g_hash_table_add(seen, g_strdup(value->label)))
      continue;
    g_autofree char *quoted = sl_text_excerpt(value->label);
    sl_fault(reader->faults, value->place, axis->name, "the value %s is repeated in the sweep", quoted);
  }
}

static bool sets_at_every_value(const SlAxis *axis, const SlKey *key) {
  for (guint v = 0; v < axis->values->len; v++) {
    const SlSettingList *settings = sl_variant_at(axis->values, v)->settings;
    bool sets = false;
    for (guint i = 0; i < settings->len; i++)
      sets |= sl_key_displaces(sl_setting_at(settings, i)->key, key);
    if (!sets)
      return false;
  }
  return true;
}

/* An axis from the command line replaces a faulty value too, though it leaves a sound one in the resolved scenario. */
static void replace_refused(const SlAxis *axis, SlSettingList *settings) {
  for (guint i = settings->len; axis->place.line == 0 && i-- > 0;)
    if (sl_setting_at(settings, i)->refused && sets_at_every_value(axis, sl_setting_at(settings, i)->key))
      g_ptr_array_remove_index(settings, i);
}

void sl_sweep_finish(SlReader *reader, SlScenario *scenario) {
  scenario->axis_names = sl_pool_alloc(reader->pool, (scenario->axes->len + 1) * sizeof(char *));
  for (guint i = 0; i < scenario->axes->len; i++) {
    const SlAxis *axis = sl_axis_at(scenario, i);
    scenario->axis_names[i] = axis->name;
    report_axis(reader, axis);
    label_values(reader, axis);
    replace_refused(axis, scenario->base);
    for (guint s = 0; s < scenario->schemes->len; s++)
      replace_refused(axis, sl_variant_at(scenario->schemes, s)->settings);
  }
}
