#include "campaign/sink.h"

/* Reads a batch's transmissions, with one piece in memory at a time. */
typedef struct {
  const SlJournal *journal;
  const GArray *pieces;
  guint next_piece;
  GBytes *rows;
  SlReader reader;
} Series;

static bool next_transmission(Series *series, SlTransmission *transmission, GError **error) {
  if (series->reader.left == 0 && series->next_piece < series->pieces->len) {
    const SlPiece *piece = &g_array_index(series->pieces, SlPiece, series->next_piece++);
    g_bytes_unref(series->rows);
    series->rows = piece->rows ? g_bytes_ref(piece->rows) : sl_journal_get_piece(series->journal, piece, error);
    if (!series->rows)
      return false;
    series->reader = sl_reader(series->rows);
  }
  *transmission = sl_get_transmission(&series->reader);
  return !series->reader.failed || sl_records_damaged(series->journal->records, error);
}

static bool deliver_drops(const SlSink *sink, const SlDelivery *delivery, Series *series, SlTally *tallies,
                          GError **error) {
  const SlPoint *point = delivery->course->point;
  const SlEntry *entry = delivery->entry;
  const bool wants_series = sink->transmission && point->timeseries;
  SlReader reader = sl_reader(entry->batch->tallies);
  for (uint32_t drop = entry->batch->drops.first; drop < entry->drops.end; drop++) {
    const bool counts = drop >= entry->drops.first;
    const uint64_t transmissions = sl_get_drop(&reader, tallies, point->settings.user_count);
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
  const SlCourse *course = delivery->course;
  if (!delivery->entry)
    return !sink->end_point || sl_accumulator_drops(course->accumulator) == 0 ||
           sink->end_point(sink->context, course->point, course->accumulator, error);

  Series series = {.journal = course->ledger->journal, .pieces = delivery->entry->batch->pieces};
  sl_buffer_reserve(tallies, course->point->settings.user_count * sizeof(SlTally));
  const bool delivered = deliver_drops(sink, delivery, &series, tallies->data, error);
  g_bytes_unref(series.rows);
  return delivered;
}
