/* The file has a line "MD5 MARK NAME" for each entry. A line is added before its file appears, and a name may have
 * several, so a run that is killed at any moment leaves no file that would pass for the user's. */
#include "results/manifest.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/files.h"

#define WRITTEN "written"
#define IN_DOUBT "in-doubt"

typedef struct {
  char *name, *checksum;
  bool in_doubt;
} Entry;

static void clear_entry(void *entry) {
  g_free(((Entry *)entry)->name);
  g_free(((Entry *)entry)->checksum);
}

static void append_line(GString *text, const Entry *entry) {
  g_string_append_printf(text, "%s %s %s\n", entry->checksum, entry->in_doubt ? IN_DOUBT : WRITTEN, entry->name);
}

static const Entry *add_entry(SlManifest *manifest, const char *name, const char *checksum, bool in_doubt) {
  const Entry entry = {g_strdup(name), g_strdup(checksum), in_doubt};
  g_array_append_val(manifest->entries, entry);
  return &g_array_index(manifest->entries, Entry, manifest->entries->len - 1);
}

static char *path_of(const SlManifest *manifest, const char *name) {
  return g_build_filename(manifest->folder, name, NULL);
}

SlManifest *sl_manifest_open(const char *folder, bool force) {
  SlManifest *manifest = g_new(SlManifest, 1);
  *manifest = (SlManifest){g_strdup(folder), force, .entries = g_array_new(FALSE, FALSE, sizeof(Entry)),
                           .unsaved = g_string_new(NULL)};
  g_array_set_clear_func(manifest->entries, clear_entry);
  g_autofree char *path = path_of(manifest, SL_MANIFEST_FILE), *text = NULL;
  g_auto(GStrv) lines = g_strsplit(g_file_get_contents(path, &text, NULL, NULL) ? text : "", "\n", -1);
  for (char **line = lines; *line; line++) {
    g_auto(GStrv) words = g_strsplit(*line, " ", 3);
    if (g_strv_length(words) == 3)
      add_entry(manifest, words[2], words[0], !g_str_equal(words[1], WRITTEN));
  }
  return manifest;
}

void sl_manifest_close(SlManifest *manifest) {
  if (manifest->changed) { /* only drops the lines that are out of date, so it may fail */
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < manifest->entries->len; i++)
      append_line(text, &g_array_index(manifest->entries, Entry, i));
    g_autofree char *path = path_of(manifest, SL_MANIFEST_FILE);
    g_file_set_contents(path, text->str, (gssize)text->len, NULL);
  }
  g_string_free(manifest->unsaved, TRUE);
  g_array_unref(manifest->entries);
  g_free(manifest->backups);
  g_free(manifest->folder);
  g_free(manifest);
}

/* NULL unless it is a plain file that can be read. */
static char *checksum_of(const char *path) {
  struct stat status;
  FILE *file = lstat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rbe") : NULL;
  if (!file)
    return NULL;
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
  uint8_t block[1 << 16];
  while (!feof(file) && !ferror(file))
    g_checksum_update(checksum, block, (gssize)fread(block, 1, sizeof block, file));
  const bool failed = ferror(file);
  fclose(file);
  return failed ? NULL : g_strdup(g_checksum_get_string(checksum));
}

static bool is_listed(const SlManifest *manifest, const char *name, const char *checksum) {
  for (guint i = 0; checksum && i < manifest->entries->len; i++) {
    const Entry *entry = &g_array_index(manifest->entries, Entry, i);
    if (g_str_equal(entry->name, name) && g_str_equal(entry->checksum, checksum))
      return true;
  }
  return false;
}

void sl_manifest_adopt(SlManifest *manifest, const char *name, bool in_doubt) {
  g_autofree char *path = path_of(manifest, name), *checksum = checksum_of(path);
  if (checksum && !is_listed(manifest, name, checksum))
    append_line(manifest->unsaved, add_entry(manifest, name, checksum, in_doubt));
}

static bool exists(const char *path) {
  struct stat status;
  return lstat(path, &status) == 0;
}

bool sl_manifest_lists(const SlManifest *manifest, const char *name) {
  g_autofree char *path = path_of(manifest, name);
  g_autofree char *checksum = checksum_of(path);
  return is_listed(manifest, name, checksum);
}

bool sl_manifest_allows(const SlManifest *manifest, const char *name) {
  g_autofree char *path = path_of(manifest, name);
  return manifest->force || !exists(path) || sl_manifest_lists(manifest, name);
}

bool sl_manifest_check(const SlManifest *manifest, const char *name, GError **error) {
  return sl_manifest_allows(manifest, name) ||
         sl_refuse(error,
                   "%s/%s has been edited, or is not shapelink's, and would be overwritten. Rename or remove it, and "
                   "give the same command again; no drops are lost.",
                   manifest->folder, name);
}

static bool save(SlManifest *manifest, bool durably, GError **error) {
  g_autofree char *path = path_of(manifest, SL_MANIFEST_FILE);
  const int descriptor = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor < 0)
    return sl_file_error(error, "write", path);
  const bool saved = (sl_write_all(descriptor, manifest->unsaved->str, manifest->unsaved->len) &&
                      (!durably || fsync(descriptor) == 0)) ||
                     sl_file_error(error, "write", path);
  close(descriptor);
  g_string_truncate(manifest->unsaved, 0);
  manifest->changed = true;
  return saved;
}

static bool move_to_backups(SlManifest *manifest, const char *name, GError **error) {
  if (!manifest->backups) {
    g_autofree char *backups = path_of(manifest, "previous-XXXXXX");
    if (!g_mkdtemp_full(backups, 0777))
      return sl_file_error(error, "make the folder", backups);
    manifest->backups = g_steal_pointer(&backups);
  }
  g_autofree char *path = path_of(manifest, name), *base = g_path_get_basename(name);
  g_autofree char *backup = g_build_filename(manifest->backups, base, NULL);
  return rename(path, backup) == 0 || errno == ENOENT || sl_file_error(error, "move", path);
}

/* Before a name gets new contents with `checksum`, or none. */
static bool prepare(SlManifest *manifest, const char *name, const char *checksum, bool durably, GError **error) {
  bool in_doubt = false;
  for (guint i = 0; i < manifest->entries->len; i++) {
    const Entry *entry = &g_array_index(manifest->entries, Entry, i);
    if (g_str_equal(entry->name, name))
      in_doubt = entry->in_doubt && g_strcmp0(entry->checksum, checksum) != 0;
  }
  if (checksum)
    append_line(manifest->unsaved, add_entry(manifest, name, checksum, false));
  return save(manifest, durably, error) && (!in_doubt || manifest->force || move_to_backups(manifest, name, error));
}

/* Afterwards, forgets what the name had before. Always true. */
static bool settle(SlManifest *manifest, const char *name, bool replaced) {
  for (guint i = manifest->entries->len - replaced; i-- > 0;) {
    if (g_str_equal(g_array_index(manifest->entries, Entry, i).name, name))
      g_array_remove_index(manifest->entries, i);
  }
  return true;
}

bool sl_manifest_write(SlManifest *manifest, const char *name, const GString *contents, GError **error) {
  g_autofree char *checksum =
      g_compute_checksum_for_data(G_CHECKSUM_MD5, (const uint8_t *)contents->str, contents->len);
  g_autofree char *path = path_of(manifest, name);
  g_autoptr(GError) cause = NULL;
  if (!prepare(manifest, name, checksum, false, error))
    return false;
  if (g_file_set_contents_full(path, contents->str, (gssize)contents->len, G_FILE_SET_CONTENTS_CONSISTENT, 0666,
                               &cause))
    return settle(manifest, name, true);
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "%s: %s", path, cause->message);
  return false;
}

bool sl_manifest_rename(SlManifest *manifest, const char *staged, const char *name, GError **error) {
  g_autofree char *checksum = checksum_of(staged), *path = path_of(manifest, name);
  if (!checksum)
    return sl_file_error(error, "read", staged);
  return prepare(manifest, name, checksum, true, error) &&
         (rename(staged, path) == 0 || sl_file_error(error, "replace", path)) && settle(manifest, name, true);
}

bool sl_manifest_remove(SlManifest *manifest, const char *name, GError **error) {
  g_autofree char *path = path_of(manifest, name);
  if (!exists(path) || !sl_manifest_allows(manifest, name))
    return true;
  return prepare(manifest, name, NULL, false, error) &&
         (unlink(path) == 0 || errno == ENOENT || sl_file_error(error, "remove", path)) &&
         settle(manifest, name, false);
}

bool sl_manifest_remove_figures(SlManifest *manifest, GError **error) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < manifest->entries->len; i++) {
    const char *name = g_array_index(manifest->entries, Entry, i).name;
    if (g_regex_match_simple("^" SL_FIGURES_FOLDER "/[-\\w]+\\.(gp|svg|pdf)$", name, 0, 0))
      g_ptr_array_add(names, g_strdup(name));
  }
  bool removed = true;
  for (guint i = 0; i < names->len && removed; i++)
    removed = sl_manifest_remove(manifest, names->pdata[i], error);
  return removed;
}
