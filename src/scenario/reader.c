#include "scenario/reader.h"

/* Any more count at once, so that a huge faulty file still stops at the limit of messages. */
enum { MOST_HELD = 1000 };

SlMessages sl_reader_hold(SlReader *reader) {
  const SlMessages outer = {reader->faults, reader->warnings};
  reader->faults = sl_faults_new();
  reader->warnings = sl_faults_new();
  return outer;
}

const SlMessages *sl_reader_stop_holding(SlReader *reader, SlMessages outer) {
  g_autoptr(SlFaults) faults = reader->faults, warnings = reader->warnings;
  reader->faults = outer.faults;
  reader->warnings = outer.warnings;
  if (sl_faults_count(faults) + sl_faults_count(warnings) == 0 || ++reader->held_count > MOST_HELD) {
    sl_reader_report(reader, &(SlMessages){faults, warnings});
    return NULL;
  }
  SlMessages *held = sl_pool_alloc(reader->pool, sizeof *held);
  held->faults = sl_pool_keep(reader->pool, g_steal_pointer(&faults), (GDestroyNotify)sl_faults_free);
  held->warnings = sl_pool_keep(reader->pool, g_steal_pointer(&warnings), (GDestroyNotify)sl_faults_free);
  return held;
}

void sl_reader_report(SlReader *reader, const SlMessages *held) {
  if (!held)
    return;
  sl_faults_add_all(reader->faults, held->faults);
  sl_faults_add_all(reader->warnings, held->warnings);
}
