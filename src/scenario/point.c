#include "scenario/choice.h"

typedef struct {
  SlPoint point;
  const SlScenario *scenario;
  SlChoice choice;
  SlUserSettings *users;
  GPtrArray *fixed_tables;
} Point;

/* Users with the same fixed MCS share its table, as they would share any other. */
static SlMcsTable *fixed_table(Point *point, const SlMcs *mcs) {
  for (guint i = 0; i < point->fixed_tables->len; i++) {
    SlMcsTable *table = g_ptr_array_index(point->fixed_tables, i);
    if (table->rows->qm == mcs->qm && table->rows->code_rate == mcs->code_rate && table->rows->nu == mcs->nu)
      return table;
  }
  SlMcsTable *table = g_new0(SlMcsTable, 1);
  g_ptr_array_add(point->fixed_tables, table);
  return table;
}

SlPoint *sl_point_new(const SlScenario *scenario, size_t index) {
  g_assert(index < sl_scenario_point_count(scenario));
  Point *point = g_new0(Point, 1);
  point->scenario = scenario;
  point->fixed_tables = g_ptr_array_new_with_free_func(g_free);
  sl_choice_make(scenario, index, &point->choice);
  uint32_t filled = 0;
  for (size_t group = 0; group < sl_choice_group_count(&point->choice); group++) {
    SlChoice own;
    SlDraft draft;
    const uint32_t count = sl_choice_draft(scenario, &point->choice, group, &own, &draft);
    if (group == 0) {
      point->point = draft.point;
      point->users = g_new(SlUserSettings, draft.point.settings.user_count);
    }
    const SlUserSettings user = sl_draft_user(&draft, draft.fixed_mcs.qm ? fixed_table(point, &draft.fixed_mcs) : NULL);
    for (uint32_t i = 0; i < count; i++)
      point->users[filled++] = user;
  }
  point->point.settings.users = point->users;
  point->point.scheme = sl_choice_scheme(scenario, index)->label;
  point->point.axis_values = g_new0(char *, scenario->axes->len + 1);
  for (size_t axis = 0; axis < scenario->axes->len; axis++)
    point->point.axis_values[axis] = g_strdup(sl_choice_axis_value(scenario, index, axis)->label);
  return &point->point;
}

void sl_point_free(SlPoint *public_part) {
  Point *point = (Point *)public_part;
  if (!point)
    return;
  g_strfreev(point->point.axis_values);
  g_ptr_array_unref(point->fixed_tables);
  g_free(point->users);
  g_free(point);
}

static bool is_default(const SlScenario *scenario, const SlSetting *setting, const SlDraft *draft) {
  const SlKey *key = setting->key;
  if (key->rule.value)
    return setting->automatic || setting->number == key->rule.value(draft);
  return !setting->digest && g_str_equal(setting->text, scenario->defaults[sl_key_number(key)]->text);
}

/* The lines of the keys that all users share, or of the others. */
static char *identity_lines(const SlScenario *scenario, const SlChoice *choice, const SlDraft *draft, bool per_user) {
  GString *lines = g_string_new(NULL);
  for (size_t i = 0; i < sl_key_count; i++) {
    const SlKey *key = &sl_keys[i];
    const SlSetting *setting = choice->settings[i];
    if (!sl_key_decides_drops(key) || sl_key_is_per_user(key) != per_user || is_default(scenario, setting, draft))
      continue;
    if (key->type == SL_KEY_USERS)
      g_string_append_printf(lines, "%s: %u\n", key->name, draft->point.settings.user_count);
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

char *sl_point_identity(const SlPoint *public_part) {
  const Point *point = (const Point *)public_part;
  const uint32_t total = public_part->settings.user_count;
  GString *identity = g_string_new(NULL);
  /* Neighbours with equal settings are joined, so that it does not matter how the list of users was written. */
  g_autofree char *run = g_strdup("");
  uint32_t first = 0, end = 0;
  for (size_t group = 0; group < sl_choice_group_count(&point->choice); group++) {
    SlChoice own;
    SlDraft draft;
    const uint32_t count = sl_choice_draft(point->scenario, &point->choice, group, &own, &draft);
    if (group == 0) {
      g_autofree char *shared = identity_lines(point->scenario, &own, &draft, false);
      g_string_append(identity, shared);
    }
    char *lines = identity_lines(point->scenario, &own, &draft, true);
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
