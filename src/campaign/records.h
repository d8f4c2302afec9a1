/* A locked file of checksummed records that only grows. One thread may append while others read. */
#ifndef SL_CAMPAIGN_RECORDS_H
#define SL_CAMPAIGN_RECORDS_H

#include "campaign/wire.h"

enum { SL_FIRST_FORMAT = 1, SL_LATEST_FORMAT = 2 };

typedef struct {
  char *path;
  int descriptor;
  uint32_t format; /* as the header has it */
  uint64_t end;    /* where the next record goes */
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

/* Visits the records up to the first that is torn or damaged, and puts `end` there. */
bool sl_records_scan(SlRecords *records, void (*visit)(void *context, const SlRecord *record), void *context,
                     GError **error);

/* Cuts the file off at `end`, ready for appending. */
bool sl_records_trim(SlRecords *records, GError **error);

/* Leaves only the header, which is then that of `format`. */
bool sl_records_clear(SlRecords *records, uint32_t format, GError **error);

bool sl_records_append(SlRecords *records, uint8_t type, const void *payload, size_t size, GError **error);
GBytes *sl_records_read(const SlRecords *records, uint8_t type, uint64_t offset, GError **error);
bool sl_records_sync(const SlRecords *records, GError **error);

/* Sets the error for a file whose records make no sense. Always false. */
bool sl_records_damaged(const SlRecords *records, GError **error);

#endif
