#include "campaign/records.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/error.h"
#include "campaign/files.h"

#define MAGIC "shapelink journal "
static const char *const headers[] = {[SL_FIRST_FORMAT] = MAGIC "1\n", [SL_LATEST_FORMAT] = MAGIC "2\n"};

enum {
  HEADER_BYTES = sizeof MAGIC + 1,
  LENGTH_BYTES = 4,
  PREFIX_BYTES = 1 + LENGTH_BYTES,
  CHECKSUM_BYTES = 8,
  MAX_PAYLOAD_BYTES = 1 << 28,
};

typedef enum { READ_WHOLE, READ_TORN, READ_FAILED } ReadResult;

SlRecords *sl_records_open(const char *path, bool write, GError **error) {
  const int descriptor = open(path, O_CLOEXEC | (write ? O_RDWR | O_CREAT | O_APPEND : O_RDONLY), 0666);
  if (descriptor < 0) {
    sl_file_error(error, write ? "write" : "read", path);
    return NULL;
  }
  /* Some cluster file systems have no locks at all, and that must not stop the run. */
  if (flock(descriptor, LOCK_NB | (write ? LOCK_EX : LOCK_SH)) != 0 && errno == EWOULDBLOCK) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_set_error(error, SL_ERROR, SL_ERROR_FAILURE,
                "%s is in use: another shapelink is running there and holds its lock", folder);
    close(descriptor);
    return NULL;
  }
  SlRecords *records = g_new(SlRecords, 1);
  *records = (SlRecords){.path = g_strdup(path), .descriptor = descriptor, .format = SL_LATEST_FORMAT};
  return records;
}

void sl_records_close(SlRecords *records) {
  close(records->descriptor);
  g_free(records->path);
  g_free(records);
}

static ReadResult read_at(const SlRecords *records, uint64_t offset, void *data, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t got = pread(records->descriptor, (char *)data + done, size - done, (off_t)(offset + done));
    if (got > 0)
      done += (size_t)got;
    else if (got == 0)
      return READ_TORN;
    else if (errno != EINTR)
      return READ_FAILED;
  }
  return READ_WHOLE;
}

static ReadResult read_record(const SlRecords *records, SlRecord *record) {
  uint8_t prefix[PREFIX_BYTES];
  ReadResult result = read_at(records, record->offset, prefix, sizeof prefix);
  if (result != READ_WHOLE)
    return result;
  const size_t size = sl_get_fixed(&(SlCursor){.at = prefix + 1, .left = LENGTH_BYTES}, LENGTH_BYTES);
  if (size > MAX_PAYLOAD_BYTES)
    return READ_TORN;

  const size_t covered = PREFIX_BYTES + size;
  uint8_t *data = g_malloc(covered + CHECKSUM_BYTES);
  g_autoptr(GBytes) whole = g_bytes_new_take(data, covered + CHECKSUM_BYTES);
  result = read_at(records, record->offset, data, covered + CHECKSUM_BYTES);
  if (result != READ_WHOLE)
    return result;
  SlCursor checksum = {.at = data + covered, .left = CHECKSUM_BYTES};
  if (sl_get_fixed(&checksum, CHECKSUM_BYTES) != sl_digest(G_CHECKSUM_MD5, data, covered))
    return READ_TORN;
  record->type = prefix[0];
  record->payload = g_bytes_new_from_bytes(whole, PREFIX_BYTES, size);
  return READ_WHOLE;
}

static bool check_header(SlRecords *records, const char *found, GError **error) {
  for (records->format = SL_LATEST_FORMAT; records->format >= SL_FIRST_FORMAT; records->format--) {
    if (g_str_has_prefix(headers[records->format], found)) /* also one that was cut short, or left as zeros */
      return true;
  }
  return sl_refuse(error, "%s %s", records->path,
                   g_str_has_prefix(found, MAGIC)
                       ? "was written by a later release of shapelink, in a format new to this one"
                       : "is not a shapelink journal");
}

bool sl_records_scan(SlRecords *records, void (*visit)(void *context, const SlRecord *record), void *context,
                     GError **error) {
  char found[HEADER_BYTES + 1] = "";
  records->end = 0;
  ReadResult result = read_at(records, 0, found, HEADER_BYTES);
  if (!check_header(records, found, error))
    return false;
  if (strlen(found) == HEADER_BYTES)
    records->end = HEADER_BYTES;
  while (records->end > 0 && result == READ_WHOLE) {
    SlRecord record = {.offset = records->end};
    result = read_record(records, &record);
    if (result == READ_WHOLE) {
      visit(context, &record);
      records->end += PREFIX_BYTES + g_bytes_get_size(record.payload) + CHECKSUM_BYTES;
      g_bytes_unref(record.payload);
    }
  }
  return result != READ_FAILED || sl_file_error(error, "read", records->path);
}

static bool append(SlRecords *records, const void *data, size_t size, GError **error) {
  if (!sl_write_all(records->descriptor, data, size))
    return sl_file_error(error, "write", records->path);
  records->end += size;
  return true;
}

bool sl_records_trim(SlRecords *records, GError **error) {
  if (ftruncate(records->descriptor, (off_t)records->end) != 0)
    return sl_file_error(error, "write", records->path);
  return records->end > 0 || append(records, headers[records->format], HEADER_BYTES, error);
}

bool sl_records_clear(SlRecords *records, uint32_t format, GError **error) {
  records->format = format;
  records->end = 0;
  return sl_records_trim(records, error);
}

bool sl_records_append(SlRecords *records, uint8_t type, const void *payload, size_t size, GError **error) {
  g_assert(size <= MAX_PAYLOAD_BYTES);
  g_autoptr(GByteArray) record = g_byte_array_sized_new((guint)(PREFIX_BYTES + size + CHECKSUM_BYTES));
  sl_put_fixed(record, type, 1);
  sl_put_fixed(record, size, LENGTH_BYTES);
  if (size > 0)
    g_byte_array_append(record, payload, (guint)size);
  sl_put_fixed(record, sl_digest(G_CHECKSUM_MD5, record->data, record->len), CHECKSUM_BYTES);
  return append(records, record->data, record->len, error);
}

GBytes *sl_records_read(const SlRecords *records, uint8_t type, uint64_t offset, GError **error) {
  SlRecord record = {.offset = offset};
  const ReadResult result = read_record(records, &record);
  if (result == READ_WHOLE && record.type == type)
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
  g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "%s is damaged; run with --force to start afresh", records->path);
  return false;
}
