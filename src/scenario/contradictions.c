/* sl_settings_check stops at the first contradiction. So the key that it blames goes back to its default, as a key with
 * a refused value does, and the point is checked again. */
#include "scenario/contradictions.h"

#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "input/text.h"

/* Each point may be checked this often, and all of them together have some more tries to spare. */
enum { TRIES_PER_POINT = 8, SPARE_TRIES = 4 * SL_MAX_FAULTS };

typedef struct {
  bool set_aside[SL_MAX_KEYS]; /* of the group's own settings */
  bool skipped;                /* nothing that was set aside has helped */
} Group;

struct SlContradictions {
  SlReader *reader;
  const SlScenario *scenario;
  unsigned spare_tries;
  size_t point;
  SlPointKeys shared;
  Group groups[SL_MAX_USERS];
  /* The point's users, with no more of a group than can meet in a slot: the rest would only repeat their checks. */
  GArray *users;
  uint32_t group_of_user[SL_MAX_USERS];
  bool faulty_for_some[SL_MAX_KEYS];
  SlBuffer fixed_tables;
};

typedef struct {
  const char *key;
  size_t group;
  GError *error;
  bool within_mcs; /* it has nothing to do with the allocation */
} Contradiction;

SlContradictions *sl_contradictions_new(SlReader *reader, const SlScenario *scenario) {
  SlContradictions *search = g_new0(SlContradictions, 1);
  search->reader = reader;
  search->scenario = scenario;
  search->spare_tries = SPARE_TRIES;
  search->users = g_array_new(FALSE, FALSE, sizeof(SlUserSettings));
  return search;
}

void sl_contradictions_free(SlContradictions *search) {
  g_array_unref(search->users);
  sl_buffer_clear(&search->fixed_tables);
  g_free(search);
}

/* As sl_point_keys_of_group, without what has been set aside. */
static uint32_t read_group(const SlContradictions *search, size_t group, SlPointKeys *own, SlKeyValues *values) {
  const uint32_t count = sl_point_keys_of_group(search->scenario, &search->shared, group, own, values);
  if (!memchr(search->groups[group].set_aside, true, sl_key_count))
    return count;
  for (size_t i = 0; i < sl_key_count; i++)
    if (search->groups[group].set_aside[i])
      sl_point_keys_mark_faulty(search->scenario, i, own);
  sl_point_keys_store(own, values);
  return count;
}

static bool check_fixed_mcs(const SlPointKeys *own, const SlMcs *mcs, Contradiction *found) {
  if (!sl_point_keys_use_second_form(own, SL_QUANTITY_MCS))
    return true;
  found->key = mcs->qm == 2 && mcs->nu > 0 ? "mcs.nu" : mcs->qm ? "mcs.code_rate" : "mcs.qam";
  if (!mcs->qm || (mcs->code_rate == 0 && !own->settings[sl_key_number(sl_key_find("mcs.code_rate"))]->place.file))
    return sl_refuse(&found->error, "a fixed MCS needs both qam and code_rate, in place of table and index");
  return sl_mcs_check(mcs, &found->error);
}

static bool check_point(SlContradictions *search, Contradiction *found) {
  const size_t group_count = sl_point_keys_group_count(&search->shared);
  SlMcsTable *tables = sl_buffer_reserve(&search->fixed_tables, group_count * sizeof *tables);
  SlSettings settings = {0};
  g_array_set_size(search->users, 0);
  memset(search->faulty_for_some, 0, sizeof search->faulty_for_some);
  for (found->group = 0; found->group < group_count; found->group++) {
    if (search->groups[found->group].skipped)
      continue;
    SlPointKeys own;
    SlKeyValues values;
    const uint32_t count = read_group(search, found->group, &own, &values);
    if (!sl_point_keys_convert(&own, &values, &found->key, &found->error))
      return false;
    found->within_mcs = !check_fixed_mcs(&own, &values.fixed_mcs, found);
    if (found->within_mcs)
      return false;
    for (size_t i = 0; i < sl_key_count; i++)
      search->faulty_for_some[i] |= own.faulty[i];
    settings = values.point.settings;
    const SlUserSettings user = sl_key_values_user(&values, &tables[found->group]);
    const uint32_t together = settings.scheduler.access == SL_ACCESS_TDMA ? 1 : settings.scheduler.max_users;
    for (uint32_t i = 0; i < MIN(count, together); i++) {
      search->group_of_user[search->users->len] = (uint32_t)found->group;
      g_array_append_val(search->users, user);
    }
  }
  settings.user_count = search->users->len;
  settings.users = (const SlUserSettings *)search->users->data;
  uint32_t user = 0;
  if (settings.user_count == 0 || sl_settings_check(&settings, &found->key, &user, &found->error))
    return true;
  const SlMcsSettings *mcs = &settings.users[user].mcs;
  found->within_mcs = g_str_equal(found->key, "mcs.index") && !sl_mcs_table_find(mcs->table, (uint32_t)mcs->index);
  found->group = search->group_of_user[user];
  return false;
}

#define LAYERS "antennas.*|link.layers"
#define PILOTS "carrier.(data_symbols|dmrs.*)"

/* A pattern for the other keys whose values have a part in it, or NULL. */
static const char *other_parties(const Contradiction *found, const SlKeyValues *values) {
  static const char *const parties[][2] = {
      {"link.layers", LAYERS},
      {"link.mapping", "link.receiver"},
      {"link.mcs_per_layer", "link.(receiver|mapping)"},
      {"link.precoder", "antennas.tx|scheduler.access"},
      {"antennas.codebook", "antennas.(tx|codebook.*)|link.precoder"},
      {"cqi.table", "scheduler.access|link.(mcs_per_layer|layers)|mcs.*|adaptation.rule"},
      {"adaptation.rule", "network.sites"},
      {"link.estimation", LAYERS "|" PILOTS "|link.precoder_subcarriers|scheduler.max_users"},
      {"link.interference_covariance", LAYERS "|" PILOTS "|carrier.prbs|link.(estimation|precoder_subcarriers)"},
      {"link.fidelity", "mcs.*|scheduler.access"},
      {"link.precoder_subcarriers", "scheduler.access"},
      {"mcs", LAYERS "|mcs.*|carrier.(prbs|bandwidth_mhz|data_symbols|dmrs.*)|link.(receiver|mapping|matcher.*)|"
                     "scheduler.group_prbs"},
      {"channel.model", "antennas.*|carrier.(prbs|bandwidth_mhz)|channel.normalise"},
      {"scheduler.access", LAYERS "|" PILOTS "|scheduler.max_users"},
      {"carrier.dmrs", LAYERS "|" PILOTS},
      {"carrier.dmrs_symbols", PILOTS},
      {"carrier.dmrs_length", PILOTS},
      {"carrier.bandwidth_mhz", ".*(subcarrier_spacing_khz|frequency_ghz)"},
      {"channel.speed_kmh", ".*frequency_ghz"},
      {"srs.period_ms", "carrier.subcarrier_spacing_khz"},
      {"cqi.period_ms", "carrier.subcarrier_spacing_khz"},
      {"traffic.rate_mbps", "traffic.packet_bytes|carrier.subcarrier_spacing_khz"}};
  if (found->within_mcs)
    return "mcs.*";
  if (g_str_equal(found->key, "link.estimation") && values->point.settings.carrier.dmrs_symbols == 0)
    return PILOTS;
  for (size_t i = 0; i < G_N_ELEMENTS(parties); i++)
    if (sl_key_is_under(sl_key_find(found->key), parties[i][0]))
      return parties[i][1];
  return NULL;
}

/* A contradiction with a default that only stands in for the user's value would confuse. */
static bool follows_from_a_fault(const SlContradictions *search, const Contradiction *found, const SlPointKeys *own,
                                 const SlKeyValues *values) {
  if (sl_faults_count(search->reader->faults) == 0)
    return false; /* an override has replaced the misspelt key */
  const bool compares_users = values->point.settings.scheduler.access == SL_ACCESS_SLNR &&
                              sl_text_matches(found->key, "scheduler.access|link.(precoder_subcarriers|fidelity)");
  const bool *faulty = compares_users ? search->faulty_for_some : own->faulty;
  for (size_t i = 0; i < sl_key_count; i++)
    if ((faulty[i] || search->reader->misspelt[i]) &&
        (g_str_equal(sl_keys[i].name, found->key) || sl_text_matches(sl_keys[i].name, other_parties(found, values))))
      return true;
  return false;
}

/* The key's own setting if the user gave one, or else that of another party, from its section if possible. */
static const SlSetting *find_culprit(const SlPointKeys *own, const SlKey *key, const char *parties) {
  if (own->settings[sl_key_number(key)]->place.file)
    return own->settings[sl_key_number(key)];
  const SlSetting *culprit = NULL;
  for (size_t i = 0; i < sl_key_count; i++) {
    if (!own->settings[i]->place.file || !sl_text_matches(sl_keys[i].name, parties))
      continue;
    if (sl_key_same_section(key, &sl_keys[i]))
      return own->settings[i];
    culprit = culprit ? culprit : own->settings[i];
  }
  return culprit;
}

static char *describe_point(const SlContradictions *search, size_t group) {
  const SlScenario *scenario = search->scenario;
  g_autoptr(GString) text = g_string_new(NULL);
  if (scenario->schemes->len > 1)
    g_string_append_printf(text, ", scheme %s", sl_point_scheme(scenario, search->point)->label);
  for (size_t axis = 0; axis < scenario->axes->len; axis++)
    g_string_append_printf(text, ", %s %.60s", sl_axis_at(scenario, axis)->name,
                           sl_point_axis_value(scenario, search->point, axis)->label);
  if (sl_point_keys_group_count(&search->shared) > 1)
    g_string_append_printf(text, ", entry %zu of users", group + 1);
  if (text->len > 0)
    g_string_prepend(g_string_erase(text, 0, 1), "first at");
  return g_utf8_make_valid(text->str, -1);
}

/* For all users if the setting is theirs too. False if the key has its default already. */
static bool set_aside(SlContradictions *search, size_t group, const SlPointKeys *own, size_t key, bool for_all) {
  if (!sl_key_is_per_user(&sl_keys[key]) || (for_all && own->settings[key] == search->shared.settings[key]))
    sl_point_keys_mark_faulty(search->scenario, key, &search->shared);
  else
    search->groups[group].set_aside[key] = true;
  return own->settings[key]->place.file;
}

/* Clears the way to the next contradiction: by the blamed key, or else the other parties, or else the whole group. */
static void get_past(SlContradictions *search, const Contradiction *found, const SlPointKeys *own,
                     const char *parties) {
  const SlKey *key = sl_key_find(found->key);
  const SlSetting *culprit = find_culprit(own, key, parties);
  const bool for_all = culprit && culprit == search->shared.settings[sl_key_number(culprit->key)];
  bool changed = false;
  for (size_t i = 0; i < sl_key_count; i++)
    if (&sl_keys[i] == key || (key->quantity == SL_QUANTITY_MCS && sl_keys[i].quantity == SL_QUANTITY_MCS))
      changed |= set_aside(search, found->group, own, i, for_all);
  if (!changed && culprit)
    set_aside(search, found->group, own, sl_key_number(culprit->key), for_all);
  search->groups[found->group].skipped = !changed && !culprit;
}

static void report(SlContradictions *search, const Contradiction *found) {
  SlPointKeys own;
  SlKeyValues values;
  read_group(search, found->group, &own, &values);
  const char *parties = other_parties(found, &values);
  if (!follows_from_a_fault(search, found, &own, &values)) {
    const SlSetting *culprit = find_culprit(&own, sl_key_find(found->key), parties);
    const SlPlace place = culprit ? culprit->place : sl_point_scheme(search->scenario, search->point)->place;
    g_autofree char *circumstances = describe_point(search, found->group);
    sl_fault_during(search->reader->faults, place, found->key, found->error->message, circumstances);
  }
  get_past(search, found, &own, parties);
}

void sl_contradictions_report(SlContradictions *search, size_t point) {
  search->point = point;
  sl_point_keys_make(search->scenario, point, &search->shared);
  memset(search->groups, 0, sl_point_keys_group_count(&search->shared) * sizeof *search->groups);
  for (unsigned try = 0; try < TRIES_PER_POINT || search->spare_tries > 0; try++) {
    search->spare_tries -= try >= TRIES_PER_POINT;
    Contradiction found = {0};
    if (check_point(search, &found))
      return;
    report(search, &found);
    g_error_free(found.error);
  }
}
