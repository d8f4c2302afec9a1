/* Lists of settings, with at most one for each key. */
#ifndef SL_SCENARIO_SETTING_LIST_H
#define SL_SCENARIO_SETTING_LIST_H

#include "scenario/setting.h"

static inline const SlSetting *sl_setting_at(const SlSettingList *settings, size_t index) {
  return g_ptr_array_index(settings, index);
}

/* Reports it if the two cannot be given side by side, with the messages of the later, which is then left out. */
bool sl_setting_check_pair(SlReader *reader, const SlSetting *earlier, const SlSetting *later);

/* Reports it if one of them would win over an override, since that cannot replace it. */
void sl_setting_list_check_override(SlReader *reader, const SlSettingList *settings, const SlSetting *override);

bool sl_setting_list_has_refused(const SlSettingList *settings);

/* Makes the messages of its settings count. */
void sl_setting_list_report(SlReader *reader, const SlSettingList *settings);

/* Removes what a setting of this key displaces. True if there was any. */
bool sl_setting_list_remove(SlSettingList *settings, const SlKey *key);

/* Adds a setting, in place of what it displaces. */
void sl_setting_list_put(SlSettingList *settings, const SlSetting *setting);

#endif
