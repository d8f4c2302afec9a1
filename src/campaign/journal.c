#include "campaign/journal.h"

#include <inttypes.h>
#include <string.h>

#include "base/revision.h"

enum {
  RECORD_REVISION = 'R',
  RECORD_START = 'S',
  RECORD_BUILD = 'B',
  RECORD_POINT = 'P',
  RECORD_TRANSMISSIONS = 'T',
  RECORD_DROPS = 'D',
  RECORD_END = 'E',
  RECORD_DAMAGE = 'X',
};

/* Of the small records that say what the drops are, so that a flipped bit cannot take the only one. */
enum { COPIES = 2 };

SlJournal *sl_journal_open(const char *folder, bool write, GError **error) {
  g_autofree char *path = g_build_filename(folder, SL_JOURNAL_FILE, NULL);
  SlRecords *records = sl_records_open(path, write, error);
  if (!records)
    return NULL;
  SlJournal *journal = g_new(SlJournal, 1);
  *journal = (SlJournal){.records = records,
                         .extents = g_array_new(FALSE, FALSE, sizeof(SlExtent)),
                         .added = g_array_new(FALSE, FALSE, sizeof(SlExtent)),
                         .points = g_array_new(FALSE, FALSE, sizeof(SlStoredPoint)),
                         .builds = g_ptr_array_new_with_free_func(g_free),
                         .revision = SL_MODEL_REVISION};
  return journal;
}

void sl_journal_close(SlJournal *journal) {
  sl_records_close(journal->records);
  g_array_unref(journal->extents);
  g_array_unref(journal->added);
  g_array_unref(journal->points);
  g_ptr_array_unref(journal->builds);
  g_free(journal);
}

static char *payload_text(GBytes *payload) {
  const SlCursor cursor = sl_cursor(payload);
  return cursor.left ? g_strndup((const char *)cursor.at, cursor.left) : g_strdup("");
}

static SlExtent get_extent(SlCursor *cursor, uint64_t offset) {
  SlExtent extent = {.key = sl_get_fixed(cursor, sizeof extent.key), .offset = offset};
  extent.drops.first = sl_get_varint32(cursor);
  extent.drops.end = sl_get_varint32(cursor);
  extent.series = sl_get_varint(cursor);
  return extent;
}

typedef struct {
  SlJournal *journal;
  GArray *chunks;  /* the offsets of the sound ones, rising */
  uint32_t format; /* as the records have it, or 0 */
} Scan;

static int compare_offsets(const void *left, const void *right) {
  const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
  return (a > b) - (a < b);
}

/* Drops whose transmissions were damaged count as drops without a time series. */
static void index_drops(const Scan *scan, SlCursor *cursor, uint64_t offset) {
  SlExtent extent = get_extent(cursor, offset);
  for (uint64_t chunks = sl_get_varint(cursor); chunks > 0 && !cursor->failed; chunks--) {
    const uint64_t chunk = sl_get_varint(cursor);
    extent.series &= g_array_binary_search(scan->chunks, &chunk, compare_offsets, NULL) != 0;
  }
  if (!cursor->failed && extent.drops.first < extent.drops.end)
    g_array_append_val(scan->journal->extents, extent);
}

static void index_record(void *context, const SlRecord *record) {
  Scan *scan = context;
  SlJournal *journal = scan->journal;
  SlCursor cursor = sl_cursor(record->payload);
  if (record->type == RECORD_REVISION) {
    scan->format = sl_get_varint32(&cursor);
    journal->revision = sl_get_varint32(&cursor);
  } else if (record->type == RECORD_START) {
    journal->shard.index = sl_get_varint32(&cursor) - 1;
    journal->shard.count = sl_get_varint32(&cursor);
    journal->finished = false;
    if (record->offset == SL_HEADER_BYTES && journal->records->format != SL_LATEST_FORMAT)
      journal->revision = SL_FIRST_REVISION; /* no other format starts with this record */
  } else if (record->type == RECORD_DAMAGE) {
    journal->known_damage = sl_get_varint(&cursor);
  } else if (record->type == RECORD_TRANSMISSIONS) {
    g_array_append_val(scan->chunks, record->offset);
  } else if (record->type == RECORD_END) {
    journal->finished = true;
  } else if (record->type == RECORD_BUILD) {
    g_autofree char *build = payload_text(record->payload);
    sl_journal_add_build(journal, build);
  } else if (record->type == RECORD_POINT) {
    g_autofree char *identity = payload_text(record->payload);
    const SlStoredPoint point = {sl_journal_key(identity), record->offset};
    g_array_append_val(journal->points, point);
  } else if (record->type == RECORD_DROPS) {
    index_drops(scan, &cursor, record->offset);
  }
}

static int compare_extents(const void *left, const void *right) {
  const SlExtent *a = left;
  const SlExtent *b = right;
  if (a->key != b->key)
    return a->key < b->key ? -1 : 1;
  return (a->drops.first > b->drops.first) - (a->drops.first < b->drops.first);
}

static void forget(SlJournal *journal) {
  g_array_set_size(journal->extents, 0);
  g_array_set_size(journal->added, 0);
  g_array_set_size(journal->points, 0);
  g_ptr_array_set_size(journal->builds, 0);
  journal->builds_written = 0;
  journal->revision = 0;
  journal->known_damage = 0;
  journal->lost_points = 0;
  journal->shard = (SlShard){0};
  journal->finished = false;
}

bool sl_journal_load(SlJournal *journal, GError **error) {
  forget(journal);
  g_autoptr(GArray) chunks = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  Scan scan = {journal, chunks, 0};
  if (!sl_records_scan(journal->records, index_record, &scan, error))
    return false;
  if (scan.format > SL_LATEST_FORMAT)
    return sl_records_too_new(journal->records, error);
  if (scan.format == 0 && journal->records->format == SL_FIRST_FORMAT)
    journal->revision = SL_FIRST_REVISION;
  if (journal->records->damaged_bytes > 0 && journal->extents->len > 0 && journal->builds->len == 0)
    sl_journal_add_build(journal, "unknown");
  g_array_sort(journal->extents, compare_extents);
  journal->builds_written = journal->builds->len;
  return true;
}

void sl_journal_refresh(SlJournal *journal) {
  g_array_append_vals(journal->extents, journal->added->data, journal->added->len);
  g_array_set_size(journal->added, 0);
  g_array_sort(journal->extents, compare_extents);
}

void sl_journal_note_lost_point(SlJournal *journal, uint64_t key) {
  g_array_append_vals(journal->points, &(SlStoredPoint){.key = key}, 1);
  journal->lost_points++;
}

char *sl_journal_damage(const SlJournal *journal) {
  const SlRecords *records = journal->records;
  if (journal->lost_points > 0)
    return g_strdup_printf("%s has been cut short: it lacks the drops of %zu of the points in summary.csv. Its sound "
                           "records hold the others.",
                           records->path, journal->lost_points);
  if (records->damaged_bytes == 0 || records->damaged_bytes == journal->known_damage)
    return NULL;
  uint64_t drops = 0;
  for (guint i = 0; i < journal->extents->len; i++) {
    const SlDrops stored = g_array_index(journal->extents, SlExtent, i).drops;
    drops += stored.end - stored.first;
  }
  return g_strdup_printf("%s is damaged: %" PRIu64 " of its %" PRIu64 " bytes are lost, the first at offset %" PRIu64
                         ", and with them any drops or time series that they held. Its sound records hold %" PRIu64
                         " drops.",
                         records->path, records->damaged_bytes, records->size, records->first_damage, drops);
}

/* Release 0.1.0 knows no revisions, and would add its drops to any journal that it can open. So the first format is
 * kept for its revision alone. */
bool sl_journal_clear(SlJournal *journal, uint32_t revision, GError **error) {
  forget(journal);
  journal->revision = revision;
  return sl_records_clear(journal->records, revision == SL_FIRST_REVISION ? SL_FIRST_FORMAT : SL_LATEST_FORMAT, error);
}

static bool put_pair(SlJournal *journal, uint8_t type, uint32_t first, uint32_t second, GError **error) {
  g_autoptr(GByteArray) payload = g_byte_array_new();
  sl_put_varint(payload, first);
  sl_put_varint(payload, second);
  return sl_records_append(journal->records, type, payload->data, payload->len, error);
}

static bool put_revision(SlJournal *journal, GError **error) {
  return journal->revision == SL_FIRST_REVISION ||
         put_pair(journal, RECORD_REVISION, SL_LATEST_FORMAT, journal->revision, error);
}

bool sl_journal_begin(SlJournal *journal, SlShard shard, GError **error) {
  bool begun = sl_records_trim(journal->records, error);
  for (int copy = 0; copy < COPIES && begun; copy++)
    begun =
        put_revision(journal, error) && put_pair(journal, RECORD_START, shard.index + 1, MAX(shard.count, 1), error);
  return begun;
}

bool sl_journal_accept_damage(SlJournal *journal, GError **error) {
  g_autoptr(GByteArray) payload = g_byte_array_new();
  journal->known_damage = journal->records->damaged_bytes;
  sl_put_varint(payload, journal->known_damage);
  return sl_records_append(journal->records, RECORD_DAMAGE, payload->data, payload->len, error);
}

bool sl_journal_finish(SlJournal *journal, GError **error) {
  return put_revision(journal, error) && sl_records_append(journal->records, RECORD_END, NULL, 0, error) &&
         sl_records_sync(journal->records, error);
}

void sl_journal_add_build(SlJournal *journal, const char *build) {
  if (!g_ptr_array_find_with_equal_func(journal->builds, build, g_str_equal, NULL))
    g_ptr_array_add(journal->builds, g_strdup(build));
}

SlProvenance *sl_journal_provenance(const SlJournal *journal) {
  SlProvenance *provenance = sl_provenance_new(journal->revision);
  for (guint i = 0; i < journal->builds_written; i++)
    sl_provenance_add_build(provenance, journal->builds->pdata[i]);
  return provenance;
}

uint64_t sl_journal_key(const char *identity) {
  return sl_digest(G_CHECKSUM_SHA256, identity, strlen(identity));
}

SlExtents sl_journal_find(const SlJournal *journal, uint64_t key) {
  const GArray *extents = journal->extents;
  size_t first = 0;
  for (size_t end = extents->len; first < end;) {
    const size_t middle = (first + end) / 2;
    if (g_array_index(extents, SlExtent, middle).key < key)
      first = middle + 1;
    else
      end = middle;
  }
  size_t count = 0;
  while (first + count < extents->len && g_array_index(extents, SlExtent, first + count).key == key)
    count++;
  return (SlExtents){count ? &g_array_index(extents, SlExtent, first) : NULL, count};
}

bool sl_journal_put_point(SlJournal *journal, const char *identity, GError **error) {
  return sl_records_append(journal->records, RECORD_POINT, identity, strlen(identity), error);
}

bool sl_journal_put_chunk(SlJournal *journal, GBytes *rows, SlChunk *chunk, GError **error) {
  const SlCursor bytes = sl_cursor(rows);
  *chunk = (SlChunk){.offset = journal->records->end};
  return sl_records_append(journal->records, RECORD_TRANSMISSIONS, bytes.at, bytes.left, error);
}

bool sl_journal_put_batch(SlJournal *journal, uint64_t key, const SlBatch *batch, GError **error) {
  for (; journal->builds_written < journal->builds->len; journal->builds_written++) {
    const char *build = journal->builds->pdata[journal->builds_written];
    for (int copy = 0; copy < COPIES; copy++) {
      if (!sl_records_append(journal->records, RECORD_BUILD, build, strlen(build), error))
        return false;
    }
  }
  g_autoptr(GByteArray) payload = g_byte_array_new();
  sl_put_fixed(payload, key, sizeof key);
  sl_put_varint(payload, batch->drops.first);
  sl_put_varint(payload, batch->drops.end);
  sl_put_varint(payload, batch->series);
  sl_put_varint(payload, batch->chunks->len);
  for (guint i = 0; i < batch->chunks->len; i++)
    sl_put_varint(payload, g_array_index(batch->chunks, SlChunk, i).offset);
  const SlCursor tallies = sl_cursor(batch->tallies);
  g_byte_array_append(payload, tallies.at, (guint)tallies.left);
  const SlExtent extent = {key, journal->records->end, batch->drops, batch->series, .of_this_run = true};
  if (!sl_records_append(journal->records, RECORD_DROPS, payload->data, payload->len, error))
    return false;
  g_array_append_val(journal->added, extent);
  return true;
}

char *sl_journal_get_point(const SlJournal *journal, const SlStoredPoint *point, GError **error) {
  g_autoptr(GBytes) payload = sl_records_read(journal->records, RECORD_POINT, point->offset, error);
  return payload ? payload_text(payload) : NULL;
}

GBytes *sl_journal_get_chunk(const SlJournal *journal, const SlChunk *chunk, GError **error) {
  return sl_records_read(journal->records, RECORD_TRANSMISSIONS, chunk->offset, error);
}

SlBatch *sl_journal_get_batch(const SlJournal *journal, const SlExtent *extent, GError **error) {
  g_autoptr(GBytes) payload = sl_records_read(journal->records, RECORD_DROPS, extent->offset, error);
  if (!payload)
    return NULL;
  SlCursor cursor = sl_cursor(payload);
  get_extent(&cursor, extent->offset);
  g_autoptr(SlBatch) batch = sl_batch_new(extent->drops, extent->series);
  for (uint64_t chunks = sl_get_varint(&cursor); chunks > 0 && !cursor.failed; chunks--) {
    const SlChunk chunk = {.offset = sl_get_varint(&cursor)};
    if (extent->series)
      g_array_append_val(batch->chunks, chunk);
  }
  if (cursor.failed) {
    sl_records_damaged(journal->records, error);
    return NULL;
  }
  batch->tallies = g_bytes_new_from_bytes(payload, g_bytes_get_size(payload) - cursor.left, cursor.left);
  return g_steal_pointer(&batch);
}
