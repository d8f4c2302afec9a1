#include "scenario/setting_list.h"

bool sl_setting_list_remove(SlSettingList *settings, const SlKey *key) {
  const guint before = settings->len;
  for (guint i = before; i-- > 0;)
    if (sl_key_displaces(key, sl_setting_at(settings, i)->key))
      g_ptr_array_remove_index(settings, i);
  return settings->len < before;
}

void sl_setting_list_put(SlSettingList *settings, const SlSetting *setting) {
  sl_setting_list_remove(settings, setting->key);
  guint position = 0;
  while (position < settings->len && sl_setting_at(settings, position)->key < setting->key)
    position++;
  g_ptr_array_insert(settings, (gint)position, (void *)(uintptr_t)setting);
}

void sl_setting_list_check_override(SlReader *reader, const SlSettingList *settings, const SlSetting *override) {
  for (guint i = 0; i < settings->len; i++) {
    const SlSetting *own = sl_setting_at(settings, i);
    if (sl_key_displaces(own->key, override->key) && !sl_key_displaces(override->key, own->key))
      sl_setting_check_pair(reader, own, override);
  }
}

bool sl_setting_list_has_refused(const SlSettingList *settings) {
  for (guint i = 0; i < settings->len; i++)
    if (sl_setting_at(settings, i)->refused)
      return true;
  return false;
}

void sl_setting_list_report(SlReader *reader, const SlSettingList *settings) {
  for (guint i = 0; i < settings->len; i++)
    sl_reader_report(reader, sl_setting_at(settings, i)->messages);
}

bool sl_setting_check_pair(SlReader *reader, const SlSetting *earlier, const SlSetting *later) {
  if (!sl_key_displaces(later->key, earlier->key) && !sl_key_displaces(earlier->key, later->key))
    return true;
  sl_reader_report(reader, later->messages);
  if (earlier->key == later->key)
    return sl_fault(reader->faults, later->place, later->key->name, "is repeated (first on line %u); give it once",
                    MAX(earlier->place.line, 1));
  reader->misspelt[sl_key_number(later->key)] = true;
  return sl_fault(reader->faults, later->place, later->key->name, "cannot go with %s; %s", earlier->key->name,
                  later->key->quantity == SL_QUANTITY_MCS ? "an MCS is either table and index, or qam, code_rate and nu"
                                                          : "they give the same thing, so keep one");
}
