#include "scenario/writer.h"

#include <string.h>

#include "input/text.h"
#include "scenario/mcs_table.h"
#include "scenario/profile.h"
#include "scenario/setting_list.h"

/* Deeper than any block that the resolved file has. */
static const char row_gap[] = "\n      ";

void sl_write_text(GString *out, const char *text) {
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
  sl_write_text(out, setting->text);
  g_string_append(out, setting->path ? ", file: " : ", rows: ");
  if (setting->path)
    sl_write_text(out, setting->path);
  else if (setting->key->type == SL_KEY_MCS_TABLE)
    sl_mcs_rows_write(out, setting->object, row_gap);
  else
    sl_profile_rows_write(out, &((const SlChannelModel *)setting->object)->profile, row_gap);
  g_string_append_c(out, '}');
}

void sl_write_value(GString *out, const SlSetting *setting, SlStyle style) {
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

static void write_leaf(GString *out, const char *leaf, const SlSetting *setting, SlStyle style) {
  g_string_append_printf(out, "%s%s: ", comma(out), leaf);
  sl_write_value(out, setting, style);
}

void sl_write_settings(GString *out, const SlSettingList *settings, SlStyle style) {
  for (guint i = 0; i < settings->len; i++) {
    const SlKey *key = sl_setting_at(settings, i)->key;
    const int section = sl_key_section_length(key);
    if (section && !(i > 0 && sl_key_same_section(key, sl_setting_at(settings, i - 1)->key)))
      g_string_append_printf(out, "%s%.*s: {", comma(out), section, key->name);
    write_leaf(out, sl_key_leaf(key), sl_setting_at(settings, i), style);
    if (section && !(i + 1 < settings->len && sl_key_same_section(key, sl_setting_at(settings, i + 1)->key)))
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
    sl_write_settings(out, group->settings, style);
  }
  g_string_append_c(out, ']');
}

void sl_write_axis_value(GString *out, const SlAxis *axis, const SlVariant *value, SlStyle style) {
  if (!sl_key_find_section(axis->name)) {
    sl_write_value(out, sl_setting_at(value->settings, 0), style);
    return;
  }
  g_string_append_c(out, '{');
  for (guint i = 0; i < value->settings->len; i++) {
    const SlSetting *setting = sl_setting_at(value->settings, i);
    write_leaf(out, setting->key->name + strlen(axis->name) + 1, setting, style);
  }
  g_string_append_c(out, '}');
}
