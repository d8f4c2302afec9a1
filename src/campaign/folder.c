#include "campaign/folder.h"

#include <string.h>

#include "base/error.h"
#include "base/revision.h"
#include "campaign/campaign.h"
#include "campaign/difference.h"
#include "campaign/files.h"
#include "report/tables.h"

#define ADVICE "Choose another folder with --out, or replace what is there with --force."

enum { OWN_FILES = SL_TABLES + 3 };

/* What a run writes beside its journal and figures. */
static const char *own_file(size_t index) {
  if (index < SL_TABLES)
    return sl_table_file_name((SlTable)index);
  return (const char *[]){SL_REPORT_FILE, SL_SCENARIO_FILE, SL_BUILDS_FILE}[index - SL_TABLES];
}

bool sl_folder_has(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  return g_file_test(path, G_FILE_TEST_EXISTS);
}

/* Without a journal, nothing tells what made the files. */
static bool check_unjournalled(const SlClaim *claim, GError **error) {
  g_autofree char *resolved = g_build_filename(claim->folder, SL_SCENARIO_FILE, NULL);
  if (claim->source && sl_same_file(claim->source, resolved))
    return sl_refuse(error,
                     "the run would write its own " SL_SCENARIO_FILE " over %s; choose another folder with --out",
                     claim->source);
  for (size_t i = 0; i < OWN_FILES && !claim->force; i++) {
    if (sl_folder_has(claim->folder, own_file(i)))
      return sl_refuse(error, "%s holds a %s, but no " SL_JOURNAL_FILE " to say what made it.\n%s", claim->folder,
                       own_file(i), ADVICE);
  }
  return true;
}

static char *describe_shard(SlShard shard) {
  return shard.count > 1 ? g_strdup_printf("shard %u/%u", shard.index + 1, shard.count) : g_strdup("a whole run");
}

static bool check_shard(const SlClaim *claim, const SlJournal *journal, GError **error) {
  g_autofree char *there = describe_shard(journal->shard);
  g_autofree char *here = describe_shard(claim->shard);
  if (strcmp(there, here) == 0)
    return true;
  return sl_refuse(error, "%s holds %s, and this is %s.\n%s", claim->folder, there, here, ADVICE);
}

/* A point with results that is not one of the scenario's, or NULL. */
static const SlStoredPoint *find_stranger(const SlJournal *journal, const SlScenario *scenario) {
  g_autoptr(GHashTable) unmatched = g_hash_table_new(g_int64_hash, g_int64_equal);
  for (guint i = 0; i < journal->points->len; i++) {
    SlStoredPoint *stored = &g_array_index(journal->points, SlStoredPoint, i);
    if (sl_journal_find(journal, stored->key).count > 0)
      g_hash_table_add(unmatched, &stored->key);
  }
  for (size_t index = 0; index < sl_scenario_point_count(scenario) && g_hash_table_size(unmatched) > 0; index++) {
    SlPoint *point = sl_point_new(scenario, index);
    g_autofree char *identity = sl_point_identity(point);
    sl_point_free(point);
    const uint64_t key = sl_journal_key(identity);
    g_hash_table_remove(unmatched, &key);
  }
  /* The journal's order depends on the threads, and the message should not. */
  const SlStoredPoint *stranger = NULL;
  for (guint i = 0; i < journal->points->len; i++) {
    const SlStoredPoint *stored = &g_array_index(journal->points, SlStoredPoint, i);
    if (g_hash_table_contains(unmatched, &stored->key) && (!stranger || stored->key < stranger->key))
      stranger = stored;
  }
  return stranger;
}

static bool check_points(const SlClaim *claim, const SlJournal *journal, GError **error) {
  const SlStoredPoint *stranger = find_stranger(journal, claim->scenario);
  if (!stranger)
    return true;
  g_autofree char *identity = sl_journal_get_point(journal, stranger, error);
  if (!identity)
    return false;
  g_autofree char *difference = sl_difference_from_points(identity, claim->scenario);
  return sl_refuse(error, "%s holds the results of a different scenario:\n%s%s", claim->folder, difference, ADVICE);
}

static bool has_every_drop(const SlClaim *claim, SlJournal *journal) {
  const SlCampaign rehearsal = {
      .scenario = claim->scenario, .threads = 1, .shard = claim->shard, .journal = journal, .journal_only = true};
  SlProgress outcome;
  return sl_campaign_run(&rehearsal, &outcome, NULL) && outcome.points_done == outcome.points;
}

static uint32_t new_revision(const SlClaim *claim) {
  return claim->merged_revision ? claim->merged_revision : SL_MODEL_REVISION;
}

static bool check_revision(const SlClaim *claim, SlJournal *journal, GError **error) {
  if (journal->revision == new_revision(claim) || (!claim->merged_revision && has_every_drop(claim, journal)))
    return true;
  return sl_refuse(
      error,
      "%s holds drops of model revision %u, and this would add drops of revision %u. Revisions give "
      "different results, so they are never mixed.\n%s Only the release that began the folder can add to it.",
      claim->folder, journal->revision, new_revision(claim), ADVICE);
}

static bool resume(const SlClaim *claim, SlJournal *journal, GError **error) {
  if (!sl_journal_load(journal, error))
    return false;
  if (journal->extents->len == 0 && !journal->finished)
    return sl_journal_clear(journal, new_revision(claim), error);
  return check_shard(claim, journal, error) && check_revision(claim, journal, error) &&
         check_points(claim, journal, error);
}

static bool clear(const char *folder, GError **error) {
  for (size_t i = 0; i < OWN_FILES; i++) {
    if (!sl_file_remove(folder, own_file(i), error))
      return false;
  }
  return true;
}

SlJournal *sl_folder_claim(const SlClaim *claim, GError **error) {
  if (!sl_folder_has(claim->folder, SL_JOURNAL_FILE) && !check_unjournalled(claim, error))
    return NULL;
  if (g_mkdir_with_parents(claim->folder, 0777) != 0) {
    sl_file_error(error, "make the folder", claim->folder);
    return NULL;
  }
  g_autoptr(SlJournal) journal = sl_journal_open(claim->folder, true, error);
  if (!journal)
    return NULL;
  const bool usable = claim->force
                          ? clear(claim->folder, error) && sl_journal_clear(journal, new_revision(claim), error)
                          : resume(claim, journal, error);
  if (!usable || !sl_journal_begin(journal, claim->shard, error))
    return NULL;
  /* An older one stays as long as the tables that it describes. */
  if (!sl_folder_has(claim->folder, sl_table_file_name(SL_TABLE_SUMMARY)) &&
      !sl_folder_write_scenario(claim->folder, claim->scenario, journal, error))
    return NULL;
  return g_steal_pointer(&journal);
}

static bool write_text(const char *folder, const char *name, const char *text, GError **error) {
  g_autoptr(SlStagedFile) file = sl_staged_file_new(folder, name, error);
  if (!file)
    return false;
  g_string_append(file->text, text);
  return sl_staged_file_finish(file, error) && sl_staged_file_publish(file, error);
}

bool sl_folder_write_scenario(const char *folder, const SlScenario *scenario, const SlJournal *journal,
                              GError **error) {
  g_autofree char *yaml = sl_scenario_to_yaml(scenario);
  g_autoptr(SlProvenance) provenance = sl_journal_provenance(journal);
  g_autofree char *labelled = sl_provenance_label_scenario(provenance, yaml);
  return write_text(folder, SL_SCENARIO_FILE, labelled, error);
}

bool sl_folder_write_builds(const char *folder, const SlJournal *journal, GError **error) {
  g_autoptr(SlProvenance) provenance = sl_journal_provenance(journal);
  g_autofree char *text = sl_provenance_to_text(provenance);
  return write_text(folder, SL_BUILDS_FILE, text, error);
}

static bool check_has(const char *folder, const char *name, GError **error) {
  if (sl_folder_has(folder, name))
    return true;
  if (g_file_test(folder, G_FILE_TEST_IS_DIR))
    return sl_refuse(error, "%s is not a result folder: it has no %s", folder, name);
  return sl_refuse(error, "%s: no such folder", folder);
}

SlScenario *sl_folder_read_scenario(const char *folder, GError **error) {
  static const char *const no_overrides[] = {NULL};
  g_autofree char *path = g_build_filename(folder, SL_SCENARIO_FILE, NULL);
  return check_has(folder, SL_SCENARIO_FILE, error) ? sl_scenario_load(path, no_overrides, error) : NULL;
}

SlJournal *sl_folder_read_journal(const char *folder, GError **error) {
  if (!check_has(folder, SL_JOURNAL_FILE, error))
    return NULL;
  g_autoptr(SlJournal) journal = sl_journal_open(folder, false, error);
  return journal && sl_journal_load(journal, error) ? g_steal_pointer(&journal) : NULL;
}
