#include "scenario/files.h"

#include <stdlib.h>

#include "channel/recording.h"
#include "input/sheet.h"
#include "input/text.h"
#include "scenario/mcs_table.h"
#include "scenario/profile.h"

static bool is_mcs(const SlSetting *setting) {
  return setting->key->type == SL_KEY_MCS_TABLE;
}

static const SlSetting *recall(const SlReader *reader, const SlSetting *setting, const char *name) {
  g_autofree char *entry = g_strconcat(setting->key->name, " ", name, NULL);
  return g_hash_table_lookup(reader->objects, entry);
}

static void remember(SlReader *reader, SlSetting *setting, const char *name) {
  g_hash_table_insert(reader->objects, g_strconcat(setting->key->name, " ", name, NULL), setting);
}

static bool share(SlSetting *setting, const SlSetting *earlier) {
  setting->object = earlier->object;
  setting->digest = earlier->digest;
  setting->path = earlier->path;
  return setting->object;
}

void sl_files_take_builtin(SlReader *reader, SlSetting *setting) {
  const SlSetting *earlier = recall(reader, setting, setting->text);
  if (earlier) {
    share(setting, earlier);
  } else if (is_mcs(setting)) {
    setting->object = sl_mcs_table_builtin(setting->text);
  } else {
    SlChannelModel *model = sl_pool_alloc(reader->pool, sizeof *model);
    sl_channel_model_builtin(setting->text, model);
    setting->object = model;
    remember(reader, setting, setting->text);
  }
}

static char *find_in(const char *folder, const char *name) {
  const bool as_given = g_path_is_absolute(name) || g_str_equal(folder, ".");
  g_autofree char *path = as_given ? g_strdup(name) : g_build_filename(folder, name, NULL);
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
    g_strdelimit(path, "\\", '/'); /* as written on Windows */
  return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&path) : NULL;
}

/* With links resolved, so that it is one name for one file. */
static char *real_path(const char *path) {
  char *resolved = realpath(path, NULL);
  char *copy = resolved ? g_strdup(resolved) : g_canonicalize_filename(path, NULL);
  free(resolved);
  return copy;
}

char *sl_files_find(SlReader *reader, const SlNode *name) {
  if (!reader->folder || !*name->text)
    return NULL;
  char *beside = find_in(reader->folder, name->text);
  const bool from_command_line = name->place.line == 0;
  g_autofree char *here = from_command_line ? find_in(".", name->text) : NULL;
  if (!beside || !here)
    return beside ? beside : g_steal_pointer(&here);
  g_autofree char *real_beside = real_path(beside), *real_here = real_path(here);
  if (!g_str_equal(real_beside, real_here))
    sl_fault(reader->warnings, name->place, NULL, "reading %s beside the scenario, not %s", beside, real_here);
  return beside;
}

/* Takes over `object`, whose rows are `rows`, unless an equal one is already there. */
static bool adopt(SlReader *reader, SlSetting *setting, void *object, const GString *rows) {
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, rows->str, (gssize)rows->len);
  const SlSetting *earlier = recall(reader, setting, digest);
  if (earlier && !earlier->refused) {
    g_free(object);
    return share(setting, earlier);
  }
  setting->object = sl_pool_keep(reader->pool, object, g_free);
  setting->digest = sl_pool_text(reader->pool, digest);
  remember(reader, setting, digest);
  return true;
}

static bool read_rows(SlReader *reader, const SlNode *rows, SlSetting *setting) {
  g_autoptr(GString) text = g_string_new(NULL);
  if (is_mcs(setting)) {
    g_autofree SlMcsTable *table = g_new0(SlMcsTable, 1);
    if (!sl_mcs_rows_read(rows, reader->faults, reader->warnings, table))
      return false;
    sl_mcs_rows_write(text, table, "");
    return adopt(reader, setting, g_steal_pointer(&table), text);
  }
  g_autofree SlChannelModel *model = g_new0(SlChannelModel, 1);
  model->kind = SL_CHANNEL_TAPS;
  if (!sl_profile_rows_read(rows, reader->faults, reader->warnings, &model->profile))
    return false;
  sl_profile_rows_write(text, &model->profile, "");
  return adopt(reader, setting, g_steal_pointer(&model), text);
}

static const SlNode *read_sheet(const char *path, const SlSheetFormat *format, SlPool *pool, SlFaults *faults,
                                SlFaults *warnings) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) bytes = sl_text_read(path, &error);
  g_autofree char *text = bytes ? sl_text_decode(bytes, &error) : NULL;
  if (text)
    return sl_sheet_parse(text, path, format, pool, faults, warnings);
  sl_fault(faults, (SlPlace){path, 0}, NULL, "%s", error->message);
  return NULL;
}

static bool read_recording(SlReader *reader, const char *path, SlSetting *setting) {
  g_autoptr(GError) error = NULL;
  SlRecording *recording = sl_recording_open(path, &error);
  if (!recording)
    return sl_fault(reader->faults, setting->place, setting->key->name, "%s", error->message);
  SlChannelModel *model = sl_pool_alloc(reader->pool, sizeof *model);
  model->kind = SL_CHANNEL_RECORDED;
  model->recording = sl_pool_keep(reader->pool, recording, (GDestroyNotify)sl_recording_free);
  setting->object = model;
  setting->digest = sl_recording_hash(recording);
  setting->path = sl_pool_text(reader->pool, path);
  return true;
}

/* The model has no recording, and the path stands in for its digest. */
static bool name_recording(SlReader *reader, const SlNode *name, const SlNode *file, SlSetting *setting) {
  static const SlChannelModel unopened = {.kind = SL_CHANNEL_RECORDED};
  setting->text = sl_pool_text(reader->pool, name->text);
  setting->digest = setting->path = sl_pool_text(reader->pool, file->text);
  setting->object = &unopened;
  return true;
}

static bool has_room(SlReader *reader, const SlSetting *setting) {
  /* A file is remembered twice: by its path, and by its digest. */
  if (g_hash_table_size(reader->objects) < 2 * SL_MAX_TABLES + SL_MAX_KEYS)
    return true;
  return sl_fault(reader->faults, setting->place, setting->key->name,
                  "more than the limit of %d different tables and files", SL_MAX_TABLES);
}

static bool read_file(SlReader *reader, const char *path, const char *real, SlSetting *setting) {
  g_autofree char *lower = g_ascii_strdown(path, -1);
  if (!is_mcs(setting) && (g_str_has_suffix(lower, ".npy") || g_str_has_suffix(lower, ".npz")))
    return read_recording(reader, real, setting);
  g_autoptr(SlPool) pool = sl_pool_new();
  const SlSheetFormat *format = is_mcs(setting) ? &sl_mcs_sheet : &sl_profile_sheet;
  const SlNode *rows = read_sheet(path, format, pool, reader->faults, reader->warnings);
  return rows && read_rows(reader, rows, setting);
}

bool sl_files_read(SlReader *reader, const SlNode *name, const char *path, SlSetting *setting) {
  setting->text = sl_pool_text(reader->pool, name->text);
  g_autofree char *real = real_path(path);
  const SlSetting *earlier = recall(reader, setting, real);
  if (earlier) {
    /* An override may replace the earlier setting, and its warnings with it. */
    sl_reader_report(reader, earlier->messages);
    return share(setting, earlier);
  }
  const size_t before = sl_faults_count(reader->faults);
  if (!has_room(reader, setting) || !read_file(reader, path, real, setting) || sl_faults_count(reader->faults) > before)
    return false;
  remember(reader, setting, real);
  return true;
}

bool sl_files_read_inline(SlReader *reader, const SlNode *node, SlSetting *setting) {
  const SlNode *file = sl_node_find(node, "file");
  const char *const fields[] = {file ? "file" : "rows", "name", NULL};
  if (!sl_node_check_fields(node, fields, 2, setting->key->name, reader->faults))
    return false;
  const SlNode *name = sl_node_find(node, "name");
  if (!*name->text)
    return sl_node_refuse(name, "is not a name", "any text", setting->key->name, reader->faults);
  if (!file) {
    setting->text = sl_pool_text(reader->pool, name->text);
    return has_room(reader, setting) && read_rows(reader, sl_node_find(node, "rows"), setting);
  }
  /* The resolved scenario names a file in this way only if it is a recording. */
  if (reader->for_report && !is_mcs(setting))
    return name_recording(reader, name, file, setting);
  g_autofree char *path = sl_files_find(reader, file);
  return path ? sl_files_read(reader, name, path, setting)
              : sl_node_refuse(file, "cannot be found", "the path of a file", setting->key->name, reader->faults);
}

static void read_named_table(const char *name_or_path, SlFaults *faults, SlFaults *warnings, SlMcsTable *table) {
  g_autofree char *name = g_utf8_make_valid(name_or_path, -1);
  for (const char *const *builtin = sl_mcs_table_names; *builtin; builtin++)
    if (sl_text_same_name(name, *builtin)) {
      *table = *sl_mcs_table_builtin(*builtin);
      return;
    }
  if (!g_file_test(name_or_path, G_FILE_TEST_EXISTS)) {
    g_autofree char *names = sl_text_alternatives(sl_mcs_table_names);
    sl_fault(faults, (SlPlace){name, 0}, NULL, "no such file, and not one of the built-in tables %s", names);
    return;
  }
  g_autoptr(SlPool) pool = sl_pool_new();
  const SlNode *rows = read_sheet(name_or_path, &sl_mcs_sheet, pool, faults, warnings);
  if (rows)
    sl_mcs_rows_read(rows, faults, warnings, table);
}

SlMcsTable *sl_mcs_table_read(const char *name_or_path, char ***warnings, GError **error) {
  g_autofree SlMcsTable *table = g_new0(SlMcsTable, 1);
  g_autoptr(SlFaults) faults = sl_faults_new(), remarks = sl_faults_new();
  read_named_table(name_or_path, faults, remarks, table);
  if (warnings)
    *warnings = sl_faults_lines(remarks);
  return sl_faults_pass(faults, error) ? g_steal_pointer(&table) : NULL;
}
