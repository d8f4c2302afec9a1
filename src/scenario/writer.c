#include "scenario/writer.h"

#include <math.h>
#include <string.h>

#include "config.h"
#include "scenario/choice.h"
#include "scenario/layer.h"
#include "scenario/mcs_table.h"
#include "scenario/profile.h"
#include "scenario/text.h"

/* Deeper than any block that the resolved file has. */
static const char row_gap[] = "\n      ";

/* Quoted unless every YAML reader takes it for text as it stands. */
static void write_text(GString *out, const char *text) {
  static const char *const reserved[] = {"null", "true", "false", "yes", "no", "on", "off", "y", "n", NULL};
  g_autofree char *lower = g_ascii_strdown(text, -1);
  if (g_ascii_isalpha(*text) && !lower[strspn(lower, "abcdefghijklmnopqrstuvwxyz0123456789_-./")] &&
      !g_strv_contains(reserved, lower))
    g_string_append(out, text);
  else
    sl_text_append_quoted(out, text);
}

static void write_table(GString *out, const SlSetting *setting) {
  g_string_append(out, "{name: ");
  write_text(out, setting->text);
  g_string_append(out, setting->path ? ", file: " : ", rows: ");
  if (setting->path)
    write_text(out, setting->path);
  else if (setting->key->type == SL_KEY_MCS_TABLE)
    sl_mcs_rows_write(out, setting->object, row_gap);
  else
    sl_profile_rows_write(out, &((const SlChannelModel *)setting->object)->profile, row_gap);
  g_string_append_c(out, '}');
}

static void write_value(GString *out, const SlSetting *setting, SlStyle style) {
  if (setting->key->type == SL_KEY_USERS && setting->object)
    sl_write_users(out, setting->object, style);
  else if (setting->digest && style == SL_STYLE_COMPLETE)
    write_table(out, setting);
  else
    g_string_append(out, setting->text);
}

/* What starts the next item of a list or a mapping. */
static const char *comma(const GString *out) {
  return strchr("{[", out->str[out->len - 1]) ? "" : ", ";
}

static void write_leaf(GString *out, const SlSetting *setting, SlStyle style) {
  g_string_append_printf(out, "%s%s: ", comma(out), sl_key_leaf(setting->key));
  write_value(out, setting, style);
}

/* Adds to an open mapping, and closes it. */
static void write_layer(GString *out, const SlLayer *layer, SlStyle style) {
  for (guint i = 0; i < layer->len; i++) {
    const SlKey *key = sl_layer_at(layer, i)->key;
    const int section = sl_key_section_length(key);
    if (section && !(i > 0 && sl_key_same_section(key, sl_layer_at(layer, i - 1)->key)))
      g_string_append_printf(out, "%s%.*s: {", comma(out), section, key->name);
    write_leaf(out, sl_layer_at(layer, i), style);
    if (section && !(i + 1 < layer->len && sl_key_same_section(key, sl_layer_at(layer, i + 1)->key)))
      g_string_append_c(out, '}');
  }
  g_string_append_c(out, '}');
}

void sl_write_users(GString *out, const GPtrArray *groups, SlStyle style) {
  for (guint i = 0; i < groups->len; i++) {
    const SlUserGroup *group = g_ptr_array_index(groups, i);
    g_string_append_printf(out, "%c%s{", i ? ',' : '[', style == SL_STYLE_COMPLETE ? "\n    " : i ? " " : "");
    if (group->count > 1)
      g_string_append_printf(out, "count: %u", group->count);
    write_layer(out, group->layer, style);
  }
  g_string_append_c(out, ']');
}

void sl_write_axis_value(GString *out, const SlAxis *axis, const SlVariant *value, SlStyle style) {
  if (!sl_key_find_section(axis->name)) {
    write_value(out, sl_layer_at(value->layer, 0), style);
    return;
  }
  g_string_append_c(out, '{');
  for (guint i = 0; i < value->layer->len; i++)
    write_leaf(out, sl_layer_at(value->layer, i), style);
  g_string_append_c(out, '}');
}

static void write_base(GString *out, const SlScenario *scenario) {
  SlChoice choice;
  memcpy(choice.settings, scenario->defaults, sizeof choice.settings);
  sl_choice_apply(scenario, scenario->base, &choice);
  const SlForm form = sl_choice_is_fixed(&choice) ? SL_FORM_FIXED : SL_FORM_TABLE;
  for (size_t i = 0; i < sl_key_count; i++) {
    const SlKey *key = &sl_keys[i];
    const SlSetting *setting = choice.settings[i];
    const int section = sl_key_section_length(key);
    if (section && !sl_key_same_section(key, key - 1))
      g_string_append_printf(out, "%.*s:\n", section, key->name);
    if (!*setting->text || (key->form != SL_FORM_NONE && key->form != form))
      continue;
    g_string_append_printf(out, "%s%s: ", section ? "  " : "", sl_key_leaf(key));
    if (setting->automatic && !setting->place.file && !isnan(scenario->outcomes[i]))
      g_string_append(out, sl_setting_spell_number(key, scenario->outcomes[i]).text);
    else
      write_value(out, setting, SL_STYLE_COMPLETE);
    g_string_append_c(out, '\n');
  }
}

static void write_schemes(GString *out, const GPtrArray *schemes) {
  const SlVariant *first = sl_variant_at(schemes, 0);
  if (schemes->len == 1 && first->layer->len == 0 && g_str_equal(first->label, "default"))
    return;
  g_string_append(out, "schemes:\n");
  for (guint i = 0; i < schemes->len; i++) {
    g_string_append(out, "  - {name: ");
    write_text(out, sl_variant_at(schemes, i)->label);
    write_layer(out, sl_variant_at(schemes, i)->layer, SL_STYLE_COMPLETE);
    g_string_append_c(out, '\n');
  }
}

static void write_axis(GString *out, const SlAxis *axis) {
  g_string_append_printf(out, "  %s: [", axis->name);
  for (guint i = 0; i < axis->values->len; i++) {
    g_string_append(out, comma(out));
    sl_write_axis_value(out, axis, sl_variant_at(axis->values, i), SL_STYLE_COMPLETE);
  }
  g_string_append(out, "]\n");
}

char *sl_scenario_to_yaml(const SlScenario *scenario) {
  GString *out = g_string_new("version: " PACKAGE_VERSION "\nname: ");
  write_text(out, scenario->name);
  g_string_append_c(out, '\n');
  write_base(out, scenario);
  write_schemes(out, scenario->schemes);
  if (scenario->axes->len > 0)
    g_string_append(out, "sweep:\n");
  for (guint i = 0; i < scenario->axes->len; i++)
    write_axis(out, sl_axis_at(scenario, i));
  return g_string_free(out, FALSE);
}
