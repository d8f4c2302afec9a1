#include "base/files.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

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
