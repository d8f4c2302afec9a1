#include "scenario/point_keys.h"

#include <string.h>

#include "base/error.h"
#include "scenario/setting_list.h"

static size_t grid_size(const SlScenario *scenario) {
  size_t count = scenario->schemes->len;
  for (guint i = 0; i < scenario->axes->len; i++)
    count *= sl_axis_at(scenario, i)->values->len;
  return count;
}

size_t sl_scenario_point_count(const SlScenario *scenario) {
  return scenario->picks ? scenario->picks->len : grid_size(scenario);
}

size_t sl_combination_count(const SlScenario *scenario) {
  return grid_size(scenario) / scenario->schemes->len;
}

const SlVariant *sl_point_scheme(const SlScenario *scenario, size_t point) {
  return sl_variant_at(scenario->schemes, point / sl_combination_count(scenario));
}

const SlVariant *sl_point_axis_value(const SlScenario *scenario, size_t point, size_t axis) {
  for (size_t later = axis + 1; later < scenario->axes->len; later++)
    point /= sl_axis_at(scenario, later)->values->len;
  const GPtrArray *values = sl_axis_at(scenario, axis)->values;
  return sl_variant_at(values, point % values->len);
}

void sl_point_keys_mark_faulty(const SlScenario *scenario, size_t key, SlPointKeys *keys) {
  keys->settings[key] = scenario->defaults[key];
  keys->faulty[key] = true;
}

static void choose(const SlSetting *setting, SlPointKeys *keys) {
  keys->settings[sl_key_number(setting->key)] = setting;
  keys->faulty[sl_key_number(setting->key)] = false;
}

void sl_point_keys_apply(const SlScenario *scenario, const SlSettingList *settings, SlPointKeys *keys) {
  for (guint i = 0; i < settings->len; i++) {
    const SlSetting *setting = sl_setting_at(settings, i);
    for (size_t other = 0; setting->key->quantity != SL_QUANTITY_NONE && other < sl_key_count; other++)
      if (sl_key_displaces(setting->key, &sl_keys[other]))
        choose(scenario->defaults[other], keys);
    if (setting->refused)
      sl_point_keys_mark_faulty(scenario, sl_key_number(setting->key), keys);
    else
      choose(setting, keys);
  }
}

void sl_point_keys_make(const SlScenario *scenario, size_t point, SlPointKeys *keys) {
  memcpy(keys->settings, scenario->defaults, sizeof keys->settings);
  memset(keys->faulty, 0, sizeof keys->faulty);
  sl_point_keys_apply(scenario, scenario->base, keys);
  sl_point_keys_apply(scenario, sl_point_scheme(scenario, point)->settings, keys);
  for (size_t axis = 0; axis < scenario->axes->len; axis++)
    sl_point_keys_apply(scenario, sl_point_axis_value(scenario, point, axis)->settings, keys);
}

bool sl_point_keys_use_second_form(const SlPointKeys *keys, SlQuantity quantity) {
  for (size_t i = 0; quantity != SL_QUANTITY_NONE && i < sl_key_count; i++)
    if (sl_keys[i].quantity == quantity && sl_keys[i].second_form && keys->settings[i]->place.file)
      return true;
  return false;
}

bool sl_point_keys_derive(const SlPointKeys *keys, const SlKey *key) {
  return key->quantity != SL_QUANTITY_MCS && !key->second_form && sl_point_keys_use_second_form(keys, key->quantity);
}

bool sl_point_keys_convert(const SlPointKeys *keys, SlKeyValues *values, const char **key, GError **error) {
  for (size_t i = 0; i < sl_key_count; i++) {
    if (!keys->settings[i]->place.file || sl_keys[i].quantity == SL_QUANTITY_NONE)
      continue;
    *key = sl_keys[i].name;
    if (sl_keys[i].quantity == SL_QUANTITY_CORRELATION && sl_point_keys_derive(keys, &sl_keys[i]))
      return sl_refuse(error, "cannot go with channel.correlation, which sets both ends; give both as numbers instead");
    if (sl_keys[i].convert && !sl_keys[i].convert(values, error))
      return false;
  }
  return true;
}

/* NULL for a plain count. */
static const GPtrArray *user_groups(const SlPointKeys *keys) {
  size_t i = 0;
  while (sl_keys[i].type != SL_KEY_USERS)
    i++;
  return keys->settings[i]->object;
}

size_t sl_point_keys_group_count(const SlPointKeys *keys) {
  return user_groups(keys) ? user_groups(keys)->len : 1;
}

static void store(const SlSetting *setting, SlKeyValues *values) {
  void *field = (char *)values + setting->key->offset;
  switch (setting->key->type) {
  case SL_KEY_WHOLE:
  case SL_KEY_CHOICE:
  case SL_KEY_QAM:
  case SL_KEY_USERS:
    memcpy(field, &(int32_t){(int32_t)setting->number}, sizeof(int32_t));
    break;
  case SL_KEY_REAL:
    *(double *)field = setting->number;
    break;
  case SL_KEY_SEED:
    *(uint64_t *)field = setting->seed;
    break;
  case SL_KEY_SWITCH:
    *(bool *)field = setting->number != 0;
    break;
  case SL_KEY_ROW:
  case SL_KEY_MCS_TABLE:
  case SL_KEY_CHANNEL_MODEL:
    memcpy(field, &setting->object, sizeof setting->object);
    break;
  case SL_KEY_TDD_PATTERN:
    g_strlcpy(field, setting->object, SL_MAX_TDD_SLOTS + 1);
    break;
  case SL_KEY_TIMETABLE:
    *(SlSnrTimetable *)field = *(const SlSnrTimetable *)setting->object;
    break;
  }
}

void sl_point_keys_store(const SlPointKeys *keys, SlKeyValues *values) {
  memset(values, 0, sizeof *values);
  for (size_t i = 0; i < sl_key_count; i++)
    store(keys->settings[i], values);
  sl_point_keys_convert(keys, values, &(const char *){NULL}, NULL); /* a failure is reported as a contradiction */
  for (size_t i = 0; i < sl_key_count; i++)
    if (keys->settings[i]->automatic) {
      SlSetting automatic = *keys->settings[i];
      automatic.number = sl_keys[i].auto_default.value(values);
      store(&automatic, values);
    }
}

uint32_t sl_point_keys_of_group(const SlScenario *scenario, const SlPointKeys *shared, size_t group, SlPointKeys *own,
                                SlKeyValues *values) {
  const SlUserGroup *users = user_groups(shared) ? g_ptr_array_index(user_groups(shared), group) : NULL;
  *own = *shared;
  if (users)
    sl_point_keys_apply(scenario, users->settings, own);
  sl_point_keys_store(own, values);
  return users ? users->count : values->point.settings.user_count;
}

SlUserSettings sl_key_values_user(const SlKeyValues *values, SlMcsTable *table) {
  SlUserSettings user = values->user;
  if (values->fixed_mcs.qm) {
    table->count = 1;
    table->rows[0] = values->fixed_mcs;
    user.mcs = (SlMcsSettings){table, 0};
  }
  return user;
}
