#include "channel/snapshot.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/error.h"

enum { SMALL_BYTES = 4 << 20, CHUNK_BYTES = 1 << 20 };

/* False, with errno set, if the file ends too soon or cannot be read. */
static bool read_at(int file, char *to, size_t size, size_t offset) {
  for (size_t done = 0; done < size;) {
    errno = EIO;
    const ssize_t count = pread(file, to + done, size - done, (off_t)(offset + done));
    if (count <= 0 && errno != EINTR)
      return false;
    done += (size_t)MAX(count, 0);
  }
  return true;
}

/* Asked first, since a write beyond the limit on file size raises a signal, and a full disk hurts others. */
static bool has_room(const char *folder, size_t size) {
  struct rlimit limit;
  struct statvfs disk;
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && size <= limit.rlim_cur && statvfs(folder, &disk) == 0 &&
         (double)size < (double)disk.f_bavail * (double)disk.f_frsize;
}

static GBytes *copy_to_folder(int file, size_t size, const char *folder) {
  g_autofree char *name = g_build_filename(folder, "shapelink-XXXXXX", NULL);
  const int copy = has_room(folder, size) ? g_mkstemp_full(name, O_RDWR | O_CLOEXEC, 0600) : -1;
  if (copy < 0)
    return NULL;
  g_unlink(name);
  g_autofree char *chunk = g_try_malloc(CHUNK_BYTES);
  bool copied = chunk != NULL;
  for (size_t done = 0; copied && done < size; done += CHUNK_BYTES) {
    const size_t count = MIN(size - done, CHUNK_BYTES);
    copied = read_at(file, chunk, count, done) && write(copy, chunk, count) == (ssize_t)count;
  }
  g_autoptr(GMappedFile) mapped = copied ? g_mapped_file_new_from_fd(copy, FALSE, NULL) : NULL;
  close(copy);
  return mapped ? g_mapped_file_get_bytes(mapped) : NULL;
}

static GBytes *copy_to_memory(int file, size_t size, GError **error) {
  /* The kernel would grant more than it has, and end the process later. */
  const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  g_autofree char *copy = (double)size < memory / 2 ? g_try_malloc(MAX(size, 1)) : NULL;
  if (!copy)
    sl_refuse(error,
              "there is no room for a private copy of its %.0f MB; raise the limit on memory (ulimit -v), set TMPDIR "
              "to a folder with that much space, or shorten the recording",
              (double)size / 1e6);
  else if (!read_at(file, copy, size, 0))
    sl_refuse(error, "cannot read the channel: %s", g_strerror(errno));
  else
    return g_bytes_new_take(g_steal_pointer(&copy), size);
  return NULL;
}

static GBytes *copy_anywhere(int file, size_t size, GError **error) {
  /* /var/tmp comes before /tmp, which is often held in memory. */
  const char *const folders[] = {g_getenv("TMPDIR"), "/var/tmp", "/tmp"};
  for (size_t i = 0; size > SMALL_BYTES && i < G_N_ELEMENTS(folders); i++) {
    GBytes *copy = folders[i] ? copy_to_folder(file, size, folders[i]) : NULL;
    if (copy)
      return copy;
  }
  return copy_to_memory(file, size, error);
}

static bool has_changed(int file, const struct stat *before) {
  struct stat now;
  return fstat(file, &now) != 0 || now.st_size != before->st_size || now.st_mtim.tv_sec != before->st_mtim.tv_sec ||
         now.st_mtim.tv_nsec != before->st_mtim.tv_nsec;
}

GBytes *sl_snapshot_take(const char *path, GError **error) {
  const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* opening a pipe could wait for ever */
  struct stat status;
  GBytes *copy = NULL;
  if (file < 0 || fstat(file, &status) != 0) {
    sl_refuse(error, "cannot read the channel: %s", g_strerror(errno));
  } else if (!S_ISREG(status.st_mode)) {
    sl_refuse(error, "cannot read the channel: it is not a regular file");
  } else {
    copy = copy_anywhere(file, (size_t)status.st_size, error);
    if (has_changed(file, &status)) {
      g_clear_pointer(&copy, g_bytes_unref);
      g_clear_error(error);
      sl_refuse(error, "the file changed while it was being read; try again once it has been written");
    }
  }
  if (file >= 0)
    close(file);
  return copy;
}
