/* A locked file of checksummed records that only grows. One thread may append while others read. */
#ifndef SL_CAMPAIGN_RECORDS_H
#define SL_CAMPAIGN_RECORDS_H

#include "campaign/lease.h"
#include "campaign/wire.h"

enum { SL_FIRST_FORMAT = 1, SL_LATEST_FORMAT = 2, SL_HEADER_BYTES = 20 };

typedef struct {
  char *path;
  int descriptor;
  SlLease *lease;  /* a writer's */
  uint32_t format; /* as the header has it; 0 for a header that is not known */
  uint64_t end;    /* where the next record goes */
  uint64_t size;   /* of the file, as this process last saw or made it */
  uint64_t damaged_bytes, first_damage;
} SlRecords;

typedef struct {
  uint8_t type;
  uint64_t offset;
  GBytes *payload;
} SlRecord;

/* One writer or any number of readers hold the lock, until they close the file or die. A writer creates the file. */
SlRecords *sl_records_open(const char *path, bool write, GError **error);
void sl_records_close(SlRecords *records);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlRecords, sl_records_close)

/* Visits every sound record, and counts the damaged bytes around them. A last record that is merely cut short is no
 * damage, and `end` is put before it. A file with neither a known header nor a sound record is refused. */
bool sl_records_scan(SlRecords *records, void (*visit)(void *context, const SlRecord *record), void *context,
                     GError **error);

/* Cuts the file off at `end`, ready for appending. Like all writing, it fails if another process has written. */
bool sl_records_trim(SlRecords *records, GError **error);

/* Leaves only the header, which is then that of `format`. */
bool sl_records_clear(SlRecords *records, uint32_t format, GError **error);

bool sl_records_append(SlRecords *records, uint8_t type, const void *payload, size_t size, GError **error);
GBytes *sl_records_read(const SlRecords *records, uint8_t type, uint64_t offset, GError **error);
bool sl_records_sync(const SlRecords *records, GError **error);

/* Set the error for a file whose records make no sense, and for one of a later format. Always false. */
bool sl_records_damaged(const SlRecords *records, GError **error);
bool sl_records_too_new(const SlRecords *records, GError **error);

#endif
