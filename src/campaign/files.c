#include "campaign/files.h"

#include <fcntl.h>
#include <unistd.h>

enum { DRAIN_BYTES = 1 << 16 };

static char *hidden_path(const char *folder, const char *name) {
  return g_strdup_printf("%s/.%s.partial", folder, name);
}

void sl_staged_file_sweep(const char *folder, const char *name) {
  g_autofree char *path = hidden_path(folder, name);
  unlink(path);
}

SlStagedFile *sl_staged_file_new(SlManifest *manifest, const char *name, GError **error) {
  SlStagedFile *file = g_new(SlStagedFile, 1);
  *file = (SlStagedFile){g_string_new(NULL), manifest, name, .path = g_build_filename(manifest->folder, name, NULL),
                         .hidden_path = hidden_path(manifest->folder, name)};
  file->descriptor = open(file->hidden_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file->descriptor >= 0)
    return file;
  sl_file_error(error, "write", file->path);
  sl_staged_file_free(file);
  return NULL;
}

void sl_staged_file_free(SlStagedFile *file) {
  if (file->descriptor >= 0) {
    close(file->descriptor);
    unlink(file->hidden_path);
  }
  g_string_free(file->text, TRUE);
  g_free(file->path);
  g_free(file->hidden_path);
  g_free(file);
}

static bool write_text(SlStagedFile *file, GError **error) {
  if (!sl_write_all(file->descriptor, file->text->str, file->text->len))
    return sl_file_error(error, "write", file->path);
  g_string_truncate(file->text, 0);
  return true;
}

bool sl_staged_file_drain(SlStagedFile *file, GError **error) {
  return file->text->len < DRAIN_BYTES || write_text(file, error);
}

bool sl_staged_file_finish(SlStagedFile *file, GError **error) {
  return write_text(file, error) && (fsync(file->descriptor) == 0 || sl_file_error(error, "write", file->path)) &&
         sl_manifest_check(file->manifest, file->name, error);
}

bool sl_staged_file_publish(SlStagedFile *file, GError **error) {
  return sl_manifest_rename(file->manifest, file->hidden_path, file->name, error);
}
