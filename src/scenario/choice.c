#include "scenario/choice.h"

#include <string.h>

#include "scenario/layer.h"

size_t sl_scenario_point_count(const SlScenario *scenario) {
  size_t count = scenario->schemes->len;
  for (guint i = 0; i < scenario->axes->len; i++)
    count *= sl_axis_at(scenario, i)->values->len;
  return count;
}

const SlVariant *sl_choice_scheme(const SlScenario *scenario, size_t point) {
  return sl_variant_at(scenario->schemes, point / (sl_scenario_point_count(scenario) / scenario->schemes->len));
}

const SlVariant *sl_choice_axis_value(const SlScenario *scenario, size_t point, size_t axis) {
  for (size_t later = axis + 1; later < scenario->axes->len; later++)
    point /= sl_axis_at(scenario, later)->values->len;
  const GPtrArray *values = sl_axis_at(scenario, axis)->values;
  return sl_variant_at(values, point % values->len);
}

void sl_choice_doubt(const SlScenario *scenario, size_t key, SlChoice *choice) {
  choice->settings[key] = scenario->defaults[key];
  choice->doubtful[key] = true;
}

static void choose(const SlSetting *setting, SlChoice *choice) {
  choice->settings[sl_key_number(setting->key)] = setting;
  choice->doubtful[sl_key_number(setting->key)] = false;
}

void sl_choice_apply(const SlScenario *scenario, const SlLayer *layer, SlChoice *choice) {
  for (guint i = 0; i < layer->len; i++) {
    const SlSetting *setting = sl_layer_at(layer, i);
    for (size_t other = 0; setting->key->form != SL_FORM_NONE && other < sl_key_count; other++)
      if (sl_key_displaces(setting->key, &sl_keys[other]))
        choose(scenario->defaults[other], choice);
    if (setting->refused)
      sl_choice_doubt(scenario, sl_key_number(setting->key), choice);
    else
      choose(setting, choice);
  }
}

void sl_choice_make(const SlScenario *scenario, size_t point, SlChoice *choice) {
  memcpy(choice->settings, scenario->defaults, sizeof choice->settings);
  memset(choice->doubtful, 0, sizeof choice->doubtful);
  sl_choice_apply(scenario, scenario->base, choice);
  sl_choice_apply(scenario, sl_choice_scheme(scenario, point)->layer, choice);
  for (size_t axis = 0; axis < scenario->axes->len; axis++)
    sl_choice_apply(scenario, sl_choice_axis_value(scenario, point, axis)->layer, choice);
}

bool sl_choice_is_fixed(const SlChoice *choice) {
  for (size_t i = 0; i < sl_key_count; i++)
    if (sl_keys[i].form == SL_FORM_FIXED && choice->settings[i]->place.file)
      return true;
  return false;
}

/* NULL for a plain count. */
static const GPtrArray *user_groups(const SlChoice *choice) {
  size_t i = 0;
  while (sl_keys[i].type != SL_KEY_USERS)
    i++;
  return choice->settings[i]->object;
}

size_t sl_choice_group_count(const SlChoice *choice) {
  return user_groups(choice) ? user_groups(choice)->len : 1;
}

static void store(const SlSetting *setting, SlDraft *draft) {
  void *field = (char *)draft + setting->key->offset;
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

void sl_choice_fill(const SlChoice *choice, SlDraft *draft) {
  memset(draft, 0, sizeof *draft);
  for (size_t i = 0; i < sl_key_count; i++)
    store(choice->settings[i], draft);
  for (size_t i = 0; i < sl_key_count; i++)
    if (choice->settings[i]->automatic) {
      SlSetting outcome = *choice->settings[i];
      outcome.number = sl_keys[i].rule.value(draft);
      store(&outcome, draft);
    }
}

uint32_t sl_choice_draft(const SlScenario *scenario, const SlChoice *shared, size_t group, SlChoice *own,
                         SlDraft *draft) {
  const SlUserGroup *users = user_groups(shared) ? g_ptr_array_index(user_groups(shared), group) : NULL;
  *own = *shared;
  if (users)
    sl_choice_apply(scenario, users->layer, own);
  sl_choice_fill(own, draft);
  return users ? users->count : draft->point.settings.user_count;
}

SlUserSettings sl_draft_user(const SlDraft *draft, SlMcsTable *table) {
  SlUserSettings user = draft->user;
  if (draft->fixed_mcs.qm) {
    table->count = 1;
    table->rows[0] = draft->fixed_mcs;
    user.mcs = (SlMcsSettings){table, 0};
  }
  return user;
}
