#include "campaign/records.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/files.h"
#include "campaign/frame.h"

#define MAGIC "shapelink journal "
static const char *const headers[] = {[SL_FIRST_FORMAT] = MAGIC "1\n", [SL_LATEST_FORMAT] = MAGIC "2\n"};
G_STATIC_ASSERT(sizeof MAGIC + 1 == SL_HEADER_BYTES);

/* How far to look for a sound record after damage. The search slows with the square of this, so it starts small. */
enum { LEAST_WINDOW_BYTES = 1 << 17, MOST_WINDOW_BYTES = 1 << 23 };

/* Returns how many bytes there were, or -1 with errno set. */
static ssize_t read_at(const SlRecords *records, uint64_t offset, void *data, size_t size) {
  size_t done = 0;
  while (done < size) {
    const ssize_t got = pread(records->descriptor, (char *)data + done, size - done, (off_t)(offset + done));
    if (got > 0)
      done += (size_t)got;
    else if (got == 0)
      break;
    else if (errno != EINTR)
      return -1;
  }
  return (ssize_t)done;
}

/* The file appears with its header, so a run that is killed never leaves an empty one. That would pass for a user's. */
static bool create(const char *path) {
  g_autofree char *staged = g_strconcat(path, ".XXXXXX", NULL);
  const int descriptor = g_mkstemp_full(staged, O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0)
    return false;
  const bool written = sl_write_all(descriptor, headers[SL_LATEST_FORMAT], SL_HEADER_BYTES) && fsync(descriptor) == 0;
  close(descriptor);
  /* A link cannot replace the file of a run that started at the same moment, but some file systems have none. */
  const bool made = written && (link(staged, path) == 0 || errno == EEXIST || rename(staged, path) == 0);
  const int cause = errno;
  unlink(staged);
  errno = cause;
  return made;
}

static bool lock(SlRecords *records, bool write, GError **error) {
  g_autofree char *folder = g_path_get_dirname(records->path);
  /* Some cluster file systems have no locks at all, and that must not stop the run. */
  if (flock(records->descriptor, LOCK_NB | (write ? LOCK_EX : LOCK_SH)) != 0 && errno == EWOULDBLOCK) {
    g_set_error(error, SL_ERROR, SL_ERROR_FAILURE,
                "%s is in use: another shapelink is running there and holds its lock", folder);
    return false;
  }
  records->lease = write ? sl_lease_take(folder, error) : NULL;
  return !write || records->lease;
}

static bool read_header(SlRecords *records, GError **error) {
  char found[SL_HEADER_BYTES + 1] = "";
  struct stat status;
  if (fstat(records->descriptor, &status) != 0 || read_at(records, 0, found, SL_HEADER_BYTES) < 0)
    return sl_file_error(error, "read", records->path);
  records->end = records->size = (uint64_t)status.st_size;
  records->format = SL_LATEST_FORMAT;
  while (records->format > 0 && !g_str_equal(found, headers[records->format]))
    records->format--;
  return true;
}

SlRecords *sl_records_open(const char *path, bool write, GError **error) {
  const int flags = O_CLOEXEC | (write ? O_RDWR | O_APPEND : O_RDONLY);
  int descriptor = open(path, flags);
  if (descriptor < 0 && errno == ENOENT && write && create(path))
    descriptor = open(path, flags);
  if (descriptor < 0) {
    sl_file_error(error, write ? "write" : "read", path);
    return NULL;
  }
  g_autoptr(SlRecords) records = g_new(SlRecords, 1);
  *records = (SlRecords){.path = g_strdup(path), .descriptor = descriptor};
  return lock(records, write, error) && read_header(records, error) ? g_steal_pointer(&records) : NULL;
}

void sl_records_close(SlRecords *records) {
  g_clear_pointer(&records->lease, sl_lease_release);
  close(records->descriptor);
  g_free(records->path);
  g_free(records);
}

typedef enum { READ_SOUND, READ_TORN, READ_DAMAGED, READ_FAILED } ReadResult;

/* The record at its offset, which must end by `limit`. */
static ReadResult read_record(const SlRecords *records, uint64_t limit, SlRecord *record) {
  uint8_t prefix[SL_FRAME_PREFIX_BYTES] = {0};
  if (read_at(records, record->offset, prefix, sizeof prefix) < 0)
    return READ_FAILED;
  const uint64_t stated = sl_frame_size(prefix);
  if (stated > SL_FRAME_MAX_BYTES)
    return READ_DAMAGED;
  const size_t size = MIN(stated, limit - record->offset);
  uint8_t *data = g_malloc0(size);
  g_autoptr(GBytes) frame = g_bytes_new_take(data, size);
  if (read_at(records, record->offset, data, size) < 0)
    return READ_FAILED;
  const bool sound = sl_frame_is_sound(data, size);
  if (size < stated) /* it only seems cut short if nothing but its length is wrong */
    return sound ? READ_DAMAGED : READ_TORN;
  if (!sound)
    return READ_DAMAGED;
  record->type = prefix[0];
  record->payload = g_bytes_new_from_bytes(frame, SL_FRAME_PREFIX_BYTES, size - SL_FRAME_EXTRA_BYTES);
  return READ_SOUND;
}

/* Moves `offset` to the next sound record, or else to `limit`. False with errno set. */
static bool find_record(const SlRecords *records, uint64_t limit, uint64_t *offset) {
  for (size_t window = LEAST_WINDOW_BYTES;; window = MIN(2 * window, MOST_WINDOW_BYTES)) {
    const size_t size = MIN(window, limit - *offset);
    g_autofree uint8_t *bytes = g_malloc0(size);
    if (read_at(records, *offset, bytes, size) < 0)
      return false;
    const size_t found = sl_frame_find(bytes, size);
    if (found < size || *offset + size == limit) {
      *offset += found;
      return true;
    }
    if (window == MOST_WINDOW_BYTES)
      *offset += window / 2;
  }
}

static void skip_damage(SlRecords *records, uint64_t next) {
  if (records->damaged_bytes == 0)
    records->first_damage = records->end;
  records->damaged_bytes += next - records->end;
  records->end = next;
}

/* A sound record near the start tells a journal whose header is damaged from some other file. */
static bool skip_unknown_header(SlRecords *records, GError **error) {
  const uint64_t limit = MIN(records->size, LEAST_WINDOW_BYTES);
  uint64_t first = 0;
  char found[sizeof MAGIC + 1] = "";
  if (!find_record(records, limit, &first) || read_at(records, 0, found, sizeof MAGIC) < 0)
    return sl_file_error(error, "read", records->path);
  if (first < limit) {
    skip_damage(records, first);
    return true;
  }
  if (g_str_has_prefix(found, MAGIC) && records->size >= SL_HEADER_BYTES)
    return sl_records_too_new(records, error);
  return sl_refuse(
      error,
      "%s is not a shapelink journal. Move it away, choose another folder with --out, or replace it with --force.",
      records->path);
}

bool sl_records_scan(SlRecords *records, void (*visit)(void *context, const SlRecord *record), void *context,
                     GError **error) {
  records->damaged_bytes = 0;
  records->end = records->format ? SL_HEADER_BYTES : 0;
  if (!records->format && !skip_unknown_header(records, error))
    return false;
  while (records->end < records->size) {
    SlRecord record = {.offset = records->end};
    const ReadResult result = read_record(records, records->size, &record);
    if (result == READ_SOUND) {
      visit(context, &record);
      records->end += g_bytes_get_size(record.payload) + SL_FRAME_EXTRA_BYTES;
      g_bytes_unref(record.payload);
      continue;
    }
    uint64_t next = records->end;
    if (result == READ_FAILED || !find_record(records, records->size, &next))
      return sl_file_error(error, "read", records->path);
    if (result == READ_TORN && next == records->size)
      break;
    skip_damage(records, next);
  }
  return true;
}

/* The last defence, for a writer that lost its lease while it was suspended, or met a release that takes none. Records
 * name others by their offsets, so none may follow bytes that this process does not know of. */
static bool check_alone(const SlRecords *records, GError **error) {
  const off_t size = lseek(records->descriptor, 0, SEEK_END);
  if (size < 0)
    return sl_file_error(error, "write", records->path);
  if ((uint64_t)size != records->size)
    g_set_error(error, SL_ERROR, SL_ERROR_FAILURE,
                "another process is writing to %s, so this run stops. When that has ended, the same command resumes.",
                records->path);
  return (uint64_t)size == records->size;
}

static bool append(SlRecords *records, const void *data, size_t size, GError **error) {
  if (!check_alone(records, error))
    return false;
  if (!sl_write_all(records->descriptor, data, size))
    return sl_file_error(error, "write", records->path);
  records->end = records->size += size;
  return true;
}

bool sl_records_trim(SlRecords *records, GError **error) {
  if (!check_alone(records, error))
    return false;
  if (records->end < records->size && ftruncate(records->descriptor, (off_t)records->end) != 0)
    return sl_file_error(error, "write", records->path);
  records->size = records->end;
  return true;
}

bool sl_records_clear(SlRecords *records, uint32_t format, GError **error) {
  records->end = records->format == format ? SL_HEADER_BYTES : 0;
  records->format = format;
  records->damaged_bytes = 0;
  return sl_records_trim(records, error) &&
         (records->end > 0 || append(records, headers[format], SL_HEADER_BYTES, error));
}

bool sl_records_append(SlRecords *records, uint8_t type, const void *payload, size_t size, GError **error) {
  g_autoptr(GByteArray) frame = sl_frame_new(type, payload, size);
  return append(records, frame->data, frame->len, error);
}

GBytes *sl_records_read(const SlRecords *records, uint8_t type, uint64_t offset, GError **error) {
  SlRecord record = {.offset = offset};
  const ReadResult result = read_record(records, UINT64_MAX, &record);
  if (result == READ_SOUND && record.type == type)
    return record.payload;
  if (result == READ_FAILED)
    sl_file_error(error, "read", records->path);
  else
    sl_records_damaged(records, error);
  g_bytes_unref(record.payload);
  return NULL;
}

bool sl_records_sync(const SlRecords *records, GError **error) {
  return fsync(records->descriptor) == 0 || sl_file_error(error, "write", records->path);
}

bool sl_records_damaged(const SlRecords *records, GError **error) {
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE,
              "%s is damaged; run again, and if that fails too, start afresh with --force", records->path);
  return false;
}

bool sl_records_too_new(const SlRecords *records, GError **error) {
  return sl_refuse(error, "%s was written by a later release of shapelink, in a format new to this one", records->path);
}
