#include "campaign/folder.h"

#include "base/error.h"
#include "base/files.h"
#include "base/revision.h"
#include "campaign/files.h"
#include "campaign/guard.h"
#include "report/adoption.h"
#include "results/csv_file.h"
#include "results/found_points.h"

enum { OWN_FILES = SL_TABLES + 3 };

/* What a run writes beside its journal and figures. */
static const char *own_file(size_t index) {
  if (index < SL_TABLES)
    return sl_table_file_name((SlTable)index);
  return (const char *[]){SL_REPORT_FILE, SL_SCENARIO_FILE, SL_BUILDS_FILE}[index - SL_TABLES];
}

/* Users of release 0.1.0 may have given these names to files of their own. */
static bool is_later_table(size_t index) {
  return index == SL_TABLE_GAINS || index == SL_TABLE_DROPS;
}

bool sl_folder_remove_table(const SlFolder *folder, SlTable table, GError **error) {
  const char *name = sl_table_file_name(table);
  return (is_later_table(table) && !sl_manifest_lists(folder->manifest, name)) ||
         sl_manifest_remove(folder->manifest, name, error);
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
    if (!is_later_table(i) && sl_folder_has(claim->folder, own_file(i)))
      return sl_refuse(error, "%s holds a %s, but no " SL_JOURNAL_FILE " to say what made it.\n%s", claim->folder,
                       own_file(i), SL_OTHER_FOLDER_ADVICE);
  }
  return true;
}

/* Whether scenario.yaml says the same as the run's scenario, in whatever words. */
static bool has_same_scenario(const SlFolder *folder) {
  SlScenario *stored = sl_folder_read_scenario(folder->path, false, NULL);
  if (!stored)
    return false;
  g_autofree char *there = sl_scenario_to_yaml(stored), *here = sl_scenario_to_yaml(folder->scenario);
  sl_scenario_free(stored);
  return g_str_equal(there, here);
}

/* One that the user edited in order to run it stays, and so does one that another release may have to read. */
static bool keeps_scenario(const SlFolder *folder) {
  return (folder->journal->revision != SL_MODEL_REVISION || !sl_manifest_allows(folder->manifest, SL_SCENARIO_FILE)) &&
         has_same_scenario(folder);
}

/* Before anything is simulated, so that a long run does not end in a refusal. */
static bool check_files(const SlFolder *folder, SlShard shard, GError **error) {
  const SlManifest *manifest = folder->manifest;
  bool clear = (keeps_scenario(folder) || sl_manifest_check(manifest, SL_SCENARIO_FILE, error)) &&
               sl_manifest_check(manifest, SL_BUILDS_FILE, error);
  if (!clear || shard.count > 1)
    return clear;
  SlTables *tables = sl_tables_new(folder->scenario);
  for (SlTable table = 0; table < SL_TABLES && clear; table++)
    clear = !sl_tables_has(tables, table) || sl_manifest_check(manifest, sl_table_file_name(table), error);
  sl_tables_free(tables);
  return clear && sl_manifest_check(manifest, SL_REPORT_FILE, error);
}

/* Takes the scenario, which may be NULL. */
static SlScenario *with_found_points(SlScenario *scenario, const char *folder) {
  g_autoptr(SlScenario) taken = scenario;
  return taken ? sl_scenario_with_found_points(taken, folder) : NULL;
}

/* A journal that was cut short, as by an interrupted copy, looks like that of a killed run. The tables know better. */
static void find_lost_points(const SlFolder *folder) {
  if (folder->journal->finished || !sl_manifest_allows(folder->manifest, SL_SCENARIO_FILE))
    return;
  g_autoptr(SlCsvFile) summary = sl_csv_open(folder->path, SL_TABLE_SUMMARY, NULL);
  SlScenario *stored = summary && sl_csv_next(summary)
                           ? with_found_points(sl_folder_read_scenario(folder->path, false, NULL), folder->path)
                           : NULL;
  for (size_t index = 0; stored && index < sl_scenario_point_count(stored); index++) {
    SlPoint *point = sl_point_new(stored, index);
    if (sl_csv_at_point(summary, point)) {
      g_autofree char *identity = sl_point_identity(point);
      const uint64_t key = sl_journal_key(identity);
      if (sl_journal_find(folder->journal, key).count == 0)
        sl_journal_note_lost_point(folder->journal, key);
      sl_csv_next(summary);
    }
    sl_point_free(point);
  }
  g_clear_pointer(&stored, sl_scenario_free);
}

static bool resume(const SlClaim *claim, const SlFolder *folder, GError **error) {
  SlJournal *journal = folder->journal;
  if (!sl_journal_load(journal, error))
    return false;
  find_lost_points(folder);
  const bool empty = journal->extents->len == 0 && !journal->finished && journal->records->damaged_bytes == 0 &&
                     journal->lost_points == 0;
  return (empty || sl_guard_check(claim, journal, error)) && check_files(folder, claim->shard, error) &&
         (!empty || sl_journal_clear(journal, claim->revision, error));
}

static bool discard(const SlClaim *claim, const SlFolder *folder, GError **error) {
  for (size_t i = 0; i < OWN_FILES; i++) {
    if (!(i < SL_TABLES ? sl_folder_remove_table(folder, (SlTable)i, error)
                        : sl_manifest_remove(folder->manifest, own_file(i), error)))
      return false;
  }
  return sl_manifest_remove_figures(folder->manifest, error) &&
         sl_journal_clear(folder->journal, claim->revision, error);
}

static bool write_text(const SlFolder *folder, const char *name, const char *text, GError **error) {
  g_autoptr(SlStagedFile) file = sl_staged_file_new(folder->manifest, name, error);
  if (!file)
    return false;
  g_string_append(file->text, text);
  return sl_staged_file_finish(file, error) && sl_staged_file_publish(file, error);
}

bool sl_folder_describe(const SlFolder *folder, GError **error) {
  g_autoptr(SlProvenance) provenance = sl_journal_provenance(folder->journal);
  g_autofree char *yaml = sl_scenario_to_yaml(folder->scenario);
  g_autofree char *labelled = sl_provenance_label_scenario(provenance, yaml);
  g_autofree char *builds = sl_provenance_to_text(provenance);
  return (keeps_scenario(folder) || write_text(folder, SL_SCENARIO_FILE, labelled, error)) &&
         write_text(folder, SL_BUILDS_FILE, builds, error);
}

static bool begin(const SlClaim *claim, const SlFolder *folder, GError **error) {
  sl_adopt_files(folder->manifest);
  if (!(claim->force ? discard(claim, folder, error) : resume(claim, folder, error)))
    return false;
  for (size_t i = 0; i < OWN_FILES; i++)
    sl_staged_file_sweep(folder->path, own_file(i));
  /* An older description stays as long as the tables that it describes. */
  return sl_journal_begin(folder->journal, claim->shard, error) &&
         (sl_folder_has(folder->path, sl_table_file_name(SL_TABLE_SUMMARY)) || sl_folder_describe(folder, error));
}

SlFolder *sl_folder_claim(const SlClaim *claim, GError **error) {
  if (!sl_folder_has(claim->folder, SL_JOURNAL_FILE) && !check_unjournalled(claim, error))
    return NULL;
  if (g_mkdir_with_parents(claim->folder, 0777) != 0) {
    sl_file_error(error, "make the folder", claim->folder);
    return NULL;
  }
  SlJournal *journal = sl_journal_open(claim->folder, true, error);
  if (!journal)
    return NULL;
  g_autoptr(SlFolder) folder = g_new(SlFolder, 1);
  *folder = (SlFolder){claim->folder, claim->scenario, journal, sl_manifest_open(claim->folder, claim->force)};
  return begin(claim, folder, error) ? g_steal_pointer(&folder) : NULL;
}

void sl_folder_close(SlFolder *folder) {
  sl_manifest_close(folder->manifest);
  sl_journal_close(folder->journal);
  g_free(folder);
}

static bool check_has(const char *folder, const char *name, GError **error) {
  if (sl_folder_has(folder, name))
    return true;
  if (g_file_test(folder, G_FILE_TEST_IS_DIR))
    return sl_refuse(error, "%s is not a result folder: it has no %s", folder, name);
  return sl_refuse(error, "%s: no such folder", folder);
}

SlScenario *sl_folder_read_scenario(const char *folder, bool for_report, GError **error) {
  static const char *const no_overrides[] = {NULL};
  g_autofree char *path = g_build_filename(folder, SL_SCENARIO_FILE, NULL);
  if (!check_has(folder, SL_SCENARIO_FILE, error))
    return NULL;
  return for_report ? with_found_points(sl_scenario_load_for_report(path, error), folder)
                    : sl_scenario_load(path, no_overrides, error);
}

SlJournal *sl_folder_read_journal(const char *folder, GError **error) {
  if (!check_has(folder, SL_JOURNAL_FILE, error))
    return NULL;
  g_autoptr(SlJournal) journal = sl_journal_open(folder, false, error);
  return journal && sl_journal_load(journal, error) ? g_steal_pointer(&journal) : NULL;
}
