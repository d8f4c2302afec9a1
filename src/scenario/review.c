#include "scenario/review.h"

#include <math.h>

#include "scenario/contradictions.h"
#include "scenario/effects.h"
#include "sim/doubts.h"

typedef struct {
  SlReader *reader;
  SlScenario *scenario;
  SlEffects *effects;
  bool has_outcome[SL_MAX_KEYS];
  /* The group of users under review. */
  size_t point;
  SlChoice own;
  SlDraft draft;
} Review;

static void note_outcomes(Review *review) {
  for (size_t i = 0; i < sl_key_count; i++) {
    if (!review->own.settings[i]->automatic || review->own.settings[i]->place.file)
      continue;
    const double outcome = sl_keys[i].rule.value(&review->draft);
    double *common = &review->scenario->outcomes[i];
    *common = !review->has_outcome[i] || *common == outcome ? outcome : (double)NAN;
    review->has_outcome[i] = true;
  }
}

static void warn(void *context, const char *key, const char *text) {
  const Review *review = context;
  SlPlace place = review->own.settings[sl_key_number(sl_key_find(key))]->place;
  if (!place.file)
    place = sl_choice_scheme(review->scenario, review->point)->place;
  sl_fault(review->reader->warnings, place, key, "%s", text);
}

static void warn_of_implausible_values(Review *review) {
  SlMcsTable fixed;
  const SlUserSettings user = sl_draft_user(&review->draft, &fixed);
  const SlPoint *point = &review->draft.point;
  sl_settings_doubt(&point->settings, &user, point->drops, &(SlDoubts){warn, review});
}

static void review_point(Review *review) {
  SlChoice shared;
  sl_choice_make(review->scenario, review->point, &shared);
  for (size_t group = 0; group < sl_choice_group_count(&shared); group++) {
    sl_choice_draft(review->scenario, &shared, group, &review->own, &review->draft);
    sl_effects_note(review->effects, &shared, &review->own, &review->draft);
    note_outcomes(review);
    if (sl_faults_count(review->reader->faults) == 0)
      warn_of_implausible_values(review);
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
  Review review = {.reader = reader, .scenario = scenario, .effects = sl_effects_new()};
  SlContradictions *contradictions = sl_contradictions_new(reader, scenario);
  for (; review.point < sl_scenario_point_count(scenario) && !sl_faults_full(reader->faults); review.point++) {
    sl_contradictions_report(contradictions, review.point);
    review_point(&review);
  }
  sl_effects_report(review.effects, reader, scenario);
  sl_contradictions_free(contradictions);
  sl_effects_free(review.effects);
}
