#include "fuzz/promises.h"

#include <string.h>

#include "input/sheet.h"
#include "input/text.h"
#include "input/yaml.h"
#include "scenario/contents.h"
#include "scenario/mcs_table.h"
#include "scenario/profile.h"

static const char *judge_refusal(const GError *error) {
  if (!error || !g_utf8_validate(error->message, -1, NULL))
    return "a refusal has a message in UTF-8";
  const bool placed = g_str_has_prefix(error->message, "input") || g_str_has_prefix(error->message, "--set");
  return placed ? NULL : "a refusal says where the fault is";
}

static bool same_point(const SlScenario *a, const SlScenario *b, size_t index) {
  SlPoint *x = sl_point_new(a, index), *y = sl_point_new(b, index);
  g_autofree char *x_identity = sl_point_identity(x), *y_identity = sl_point_identity(y);
  const bool same = g_str_equal(x_identity, y_identity) && g_str_equal(x->scheme, y->scheme) && x->drops == y->drops &&
                    g_strv_equal((const char *const *)x->axis_values, (const char *const *)y->axis_values);
  sl_point_free(x);
  sl_point_free(y);
  return same;
}

static bool is_consistent(const SlScenario *scenario, size_t index) {
  SlPoint *point = sl_point_new(scenario, index);
  const char *key = NULL;
  uint32_t user = 0;
  const bool consistent = sl_settings_check(&point->settings, &key, &user, NULL);
  sl_point_free(point);
  return consistent;
}

/* An implausible value is as implausible in the resolved scenario, but its defaults must cause no warning. */
static bool only_repeats_warnings(const SlScenario *scenario, const SlScenario *copy) {
  g_autofree char *earlier = g_strjoinv("\n", (char **)(uintptr_t)sl_scenario_warnings(scenario));
  const bool cut_short = strstr(earlier, "\nstopped after");
  for (const char *const *warning = sl_scenario_warnings(copy); *warning; warning++) {
    const char *after_place = strchr(*warning, ' ');
    if (strstr(after_place, "has no effect") || (!cut_short && !strstr(earlier, after_place)))
      return false;
  }
  return true;
}

static const char *judge_copy(const SlScenario *scenario, const SlScenario *copy, const char *yaml) {
  const size_t count = sl_scenario_point_count(scenario);
  if (!copy || sl_scenario_point_count(copy) != count)
    return "the resolved scenario loads, with as many points";
  if (!only_repeats_warnings(scenario, copy))
    return "the resolved scenario has no new warnings, and none about settings without effect";
  for (size_t index = 0; index < count; index += count / 7 + 1) {
    if (!same_point(scenario, copy, index))
      return "the resolved scenario has the same points";
    if (!is_consistent(scenario, index))
      return "every point can be simulated";
  }
  g_autofree char *again = sl_scenario_to_yaml(copy);
  return g_str_equal(yaml, again) ? NULL : "resolving twice changes nothing";
}

static SlScenario *read_scenario(const void *data, size_t size, const char *const *overrides, GError **error) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  return sl_scenario_read(bytes, "input", NULL, overrides, error);
}

Verdict judge_scenario(const void *data, size_t size) {
  static const char mark[] = "\n--set ";
  g_autofree char *text = g_strndup(data, size);
  const char *tail = text ? strstr(text, mark) : NULL;
  g_auto(GStrv) overrides = tail ? g_strsplit(tail + strlen(mark), mark, -1) : NULL;
  g_autoptr(GError) error = NULL;
  SlScenario *scenario =
      read_scenario(data, tail ? (size_t)(tail - text) : size, (const char *const *)overrides, &error);
  if (!scenario)
    return (Verdict){false, judge_refusal(error)};
  g_autofree char *yaml = sl_scenario_to_yaml(scenario);
  SlScenario *copy = read_scenario(yaml, strlen(yaml), NULL, NULL);
  const char *broken = judge_copy(scenario, copy, yaml);
  sl_scenario_free(copy);
  sl_scenario_free(scenario);
  return (Verdict){true, broken};
}

/* The rows as YAML; NULL if they are refused. */
static char *rewrite_rows(const SlNode *rows, bool is_mcs, SlFaults *faults, SlFaults *warnings) {
  SlMcsTable table;
  SlProfile profile;
  if (!rows || !(is_mcs ? sl_mcs_rows_read(rows, faults, warnings, &table)
                        : sl_profile_rows_read(rows, faults, warnings, &profile)))
    return NULL;
  GString *yaml = g_string_new(NULL);
  if (is_mcs)
    sl_mcs_rows_write(yaml, &table, "");
  else
    sl_profile_rows_write(yaml, &profile, "");
  return g_string_free(yaml, FALSE);
}

static Verdict judge_sheet(const char *text, const SlSheetFormat *format) {
  g_autoptr(SlPool) pool = sl_pool_new();
  g_autoptr(SlFaults) faults = sl_faults_new(), warnings = sl_faults_new();
  g_autoptr(GError) error = NULL;
  const bool is_mcs = format == &sl_mcs_sheet;
  g_autofree char *yaml =
      rewrite_rows(sl_sheet_parse(text, "input", format, pool, faults, warnings), is_mcs, faults, warnings);
  if (!sl_faults_pass(faults, &error) || !yaml)
    return (Verdict){false, judge_refusal(error)};
  /* Reading checks every range, so this also finds a NaN or an infeasible row. */
  g_autofree char *again =
      rewrite_rows(sl_yaml_parse(yaml, (SlPlace){"copy", 1}, pool, faults), is_mcs, faults, warnings);
  return (Verdict){true, g_strcmp0(yaml, again) == 0 ? NULL : "a table that is written out reads back the same"};
}

Verdict judge_table(const void *data, size_t size) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  g_autofree char *text = sl_text_decode(bytes, NULL);
  if (!text)
    return (Verdict){false, NULL};
  if (!g_utf8_validate(text, -1, NULL))
    return (Verdict){false, "decoded text is UTF-8"};
  const Verdict mcs = judge_sheet(text, &sl_mcs_sheet), profile = judge_sheet(text, &sl_profile_sheet);
  return (Verdict){mcs.accepted || profile.accepted, mcs.broken ? mcs.broken : profile.broken};
}
