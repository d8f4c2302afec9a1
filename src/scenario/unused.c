#include "scenario/unused.h"

#include "scenario/conditions.h"
#include "scenario/setting_list.h"

/* How far a setting got at the point where it got furthest. */
typedef enum { REPLACED_AT_POINT, REPLACED_BY_USERS, CONDITION_UNMET, EFFECTIVE } Reach;

struct SlUnused {
  GHashTable *reach; /* by setting */
  bool is_set[SL_MAX_KEYS];
};

SlUnused *sl_unused_new(void) {
  SlUnused *unused = g_new0(SlUnused, 1);
  unused->reach = g_hash_table_new(NULL, NULL);
  return unused;
}

void sl_unused_free(SlUnused *unused) {
  g_hash_table_unref(unused->reach);
  g_free(unused);
}

static Reach reach_of(const SlUnused *unused, const SlSetting *setting) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(unused->reach, setting));
}

static void raise_reach(SlUnused *unused, const SlSetting *setting, Reach reach) {
  if (reach > reach_of(unused, setting))
    g_hash_table_insert(unused->reach, (void *)(uintptr_t)setting, GUINT_TO_POINTER(reach));
}

void sl_unused_note(SlUnused *unused, const SlPointKeys *shared, const SlPointKeys *own, const SlKeyValues *values) {
  for (size_t i = 0; i < sl_key_count; i++) {
    if (shared->settings[i] != own->settings[i] && shared->settings[i]->place.file)
      raise_reach(unused, shared->settings[i], REPLACED_BY_USERS);
    unused->is_set[i] |= own->settings[i]->place.file || own->faulty[i];
    if (!own->settings[i]->place.file)
      continue;
    raise_reach(unused, own->settings[i],
                !sl_keys[i].condition || sl_keys[i].condition->holds(values) ? EFFECTIVE : CONDITION_UNMET);
  }
}

typedef struct {
  const SlUnused *unused;
  SlReader *reader;
  const SlScenario *scenario;
} Report;

static void report_setting(const Report *report, const SlSetting *setting, SlPlace place, bool in_scheme) {
  const SlKey *key = setting->key;
  const Reach reach = reach_of(report->unused, setting);
  const size_t sites = sl_key_number(sl_key_find("network.sites"));
  /* Simulating one cell where a network was meant is too large a mistake for a warning. */
  if (reach == CONDITION_UNMET && key->condition == &sl_condition_network && !report->unused->is_set[sites]) {
    if (!report->reader->misspelt[sites] || sl_faults_count(report->reader->faults) == 0)
      sl_fault(report->reader->faults, place, key->name, "needs network.sites; allowed: 1, 7 or 19");
  } else if (report->scenario->resolved && place.line > 0) {
    return;
  } else if (reach == CONDITION_UNMET) {
    sl_fault(report->reader->warnings, place, key->name, "has no effect %s", key->condition->text);
  } else if (reach == REPLACED_BY_USERS) {
    sl_fault(report->reader->warnings, place, key->name, "has no effect, since every user has their own");
  } else if (reach == REPLACED_AT_POINT && in_scheme) {
    sl_fault(report->reader->warnings, place, key->name, "has no effect in this scheme, since the sweep replaces it");
  }
}

/* `axis` is for settings that are one of a swept key's values, which get one message between them. */
static void report_settings(const Report *report, const SlSettingList *settings, const SlAxis *axis, bool in_scheme) {
  for (guint i = 0; i < settings->len; i++) {
    const SlSetting *setting = sl_setting_at(settings, i);
    if (reach_of(report->unused, setting) != EFFECTIVE)
      report_setting(report, setting, axis ? axis->place : setting->place, in_scheme);
    const GPtrArray *groups = setting->key->type == SL_KEY_USERS ? setting->object : NULL;
    for (guint g = 0; groups && g < groups->len; g++)
      report_settings(report, ((const SlUserGroup *)g_ptr_array_index(groups, g))->settings, NULL, false);
  }
}

void sl_unused_report(const SlUnused *unused, SlReader *reader, const SlScenario *scenario) {
  const Report report = {unused, reader, scenario};
  report_settings(&report, scenario->base, NULL, false);
  for (guint i = 0; i < scenario->schemes->len; i++)
    report_settings(&report, sl_variant_at(scenario->schemes, i)->settings, NULL, true);
  for (guint i = 0; i < scenario->axes->len; i++) {
    const SlAxis *axis = sl_axis_at(scenario, i);
    const SlAxis *of_key = sl_key_find(axis->name) ? axis : NULL;
    for (guint v = 0; v < axis->values->len; v++)
      report_settings(&report, sl_variant_at(axis->values, v)->settings, of_key, false);
  }
}
