#include "scenario/section.h"
#include "scenario/setting_list.h"
#include "scenario/value.h"
#include "scenario/writer.h"

static SlUserGroup *read_user(SlReader *reader, const SlNode *entry) {
  SlUserGroup *group = sl_pool_alloc(reader->pool, sizeof *group);
  *group = (SlUserGroup){1, sl_pool_list(reader->pool)};
  if (entry->kind != SL_NODE_MAPPING && entry->kind != SL_NODE_EMPTY)
    sl_node_refuse(entry, "is not a user", "a mapping of count, channel, antennas.rx, link, mcs or traffic", "users",
                   reader->faults);
  for (size_t i = 0; i < sl_node_pair_count(entry); i++) {
    const SlNode *name = sl_node_key(entry, i), *value = sl_node_value(entry, i);
    double count = 0;
    if (g_ascii_strcasecmp(name->text, "count") != 0)
      sl_section_read(reader, SL_SCOPE_USER, name->text, name->place, value, group->settings);
    else if (sl_number_read(value, &sl_key_find("users")->range, "users.count", reader->faults, &count))
      group->count = (uint32_t)count;
  }
  return group;
}

static bool read_users(SlReader *reader, const SlNode *node, SlSetting *setting) {
  GPtrArray *groups = sl_pool_list(reader->pool);
  for (size_t i = 0; i < sl_node_item_count(node) && setting->number <= SL_MAX_USERS; i++) {
    SlUserGroup *group = read_user(reader, sl_node_item(node, i));
    sl_setting_list_report(reader, group->settings);
    g_ptr_array_add(groups, group);
    setting->number += group->count;
  }
  if (groups->len == 0 || setting->number > SL_MAX_USERS)
    return sl_setting_refuse(reader, setting->key, node, groups->len ? "has too many users" : "has no users");
  setting->object = groups;
  g_autoptr(GString) text = g_string_new(NULL);
  sl_write_users(text, groups, SL_STYLE_LABEL);
  setting->text = sl_pool_text(reader->pool, text->str);
  return true;
}

static void read_key(SlReader *reader, const SlKey *key, SlPlace place, const SlNode *value, SlSettingList *settings) {
  /* A list or mapping starts below its key, and an alias's value anywhere before it. */
  SlNode placed = *value;
  placed.place = place;
  const bool lists_users = key->type == SL_KEY_USERS && value->children;
  const SlSetting *setting = sl_setting_read(reader, key, &placed, lists_users ? read_users : sl_value_read);
  for (guint i = 0; setting && i < settings->len; i++)
    if (!sl_setting_check_pair(reader, sl_setting_at(settings, i), setting))
      return;
  if (setting)
    sl_setting_list_put(settings, setting);
}

static void read_keys(SlReader *reader, SlScope scope, const char *name, const SlNode *mapping,
                      SlSettingList *settings) {
  if (mapping->kind != SL_NODE_MAPPING && mapping->kind != SL_NODE_EMPTY) {
    g_autofree char *names = sl_names_list(SL_SCOPE_FILE, name);
    g_autofree char *allowed = g_strconcat("a mapping of ", names, NULL);
    sl_node_refuse(mapping, "is not a mapping", allowed, name, reader->faults);
    sl_names_note_misspelt(reader, name);
  }
  for (size_t i = 0; i < sl_node_pair_count(mapping); i++) {
    const SlNode *leaf = sl_node_key(mapping, i);
    g_autofree char *dotted = g_strconcat(name, ".", leaf->text, NULL);
    sl_section_read(reader, scope, dotted, leaf->place, sl_node_value(mapping, i), settings);
  }
}

void sl_section_read(SlReader *reader, SlScope scope, const char *name, SlPlace place, const SlNode *value,
                     SlSettingList *settings) {
  const SlKey *key = sl_key_find(name);
  if (key && scope == SL_SCOPE_USER && !sl_key_is_per_user(key))
    sl_fault(reader->faults, place, key->name,
             "is the same for all users; one user can have count, channel, antennas.rx, link, mcs and traffic");
  else if (key)
    read_key(reader, key, place, value, settings);
  else if (sl_key_find_section(name))
    read_keys(reader, scope, name, value, settings);
  else
    sl_names_refuse(reader, scope, name, place);
}
