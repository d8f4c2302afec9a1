/* Which setting each key takes at one point, and the values that follow. */
#ifndef SL_SCENARIO_POINT_KEYS_H
#define SL_SCENARIO_POINT_KEYS_H

#include "scenario/contents.h"

typedef struct {
  const SlSetting *settings[SL_MAX_KEYS];
  bool faulty[SL_MAX_KEYS]; /* the default only stands in for a faulty value */
} SlPointKeys;

/* Of the axes' values. Here points are numbered as they were loaded, whatever has been picked. */
size_t sl_combination_count(const SlScenario *scenario);
const SlVariant *sl_point_scheme(const SlScenario *scenario, size_t point);
const SlVariant *sl_point_axis_value(const SlScenario *scenario, size_t point, size_t axis);

/* The defaults, the file, the scheme and the sweep, each over the ones before. */
void sl_point_keys_make(const SlScenario *scenario, size_t point, SlPointKeys *keys);
void sl_point_keys_apply(const SlScenario *scenario, const SlSettingList *settings, SlPointKeys *keys);

void sl_point_keys_mark_faulty(const SlScenario *scenario, size_t key, SlPointKeys *keys);

/* As an MCS that is given by qam, code_rate and nu, or a Doppler shift by a speed. */
bool sl_point_keys_use_second_form(const SlPointKeys *keys, SlQuantity quantity);

/* Whether the key's value follows from one in another unit. */
bool sl_point_keys_derive(const SlPointKeys *keys, const SlKey *key);

/* Works those values out, or else blames a key. Storing does this too. */
bool sl_point_keys_convert(const SlPointKeys *keys, SlKeyValues *values, const char **key, GError **error);

/* Equal users form a group. A plain count of users is one group. */
size_t sl_point_keys_group_count(const SlPointKeys *keys);

void sl_point_keys_store(const SlPointKeys *keys, SlKeyValues *values);

/* Fills `own` and `values` for one group of a point's users, and returns how many it has. */
uint32_t sl_point_keys_of_group(const SlScenario *scenario, const SlPointKeys *shared, size_t group, SlPointKeys *own,
                                SlKeyValues *values);

/* The user among the values. A fixed MCS is put into `table`, which must last as long. */
SlUserSettings sl_key_values_user(const SlKeyValues *values, SlMcsTable *table);

#endif
