#include <math.h>

#include "scenario/point_keys.h"

/* A point with what it owns. Callers see the first member. */
typedef struct {
  SlPoint point;
  const SlScenario *scenario;
  SlPointKeys keys;
  SlUserSettings *users;
  GPtrArray *fixed_tables;
  SlSetting picked_snr;
  SlDigits picked_snr_text;
} Point;

/* Users with the same fixed MCS share its table, as they would share any other. */
static SlMcsTable *fixed_table(Point *whole, const SlMcs *mcs) {
  for (guint i = 0; i < whole->fixed_tables->len; i++) {
    SlMcsTable *table = g_ptr_array_index(whole->fixed_tables, i);
    if (table->rows->qm == mcs->qm && table->rows->code_rate == mcs->code_rate && table->rows->nu == mcs->nu)
      return table;
  }
  SlMcsTable *table = g_new0(SlMcsTable, 1);
  g_ptr_array_add(whole->fixed_tables, table);
  return table;
}

static void pick_snr(Point *whole, double snr_db) {
  const SlSetting **setting = &whole->keys.settings[sl_key_number(sl_key_find(SL_SNR_AXIS))];
  whole->picked_snr_text = sl_digits(snr_db);
  whole->picked_snr = **setting;
  whole->picked_snr.number = snr_db;
  whole->picked_snr.text = whole->picked_snr_text.text;
  *setting = &whole->picked_snr;
}

static void place_point(Point *whole, size_t index) {
  const SlScenario *scenario = whole->scenario;
  SlPoint *point = &whole->point;
  point->scheme = sl_point_scheme(scenario, index)->label;
  point->scheme_number = (uint32_t)(index / sl_combination_count(scenario));
  point->is_baseline = point->scheme == scenario->baseline;
  point->combination = index % sl_combination_count(scenario);
  point->axis_values = g_new0(char *, scenario->axes->len + 1);
  size_t later = sl_combination_count(scenario);
  for (size_t i = 0; i < scenario->axes->len; i++) {
    const SlAxis *axis = sl_axis_at(scenario, i);
    const bool picked = axis->searched && whole->picked_snr.key;
    point->axis_values[i] = g_strdup(picked ? whole->picked_snr.text : sl_point_axis_value(scenario, index, i)->label);
    later /= axis->values->len;
    if (!g_str_equal(axis->name, SL_SNR_AXIS))
      point->curve = point->curve * axis->values->len + index / later % axis->values->len;
  }
}

static void fill_settings(Point *whole) {
  const SlScenario *scenario = whole->scenario;
  uint32_t filled = 0;
  for (size_t group = 0; group < sl_point_keys_group_count(&whole->keys); group++) {
    SlPointKeys own;
    SlKeyValues values;
    const uint32_t count = sl_point_keys_of_group(scenario, &whole->keys, group, &own, &values);
    if (group == 0) {
      whole->point = values.point;
      whole->users = g_new(SlUserSettings, values.point.settings.user_count);
    }
    const SlUserSettings user =
        sl_key_values_user(&values, values.fixed_mcs.qm ? fixed_table(whole, &values.fixed_mcs) : NULL);
    for (uint32_t i = 0; i < count; i++)
      whole->users[filled++] = user;
  }
  whole->point.settings.users = whole->users;
}

SlPoint *sl_point_new(const SlScenario *scenario, size_t index) {
  g_assert(index < sl_scenario_point_count(scenario));
  return sl_point_of_pick(scenario,
                          scenario->picks ? g_array_index(scenario->picks, SlPick, index) : (SlPick){index, NAN, 0});
}

SlPoint *sl_point_of_pick(const SlScenario *scenario, SlPick pick) {
  Point *whole = g_new0(Point, 1);
  whole->scenario = scenario;
  whole->fixed_tables = g_ptr_array_new_with_free_func(g_free);
  sl_point_keys_make(scenario, pick.point, &whole->keys);
  if (!isnan(pick.snr_db))
    pick_snr(whole, pick.snr_db);
  fill_settings(whole);
  place_point(whole, pick.point);
  whole->point.pick = pick;
  if (pick.drops > 0) {
    whole->point.drops = (uint32_t)pick.drops;
    whole->point.stop =
        (SlStopRule){.gain_error_pct = whole->point.stop.gain_error_pct, .max_drops = (uint32_t)pick.drops};
  }
  return &whole->point;
}

void sl_point_free(SlPoint *point) {
  Point *whole = (Point *)point;
  if (!whole)
    return;
  g_strfreev(whole->point.axis_values);
  g_ptr_array_unref(whole->fixed_tables);
  g_free(whole->users);
  g_free(whole);
}

static bool is_default(const SlScenario *scenario, const SlSetting *setting, const SlKeyValues *values) {
  const SlKey *key = setting->key;
  if (key->auto_default.value)
    return setting->automatic || setting->number == key->auto_default.value(values);
  return !setting->digest && g_str_equal(setting->text, scenario->defaults[sl_key_number(key)]->text);
}

/* The lines of the keys that all users share, or of the others. */
static char *identity_lines(const SlScenario *scenario, const SlPointKeys *keys, const SlKeyValues *values,
                            bool per_user) {
  GString *lines = g_string_new(NULL);
  for (size_t i = 0; i < sl_key_count; i++) {
    const SlKey *key = &sl_keys[i];
    if (!sl_key_decides_drops(key) || sl_key_is_per_user(key) != per_user || key->convert)
      continue;
    /* The unit in which a value was given does not matter. */
    const bool derived = sl_point_keys_derive(keys, key);
    const SlDigits digits = derived ? sl_digits(sl_key_value(key, values)) : (SlDigits){0};
    const SlSetting *setting = derived ? &(SlSetting){.key = key, .text = digits.text} : keys->settings[i];
    if (is_default(scenario, setting, values))
      continue;
    if (key->type == SL_KEY_USERS)
      g_string_append_printf(lines, "%s: %u\n", key->name, values->point.settings.user_count);
    else if (setting->digest)
      g_string_append_printf(lines, "%s: sha256 %s\n", key->name, setting->digest);
    else
      g_string_append_printf(lines, "%s: %s\n", key->name, setting->text);
  }
  return g_string_free(lines, FALSE);
}

/* The lines of users `first` up to `end`, marked as theirs unless those are all of them. */
static void append_users(GString *identity, const char *lines, uint32_t first, uint32_t end, uint32_t total) {
  g_auto(GStrv) list = g_strsplit(lines, "\n", -1);
  for (char **line = list; *line && **line; line++) {
    if (end - first < total)
      g_string_append_printf(identity, end - first == 1 ? "users[%u]." : "users[%u-%u].", first, end - 1);
    g_string_append_printf(identity, "%s\n", *line);
  }
}

char *sl_point_identity(const SlPoint *point) {
  const Point *whole = (const Point *)point;
  const uint32_t total = point->settings.user_count;
  GString *identity = g_string_new(NULL);
  /* Neighbours with equal settings are joined, so that it does not matter how the list of users was written. */
  g_autofree char *run = g_strdup("");
  uint32_t first = 0, end = 0;
  for (size_t group = 0; group < sl_point_keys_group_count(&whole->keys); group++) {
    SlPointKeys own;
    SlKeyValues values;
    const uint32_t count = sl_point_keys_of_group(whole->scenario, &whole->keys, group, &own, &values);
    if (group == 0) {
      g_autofree char *shared = identity_lines(whole->scenario, &own, &values, false);
      g_string_append(identity, shared);
    }
    char *lines = identity_lines(whole->scenario, &own, &values, true);
    if (!g_str_equal(lines, run)) {
      append_users(identity, run, first, end, total);
      first = end;
    }
    g_free(run);
    run = lines;
    end += count;
  }
  append_users(identity, run, first, end, total);
  return g_string_free(identity, FALSE);
}
