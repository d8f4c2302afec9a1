#include "scenario/review.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "scenario/effects.h"
#include "sim/doubts.h"

enum { MOST_FAULTS_PER_POINT = 8 };

typedef struct {
  SlReader *reader;
  SlScenario *scenario;
  SlEffects *effects;
  bool has_outcome[SL_MAX_KEYS];
  /* The point under review. */
  size_t point;
  SlChoice choice;
  bool skipped[SL_MAX_USERS]; /* groups whose fault has been reported */
  /* Its users, with no more of a group than can meet in a slot: the rest would only repeat their checks. */
  GArray *users;
  uint32_t groups[SL_MAX_USERS];
  SlBuffer fixed_tables;
} Review;

typedef struct {
  const char *key;
  size_t group;
  GError *error;
} Contradiction;

static void note_outcomes(Review *review, const SlChoice *own, const SlDraft *draft) {
  for (size_t i = 0; i < sl_key_count; i++) {
    if (!own->settings[i]->automatic || own->settings[i]->place.file)
      continue;
    const double outcome = sl_keys[i].rule.value(draft);
    double *common = &review->scenario->outcomes[i];
    *common = !review->has_outcome[i] || *common == outcome ? outcome : (double)NAN;
    review->has_outcome[i] = true;
  }
}

static bool check_fixed_mcs(const SlChoice *own, const SlMcs *mcs, Contradiction *found) {
  if (!sl_choice_is_fixed(own))
    return true;
  found->key = mcs->qm == 2 && mcs->nu > 0 ? "mcs.nu" : mcs->qm ? "mcs.code_rate" : "mcs.qam";
  if (!mcs->qm || (mcs->code_rate == 0 && !own->settings[sl_key_number(sl_key_find("mcs.code_rate"))]->place.file))
    return sl_refuse(&found->error, "a fixed MCS needs both qam and code_rate, in place of table and index");
  return sl_mcs_check(mcs, &found->error);
}

typedef struct {
  const Review *review;
  const SlChoice *own;
} Doubter;

static void warn(void *context, const char *key, const char *text) {
  const Doubter *doubter = context;
  const Review *review = doubter->review;
  SlPlace place = doubter->own->settings[sl_key_number(sl_key_find(key))]->place;
  if (!place.file)
    place = sl_choice_scheme(review->scenario, review->point)->place;
  sl_fault(review->reader->warnings, place, key, "%s", text);
}

static bool check_point(Review *review, Contradiction *found) {
  static const SlChannelModel no_fading = {.kind = SL_CHANNEL_AWGN}; /* fits any link, in place of a recording */
  const size_t group_count = sl_choice_group_count(&review->choice);
  SlMcsTable *tables = sl_buffer_reserve(&review->fixed_tables, group_count * sizeof *tables);
  SlSettings settings = {0};
  g_array_set_size(review->users, 0);
  for (size_t group = 0; group < group_count; group++) {
    SlChoice own;
    SlDraft draft;
    const uint32_t count = sl_choice_draft(review->scenario, &review->choice, group, &own, &draft);
    sl_effects_note(review->effects, &review->choice, &own, &draft);
    note_outcomes(review, &own, &draft);
    settings = draft.point.settings;
    found->group = group;
    if (review->skipped[group])
      continue;
    if (!check_fixed_mcs(&own, &draft.fixed_mcs, found))
      return false;
    SlUserSettings user = sl_draft_user(&draft, &tables[group]);
    if (review->reader->for_report)
      user.channel.model = &no_fading;
    sl_settings_doubt(&settings, &user, draft.point.drops, &(SlDoubts){warn, &(Doubter){review, &own}});
    const uint32_t together = settings.scheduler.access == SL_ACCESS_TDMA ? 1 : settings.scheduler.max_users;
    for (uint32_t i = 0; i < MIN(count, together); i++) {
      review->groups[review->users->len] = (uint32_t)group;
      g_array_append_val(review->users, user);
    }
  }
  settings.user_count = review->users->len;
  settings.users = (const SlUserSettings *)review->users->data;
  uint32_t user = 0;
  if (settings.user_count == 0 || sl_settings_check(&settings, &found->key, &user, &found->error))
    return true;
  found->group = review->groups[user];
  return false;
}

/* A key that could not be read has its default, and a contradiction with that default would only confuse. */
static bool follows_from_doubt(const SlReader *reader, const SlKey *blamed) {
  static const char *const causes[][2] = {{"link.layers", "antennas"},
                                          {"link.mapping", "link.receiver"},
                                          {"link.estimation", "carrier"},
                                          {"mcs", "mcs"},
                                          {"mcs", "carrier"},
                                          {"mcs", "link.layers"},
                                          {"channel.model", "antennas"},
                                          {"channel.model", "carrier"},
                                          {"scheduler", "antennas"},
                                          {"scheduler", "link.layers"},
                                          {"carrier", "carrier"},
                                          {"traffic", "traffic"}};
  for (size_t i = 0; i < sl_key_count; i++)
    for (size_t c = 0; reader->doubtful[i] && c < G_N_ELEMENTS(causes); c++)
      if (sl_key_is_under(blamed, causes[c][0]) && sl_key_is_under(&sl_keys[i], causes[c][1]))
        return true;
  return false;
}

/* The key's own setting if the user gave one, or else the nearest that they gave; NULL if there is none. */
static const SlSetting *find_culprit(const SlChoice *own, const SlKey *key) {
  if (own->settings[sl_key_number(key)]->place.file)
    return own->settings[sl_key_number(key)];
  const SlSetting *culprit = NULL;
  for (size_t i = 0; i < sl_key_count; i++) {
    if (!own->settings[i]->place.file)
      continue;
    if (sl_key_same_section(key, &sl_keys[i]))
      return own->settings[i];
    if (!culprit && sl_key_is_under(&sl_keys[i], "carrier"))
      culprit = own->settings[i];
  }
  return culprit;
}

static char *describe_point(const Review *review, size_t group) {
  const SlScenario *scenario = review->scenario;
  g_autoptr(GString) text = g_string_new(NULL);
  if (scenario->schemes->len > 1)
    g_string_append_printf(text, ", scheme %s", sl_choice_scheme(scenario, review->point)->label);
  for (size_t axis = 0; axis < scenario->axes->len; axis++)
    g_string_append_printf(text, ", %s %.60s", sl_axis_at(scenario, axis)->name,
                           sl_choice_axis_value(scenario, review->point, axis)->label);
  if (sl_choice_group_count(&review->choice) > 1)
    g_string_append_printf(text, ", entry %zu of users", group + 1);
  if (text->len > 0)
    g_string_prepend(g_string_erase(text, 0, 1), "first at");
  return g_utf8_make_valid(text->str, -1);
}

/* Reports it and sets it aside, so that the point's next one can be found. False if it cannot be set aside. */
static bool report(Review *review, const Contradiction *found) {
  const SlScenario *scenario = review->scenario;
  SlChoice own;
  SlDraft draft;
  sl_choice_draft(scenario, &review->choice, found->group, &own, &draft);
  const SlKey *key = sl_key_find(found->key);
  g_assert(key);
  const SlSetting *culprit = find_culprit(&own, key);
  if (!follows_from_doubt(review->reader, key)) {
    g_autofree char *circumstances = describe_point(review, found->group);
    const SlPlace place = culprit ? culprit->place : sl_choice_scheme(scenario, review->point)->place;
    sl_fault_during(review->reader->faults, place, key->name, found->error->message, circumstances);
  }
  if (!culprit)
    return false;
  if (review->choice.settings[sl_key_number(culprit->key)] != culprit) {
    review->skipped[found->group] = true;
    return true;
  }
  for (size_t i = 0; i < sl_key_count; i++)
    if (&sl_keys[i] == key || (key->form != SL_FORM_NONE && sl_keys[i].form != SL_FORM_NONE))
      review->choice.settings[i] = scenario->defaults[i];
  return sl_key_same_section(culprit->key, key);
}

static void review_point(Review *review) {
  memset(review->skipped, 0, sl_choice_group_count(&review->choice) * sizeof *review->skipped);
  bool more = true;
  for (unsigned attempt = 0; more && attempt < MOST_FAULTS_PER_POINT; attempt++) {
    Contradiction found = {0};
    more = !check_point(review, &found) && report(review, &found);
    g_clear_error(&found.error);
  }
}

static bool check_user_entries(SlReader *reader, const SlScenario *scenario) {
  size_t entries = 0;
  for (size_t point = 0; point < sl_scenario_point_count(scenario); point++) {
    SlChoice choice;
    sl_choice_make(scenario, point, &choice);
    entries += sl_choice_group_count(&choice);
    if (entries > SL_MAX_USER_ENTRIES)
      return sl_fault(reader->faults, choice.settings[sl_key_number(sl_key_find("users"))]->place, "users",
                      "the points have more than the limit of %d entries between them; join equal users with count",
                      SL_MAX_USER_ENTRIES);
  }
  return true;
}

void sl_review_points(SlReader *reader, SlScenario *scenario) {
  if (!check_user_entries(reader, scenario))
    return;
  for (size_t i = 0; i < sl_key_count; i++)
    scenario->outcomes[i] = (double)NAN;
  g_autofree Review *review = g_new0(Review, 1);
  review->reader = reader;
  review->scenario = scenario;
  review->effects = sl_effects_new();
  review->users = g_array_new(FALSE, FALSE, sizeof(SlUserSettings));
  for (; review->point < sl_scenario_point_count(scenario) && !sl_faults_full(reader->faults); review->point++) {
    sl_choice_make(scenario, review->point, &review->choice);
    review_point(review);
  }
  sl_effects_report(review->effects, reader, scenario);
  sl_effects_free(review->effects);
  g_array_unref(review->users);
  sl_buffer_clear(&review->fixed_tables);
}
