#include "campaign/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

enum { DRAIN_BYTES = 1 << 16 };

bool sl_file_error(GError **error, const char *verb, const char *path) {
  const int cause = errno;
  const bool full = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "cannot %s %s: %s%s", verb, path, g_strerror(cause),
              full ? "; make room, and the same command will carry on" : "");
  return false;
}

bool sl_same_file(const char *path, const char *other_path) {
  struct stat one;
  struct stat other;
  return stat(path, &one) == 0 && stat(other_path, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

bool sl_write_all(int descriptor, const void *data, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t written = write(descriptor, (const char *)data + done, size - done);
    if (written >= 0)
      done += (size_t)written;
    else if (errno != EINTR)
      return false;
  }
  return true;
}

static char *hidden_path(const char *folder, const char *name) {
  return g_strdup_printf("%s/.%s.partial", folder, name);
}

bool sl_file_remove(const char *folder, const char *name, GError **error) {
  g_autofree char *staged = hidden_path(folder, name);
  g_autofree char *path = g_build_filename(folder, name, NULL);
  unlink(staged);
  return unlink(path) == 0 || errno == ENOENT || sl_file_error(error, "remove", path);
}

SlStagedFile *sl_staged_file_new(const char *folder, const char *name, GError **error) {
  SlStagedFile *file = g_new(SlStagedFile, 1);
  file->text = g_string_new(NULL);
  file->path = g_build_filename(folder, name, NULL);
  file->hidden_path = hidden_path(folder, name);
  unlink(file->hidden_path); /* left by a run that was killed */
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
  return write_text(file, error) && (fsync(file->descriptor) == 0 || sl_file_error(error, "write", file->path));
}

bool sl_staged_file_publish(SlStagedFile *file, GError **error) {
  return rename(file->hidden_path, file->path) == 0 || sl_file_error(error, "replace", file->path);
}
