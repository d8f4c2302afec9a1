/* A scenario as YAML, with every default filled in. */
#include "config.h"
#include "scenario/point_keys.h"
#include "scenario/writer.h"
#include <math.h>
#include <string.h>

static void write_base(GString *out, const SlScenario *scenario) {
  SlPointKeys keys;
  memcpy(keys.settings, scenario->defaults, sizeof keys.settings);
  sl_point_keys_apply(scenario, scenario->base, &keys);
  for (size_t i = 0; i < sl_key_count; i++) {
    const SlKey *key = &sl_keys[i];
    const SlSetting *setting = keys.settings[i];
    const int section = sl_key_section_length(key);
    if (section && !sl_key_same_section(key, key - 1))
      g_string_append_printf(out, "%.*s:\n", section, key->name);
    if (sl_point_keys_derive(&keys, key) && !isnan(scenario->auto_values[i]))
      g_string_append_printf(out, "  # %s: %s\n", sl_key_leaf(key), sl_digits(scenario->auto_values[i]).text);
    if (!*setting->text || key->second_form != sl_point_keys_use_second_form(&keys, key->quantity))
      continue;
    g_string_append_printf(out, "%s%s: ", section ? "  " : "", sl_key_leaf(key));
    if (setting->automatic && !setting->place.file && !isnan(scenario->auto_values[i]))
      g_string_append(out, sl_setting_spell_number(key, scenario->auto_values[i]).text);
    else
      sl_write_value(out, setting, SL_STYLE_COMPLETE);
    g_string_append_c(out, '\n');
  }
}

static void write_schemes(GString *out, const GPtrArray *schemes) {
  const SlVariant *first = sl_variant_at(schemes, 0);
  if (schemes->len == 1 && first->settings->len == 0 && g_str_equal(first->label, "default"))
    return;
  g_string_append(out, "schemes:\n");
  for (guint i = 0; i < schemes->len; i++) {
    g_string_append(out, "  - {name: ");
    sl_write_text(out, sl_variant_at(schemes, i)->label);
    sl_write_settings(out, sl_variant_at(schemes, i)->settings, SL_STYLE_COMPLETE);
    g_string_append_c(out, '\n');
  }
}

static void write_axis(GString *out, const SlAxis *axis) {
  if (axis->searched) {
    g_string_append_printf(out, "  %s: auto\n", axis->name);
    return;
  }
  g_string_append_printf(out, "  %s: [", axis->name);
  for (guint i = 0; i < axis->values->len; i++) {
    g_string_append(out, i ? ", " : "");
    sl_write_axis_value(out, axis, sl_variant_at(axis->values, i), SL_STYLE_COMPLETE);
  }
  g_string_append(out, "]\n");
}

char *sl_scenario_to_yaml(const SlScenario *scenario) {
  GString *out = g_string_new("version: " PACKAGE_VERSION "\nname: ");
  sl_write_text(out, scenario->name);
  g_string_append_c(out, '\n');
  write_base(out, scenario);
  write_schemes(out, scenario->schemes);
  if (sl_scenario_baseline(scenario)) {
    sl_write_text(g_string_append(out, "baseline: "), scenario->baseline);
    g_string_append_c(out, '\n');
  }
  if (scenario->axes->len > 0)
    g_string_append(out, "sweep:\n");
  for (guint i = 0; i < scenario->axes->len; i++)
    write_axis(out, sl_axis_at(scenario, i));
  return g_string_free(out, FALSE);
}
