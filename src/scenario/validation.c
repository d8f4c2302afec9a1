#include "scenario/validation.h"

#include <math.h>

#include "scenario/contradictions.h"
#include "scenario/unused.h"
#include "sim/derived.h"
#include "sim/doubts.h"

typedef struct {
  SlReader *reader;
  SlScenario *scenario;
  SlUnused *unused;
  bool has_auto_value[SL_MAX_KEYS];
  const SlSetting *gain_rule; /* of any point, or NULL */
  bool rules_a_gain, counts_errors;
  /* The group of users being validated. */
  size_t point;
  SlPointKeys own;
  SlKeyValues values;
} Validation;

static void note_auto_values(Validation *validation) {
  for (size_t i = 0; i < sl_key_count; i++) {
    const SlSetting *setting = validation->own.settings[i];
    if (setting->place.file || !(setting->automatic || sl_point_keys_derive(&validation->own, setting->key)))
      continue;
    const double value = sl_key_value(setting->key, &validation->values);
    double *common = &validation->scenario->auto_values[i];
    *common = !validation->has_auto_value[i] || *common == value ? value : (double)NAN;
    validation->has_auto_value[i] = true;
  }
}

static void warn(void *context, const char *key, const char *text) {
  const Validation *validation = context;
  SlPlace place = validation->own.settings[sl_key_number(sl_key_find(key))]->place;
  if (!place.file)
    place = sl_point_scheme(validation->scenario, validation->point)->place;
  sl_fault(validation->reader->warnings, place, key, "%s", text);
}

static bool is_given(const Validation *validation, const char *key) {
  return validation->own.settings[sl_key_number(sl_key_find(key))]->place.file;
}

static void warn_of_implausible_values(Validation *validation) {
  SlMcsTable fixed;
  const SlUserSettings user = sl_key_values_user(&validation->values, &fixed);
  const SlPoint *point = &validation->values.point;
  if (validation->values.speed_kmh > 0 && !sl_is_network(&point->settings) &&
      !is_given(validation, "carrier.frequency_ghz") && !is_given(validation, "network.frequency_ghz"))
    warn(validation, "channel.speed_kmh",
         "the Doppler shift is that at 3.5 GHz, since carrier.frequency_ghz is not given");
  sl_settings_doubt(&point->settings, &user, point->drops, &(SlDoubts){warn, validation});
}

static void check_searches(Validation *validation, const SlPointKeys *shared) {
  const SlKeyValues *values = &validation->values;
  const SlStopRule *stop = &values->point.stop;
  const bool snr = sl_scenario_searches_snr(validation->scenario);
  const SlPlace axis = shared->settings[sl_key_number(sl_key_find(SL_SNR_AXIS))]->place;
  if (snr && sl_is_network(&values->point.settings))
    sl_fault(validation->reader->faults, axis, SL_SNR_AXIS,
             "auto cannot go with network.sites, where path loss sets the SNR");
  else if (snr && !values->fixed_mcs.qm && values->user.mcs.index == SL_MCS_ADAPTIVE &&
           sl_faults_count(validation->reader->faults) == 0)
    sl_fault(validation->reader->faults, axis, SL_SNR_AXIS,
             "auto finds the waterfall of a fixed MCS, and an adaptive one has none; set mcs.index, or list the SNRs");
  validation->counts_errors |= stop->block_errors > 0 || stop->relative_error > 0;
  if (stop->gain_error_pct == 0)
    return;
  validation->gain_rule = shared->settings[sl_key_number(sl_key_find("stop.gain_error_pct"))];
  validation->rules_a_gain |=
      sl_point_scheme(validation->scenario, validation->point)->label != validation->scenario->baseline;
}

static void check_gain_rule(const Validation *validation) {
  const char *cause = NULL;
  if (!sl_scenario_baseline(validation->scenario))
    cause = "a gain needs two schemes or more";
  else if (!validation->rules_a_gain)
    cause = "only the baseline has it, which has no gain; give it to the other schemes";
  else if (sl_scenario_searches_snr(validation->scenario))
    cause = "cannot go with an auto sweep, whose schemes have different SNRs";
  else if (validation->counts_errors)
    cause = "cannot go with stop.block_errors or stop.relative_error in any scheme; keep one rule";
  if (cause)
    sl_fault(validation->reader->faults, validation->gain_rule->place, validation->gain_rule->key->name, "%s", cause);
}

static void validate_point(Validation *validation) {
  SlPointKeys shared;
  sl_point_keys_make(validation->scenario, validation->point, &shared);
  for (size_t group = 0; group < sl_point_keys_group_count(&shared); group++) {
    sl_point_keys_of_group(validation->scenario, &shared, group, &validation->own, &validation->values);
    sl_unused_note(validation->unused, &shared, &validation->own, &validation->values);
    note_auto_values(validation);
    check_searches(validation, &shared);
    if (sl_faults_count(validation->reader->faults) == 0)
      warn_of_implausible_values(validation);
  }
}

static bool check_user_entries(SlReader *reader, const SlScenario *scenario) {
  size_t entries = 0;
  for (size_t point = 0; point < sl_scenario_point_count(scenario); point++) {
    SlPointKeys keys;
    sl_point_keys_make(scenario, point, &keys);
    entries += sl_point_keys_group_count(&keys);
    if (entries > SL_MAX_USER_ENTRIES)
      return sl_fault(reader->faults, keys.settings[sl_key_number(sl_key_find("users"))]->place, "users",
                      "the points have more than the limit of %d entries between them; join equal users with count",
                      SL_MAX_USER_ENTRIES);
  }
  return true;
}

void sl_validate_points(SlReader *reader, SlScenario *scenario) {
  if (!check_user_entries(reader, scenario))
    return;
  for (size_t i = 0; i < sl_key_count; i++)
    scenario->auto_values[i] = (double)NAN;
  Validation validation = {.reader = reader, .scenario = scenario, .unused = sl_unused_new()};
  SlContradictions *contradictions = sl_contradictions_new(reader, scenario);
  for (; validation.point < sl_scenario_point_count(scenario) && !sl_faults_full(reader->faults); validation.point++) {
    sl_contradictions_report(contradictions, validation.point);
    validate_point(&validation);
  }
  scenario->stops_on_gain = validation.gain_rule;
  if (validation.gain_rule)
    check_gain_rule(&validation);
  sl_unused_report(validation.unused, reader, scenario);
  sl_contradictions_free(contradictions);
  sl_unused_free(validation.unused);
}
