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
  g_autofree char *draft = hidden_path(folder, name);
  g_autofree char *path = g_build_filename(folder, name, NULL);
  unlink(draft);
  return unlink(path) == 0 || errno == ENOENT || sl_file_error(error, "remove", path);
}

SlDraft *sl_draft_new(const char *folder, const char *name, GError **error) {
  g_autoptr(SlDraft) draft = g_new(SlDraft, 1);
  draft->text = g_string_new(NULL);
  draft->path = g_build_filename(folder, name, NULL);
  draft->hidden_path = hidden_path(folder, name);
  unlink(draft->hidden_path); /* left by a run that was killed */
  draft->descriptor = open(draft->hidden_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (draft->descriptor >= 0)
    return g_steal_pointer(&draft);
  sl_file_error(error, "write", draft->path);
  return NULL;
}

void sl_draft_free(SlDraft *draft) {
  if (draft->descriptor >= 0) {
    close(draft->descriptor);
    unlink(draft->hidden_path);
  }
  g_string_free(draft->text, TRUE);
  g_free(draft->path);
  g_free(draft->hidden_path);
  g_free(draft);
}

static bool write_text(SlDraft *draft, GError **error) {
  if (!sl_write_all(draft->descriptor, draft->text->str, draft->text->len))
    return sl_file_error(error, "write", draft->path);
  g_string_truncate(draft->text, 0);
  return true;
}

bool sl_draft_drain(SlDraft *draft, GError **error) {
  return draft->text->len < DRAIN_BYTES || write_text(draft, error);
}

bool sl_draft_finish(SlDraft *draft, GError **error) {
  return write_text(draft, error) && (fsync(draft->descriptor) == 0 || sl_file_error(error, "write", draft->path));
}

bool sl_draft_publish(SlDraft *draft, GError **error) {
  return rename(draft->hidden_path, draft->path) == 0 || sl_file_error(error, "replace", draft->path);
}
