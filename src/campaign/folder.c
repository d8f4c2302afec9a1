#include "campaign/folder.h"

#include "base/error.h"
#include "campaign/files.h"
#include "campaign/guard.h"
#include "report/tables.h"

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
                       own_file(i), SL_OTHER_FOLDER_ADVICE);
  }
  return true;
}

static bool resume(const SlClaim *claim, SlJournal *journal, GError **error) {
  if (!sl_journal_load(journal, error))
    return false;
  const bool empty = journal->extents->len == 0 && !journal->finished && journal->records->damaged_bytes == 0;
  return empty ? sl_journal_clear(journal, claim->revision, error) : sl_guard_check(claim, journal, error);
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
  const bool usable = claim->force ? clear(claim->folder, error) && sl_journal_clear(journal, claim->revision, error)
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
