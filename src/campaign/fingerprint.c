#include "campaign/fingerprint.h"

#include <string.h>

#include "campaign/journal.h"

char *sl_recording_paths(const SlScenario *scenario) {
  g_autofree char *yaml = sl_scenario_to_yaml(scenario);
  g_autoptr(GRegex) file = g_regex_new(", file: (\"([^\"\\\\]|\\\\.)*\"|[^}]*)}", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  GString *paths = g_string_new(NULL);
  for (g_regex_match(file, yaml, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
    g_autofree char *path = g_match_info_fetch(match, 1);
    if (!strstr(paths->str, path))
      g_string_append_printf(paths, "%s%s", paths->len > 0 ? " or " : "", path);
  }
  return g_string_free(paths, FALSE);
}

SlFingerprint sl_fingerprint(const SlScenario *scenario) {
  g_autofree char *yaml = sl_scenario_to_yaml(scenario), *paths = sl_recording_paths(scenario);
  SlFingerprint fingerprint = {.text = (uint32_t)sl_digest(G_CHECKSUM_SHA256, yaml, strlen(yaml)) | 1};
  /* A point's identity has the hash of its recording. */
  for (size_t index = 0; *paths && index < sl_scenario_point_count(scenario); index++) {
    SlPoint *point = sl_point_new(scenario, index);
    g_autofree char *identity = sl_point_identity(point);
    sl_point_free(point);
    fingerprint.recordings = 31 * fingerprint.recordings + (uint32_t)sl_journal_key(identity);
  }
  return fingerprint;
}
