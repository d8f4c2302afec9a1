#include "scenario/effects.h"

#include "scenario/layer.h"
#include "scenario/needs.h"

/* How far a setting got at the point where it got furthest. */
typedef enum { REPLACED_AT_POINT, REPLACED_BY_USERS, NEED_UNMET, EFFECTIVE } Reach;

struct SlEffects {
  GHashTable *reach; /* by setting */
  bool is_set[SL_MAX_KEYS];
};

SlEffects *sl_effects_new(void) {
  SlEffects *effects = g_new0(SlEffects, 1);
  effects->reach = g_hash_table_new(NULL, NULL);
  return effects;
}

void sl_effects_free(SlEffects *effects) {
  g_hash_table_unref(effects->reach);
  g_free(effects);
}

static Reach reach_of(const SlEffects *effects, const SlSetting *setting) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(effects->reach, setting));
}

static void raise_reach(SlEffects *effects, const SlSetting *setting, Reach reach) {
  if (reach > reach_of(effects, setting))
    g_hash_table_insert(effects->reach, (void *)(uintptr_t)setting, GUINT_TO_POINTER(reach));
}

void sl_effects_note(SlEffects *effects, const SlChoice *shared, const SlChoice *own, const SlDraft *draft) {
  for (size_t i = 0; i < sl_key_count; i++) {
    if (shared->settings[i] != own->settings[i] && shared->settings[i]->place.file)
      raise_reach(effects, shared->settings[i], REPLACED_BY_USERS);
    effects->is_set[i] |= own->settings[i]->place.file || own->doubtful[i];
    if (!own->settings[i]->place.file)
      continue;
    raise_reach(effects, own->settings[i], !sl_keys[i].need || sl_keys[i].need->holds(draft) ? EFFECTIVE : NEED_UNMET);
  }
}

typedef struct {
  const SlEffects *effects;
  SlReader *reader;
  const SlScenario *scenario;
} Report;

static void report_setting(const Report *report, const SlSetting *setting, SlPlace place, bool in_scheme) {
  const SlKey *key = setting->key;
  const Reach reach = reach_of(report->effects, setting);
  const size_t sites = sl_key_number(sl_key_find("network.sites"));
  /* Simulating one cell where a network was meant is too large a mistake for a warning. */
  if (reach == NEED_UNMET && key->need == &sl_needs_network && !report->effects->is_set[sites]) {
    if (!report->reader->misspelt[sites] || sl_faults_count(report->reader->faults) == 0)
      sl_fault(report->reader->faults, place, key->name, "needs network.sites; allowed: 1, 7 or 19");
  } else if (report->scenario->resolved && place.line > 0) {
    return;
  } else if (reach == NEED_UNMET) {
    sl_fault(report->reader->warnings, place, key->name, "has no effect %s", key->need->text);
  } else if (reach == REPLACED_BY_USERS) {
    sl_fault(report->reader->warnings, place, key->name, "has no effect, since every user has their own");
  } else if (reach == REPLACED_AT_POINT && in_scheme) {
    sl_fault(report->reader->warnings, place, key->name, "has no effect in this scheme, since the sweep replaces it");
  }
}

/* `axis` is for a layer that is one of a swept key's values, which get one message between them. */
static void report_layer(const Report *report, const SlLayer *layer, const SlAxis *axis, bool in_scheme) {
  for (guint i = 0; i < layer->len; i++) {
    const SlSetting *setting = sl_layer_at(layer, i);
    if (reach_of(report->effects, setting) != EFFECTIVE)
      report_setting(report, setting, axis ? axis->place : setting->place, in_scheme);
    const GPtrArray *groups = setting->key->type == SL_KEY_USERS ? setting->object : NULL;
    for (guint g = 0; groups && g < groups->len; g++)
      report_layer(report, ((const SlUserGroup *)g_ptr_array_index(groups, g))->layer, NULL, false);
  }
}

void sl_effects_report(const SlEffects *effects, SlReader *reader, const SlScenario *scenario) {
  const Report report = {effects, reader, scenario};
  report_layer(&report, scenario->base, NULL, false);
  for (guint i = 0; i < scenario->schemes->len; i++)
    report_layer(&report, sl_variant_at(scenario->schemes, i)->layer, NULL, true);
  for (guint i = 0; i < scenario->axes->len; i++) {
    const SlAxis *axis = sl_axis_at(scenario, i);
    const SlAxis *of_key = sl_key_find(axis->name) ? axis : NULL;
    for (guint v = 0; v < axis->values->len; v++)
      report_layer(&report, sl_variant_at(axis->values, v)->layer, of_key, false);
  }
}
