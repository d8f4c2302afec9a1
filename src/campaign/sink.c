#include "campaign/sink.h"

/* Reads a batch's transmissions, with one chunk in memory at a time. */
typedef struct {
  const SlJournal *journal;
  const GArray *chunks;
  guint next_chunk;
  GBytes *rows;
  SlCursor cursor;
} Series;

static bool next_transmission(Series *series, SlTransmission *transmission, GError **error) {
  if (series->cursor.left == 0 && series->next_chunk < series->chunks->len) {
    const SlChunk *chunk = &g_array_index(series->chunks, SlChunk, series->next_chunk++);
    g_bytes_unref(series->rows);
    series->rows = chunk->rows ? g_bytes_ref(chunk->rows) : sl_journal_get_chunk(series->journal, chunk, error);
    if (!series->rows)
      return false;
    series->cursor = sl_cursor(series->rows);
  }
  *transmission = sl_get_transmission(&series->cursor);
  return !series->cursor.failed || sl_records_damaged(series->journal->records, error);
}

static bool deliver_drops(const SlSink *sink, const SlDelivery *delivery, Series *series, SlTally *tallies,
                          GError **error) {
  const SlPoint *point = delivery->run->point;
  const SlEntry *entry = delivery->entry;
  const bool wants_series = sink->transmission && point->timeseries;
  SlCursor cursor = sl_cursor(entry->batch->tallies);
  for (uint32_t drop = entry->batch->drops.first; drop < entry->drops.end; drop++) {
    const bool counts = drop >= entry->drops.first;
    const uint64_t transmissions = sl_get_drop(&cursor, tallies, point->settings.user_count);
    for (uint64_t i = 0; wants_series && i < transmissions; i++) {
      SlTransmission transmission;
      if (!next_transmission(series, &transmission, error) ||
          (counts && !sink->transmission(sink->context, point, &transmission, error)))
        return false;
    }
    if (counts && sink->drop && !sink->drop(sink->context, point, drop, tallies, error))
      return false;
  }
  return true;
}

bool sl_sink_deliver(const SlSink *sink, const SlDelivery *delivery, SlBuffer *tallies, GError **error) {
  const SlPointRun *run = delivery->run;
  if (!delivery->entry)
    return !sink->end_point || sl_accumulator_drops(run->accumulator) == 0 ||
           sink->end_point(sink->context, run->point, run->accumulator, error);

  Series series = {.journal = run->context->journal, .chunks = delivery->entry->batch->chunks};
  sl_buffer_reserve(tallies, run->point->settings.user_count * sizeof(SlTally));
  const bool delivered = deliver_drops(sink, delivery, &series, tallies->data, error);
  g_bytes_unref(series.rows);
  return delivered;
}
