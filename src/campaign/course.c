#include "campaign/course.h"

#include "campaign/stop.h"

/* Rough costs in memory beside the tallies, for bounding the work that waits to be delivered. */
enum { COURSE_BYTES = 16384, ENTRY_BYTES = 256 };

static size_t course_bytes(const SlCourse *course) {
  return COURSE_BYTES + course->point->settings.user_count * sizeof(SlTally);
}

static uint64_t drop_slots(const SlCourse *course) {
  return (uint64_t)course->point->settings.warmup_slots + course->point->settings.slots;
}

static bool wants_series(const SlCourse *course) {
  return course->ledger->series && course->point->timeseries;
}

static SlDrops share_from(const SlCourse *course, uint32_t drop) {
  return sl_shard_drops(course->ledger->shard, course->index, course->point, drop);
}

static void move_to(SlCourse *course, uint32_t drop) {
  course->ahead = share_from(course, drop);
  for (SlExtents *stored = &course->stored; stored->count > 0; stored->at++, stored->count--) {
    if (stored->at->drops.end > course->ahead.first && (stored->at->series || !wants_series(course)))
      break;
  }
}

SlCourse *sl_course_new(SlLedger *ledger, size_t index) {
  SlCourse *course = g_new(SlCourse, 1);
  *course = (SlCourse){.ledger = ledger, .index = index, .point = sl_point_new(ledger->scenario, index)};
  course->accumulator = sl_accumulator_new(&course->point->settings);
  for (SlDrops turn = share_from(course, 0); turn.first < turn.end; turn = share_from(course, turn.end))
    course->share += turn.end - turn.first;
  course->settled = course->complete = course->share == 0;
  if (ledger->journal && !course->settled) {
    course->identity = sl_point_identity(course->point);
    course->key = sl_journal_key(course->identity);
    course->stored = sl_journal_find(ledger->journal, course->key);
    if (course->stored.count > 0)
      g_clear_pointer(&course->identity, g_free);
  }
  move_to(course, 0);
  ledger->held_bytes += course_bytes(course);
  return course;
}

void sl_course_free(SlCourse *course) {
  while (course->waiting.length > 0)
    sl_entry_free(course->ledger, g_queue_pop_head(&course->waiting));
  while (course->judged.length > 0)
    sl_entry_free(course->ledger, g_queue_pop_head(&course->judged));
  course->ledger->held_bytes -= course_bytes(course);
  sl_accumulator_free(course->accumulator);
  sl_point_free(course->point);
  g_free(course->identity);
  g_free(course);
}

static void hold(SlCourse *course, SlEntry *entry, size_t bytes) {
  entry->bytes += bytes;
  course->ledger->held_bytes += bytes;
}

static SlEntry *add_entry(SlCourse *course, SlBatch *batch, uint32_t end) {
  SlEntry *entry = g_new(SlEntry, 1);
  *entry = (SlEntry){.batch = batch, .drops = {course->ahead.first, end}};
  g_queue_push_tail(&course->waiting, entry);
  course->ledger->held_batches++;
  hold(course, entry, ENTRY_BYTES);
  move_to(course, end);
  return entry;
}

void sl_entry_free(SlLedger *ledger, SlEntry *entry) {
  ledger->held_bytes -= entry->bytes;
  ledger->held_batches--;
  sl_batch_free(entry->batch);
  g_free(entry);
}

static bool judge_entry(SlCourse *course, SlEntry *entry) {
  SlLedger *ledger = course->ledger;
  const uint32_t users = course->point->settings.user_count;
  SlTally *tallies = sl_buffer_reserve(&ledger->tallies, users * sizeof(SlTally));
  SlCursor cursor = sl_cursor(entry->batch->tallies);
  for (uint32_t drop = entry->batch->drops.first; drop < entry->drops.end; drop++) {
    sl_get_drop(&cursor, tallies, users);
    if (cursor.failed)
      return false;
    if (drop < entry->drops.first)
      continue;
    sl_accumulator_add_drop(course->accumulator, tallies);
    course->complete = sl_accumulator_drops(course->accumulator) == course->share ||
                       sl_stop_reached(course->point, course->accumulator);
    if (course->complete)
      entry->drops.end = drop + 1;
  }
  if (entry->reused) {
    ledger->reused_drops += entry->drops.end - entry->drops.first;
    ledger->reused_slots += (entry->drops.end - entry->drops.first) * drop_slots(course);
  }
  course->settled = course->complete || entry->cut_short;
  return true;
}

static bool judge(SlCourse *course, GError **error) {
  while (!course->settled && course->waiting.length > 0) {
    SlEntry *entry = g_queue_peek_head(&course->waiting);
    if (entry->running)
      break;
    if (!judge_entry(course, entry)) {
      g_assert(entry->reused);
      return sl_records_damaged(course->ledger->journal->records, error);
    }
    g_queue_push_tail(&course->judged, g_queue_pop_head(&course->waiting));
  }
  return true;
}

bool sl_course_can_reuse(const SlCourse *course) {
  return !course->settled && course->ahead.first < course->ahead.end && course->stored.count > 0 &&
         course->stored.at->drops.first <= course->ahead.first;
}

bool sl_course_reuse(SlCourse *course, GError **error) {
  SlBatch *batch = sl_journal_get_batch(course->ledger->journal, course->stored.at, error);
  if (!batch)
    return false;
  SlEntry *entry = add_entry(course, batch, MIN(batch->drops.end, course->ahead.end));
  entry->reused = true;
  hold(course, entry, g_bytes_get_size(batch->tallies));
  return judge(course, error);
}

uint32_t sl_course_open_drops(const SlCourse *course) {
  if (course->settled || sl_course_can_reuse(course))
    return 0;
  const uint32_t end = MIN(course->ahead.end, course->stored.count ? course->stored.at->drops.first : UINT32_MAX);
  return end > course->ahead.first ? end - course->ahead.first : 0;
}

uint32_t sl_course_sure_drops(const SlCourse *course) {
  const uint32_t open = sl_course_open_drops(course);
  if (open == 0)
    return 0;
  /* Errors come in bursts, so go only half way to where the rule is expected to end it, and at most double. */
  const uint64_t judged = sl_accumulator_drops(course->accumulator);
  const uint64_t step = MIN((sl_stop_expected_drops(course->point, course->accumulator) - judged) / 2, judged);
  const uint64_t horizon = MAX(judged + MAX(step, 1), sl_stop_least_drops(course->point));
  return horizon > course->ahead.first ? (uint32_t)MIN(horizon - course->ahead.first, open) : 0;
}

SlJob sl_course_start_job(SlCourse *course, uint32_t drops) {
  const SlJob job = {course->index, {course->ahead.first, course->ahead.first + drops}, wants_series(course)};
  add_entry(course, sl_batch_new(job.drops, job.series), job.drops.end)->running = true;
  course->running++;
  return job;
}

static SlEntry *entry_of(const SlCourse *course, const SlJob *job) {
  const GList *link = course->waiting.tail;
  while (((const SlEntry *)link->data)->drops.first != job->drops.first)
    link = link->prev;
  return link->data;
}

bool sl_course_add_chunk(SlCourse *course, const SlJob *job, GBytes *rows, GError **error) {
  SlEntry *entry = entry_of(course, job);
  SlChunk chunk = {0};
  if (!course->ledger->journal) {
    chunk.rows = g_bytes_ref(rows);
    hold(course, entry, g_bytes_get_size(rows));
  } else if (!sl_journal_put_chunk(course->ledger->journal, rows, &chunk, error)) {
    return false;
  }
  g_array_append_val(entry->batch->chunks, chunk);
  return true;
}

static bool store(SlCourse *course, const SlBatch *batch, GError **error) {
  SlJournal *journal = course->ledger->journal;
  if (!journal)
    return true;
  g_autofree char *identity = g_steal_pointer(&course->identity);
  return (!identity || sl_journal_put_point(journal, identity, error)) &&
         sl_journal_put_batch(journal, course->key, batch, error);
}

bool sl_course_finish_job(SlCourse *course, const SlJob *job, const SlEffort *effort, GBytes *tallies, GError **error) {
  SlEntry *entry = entry_of(course, job);
  course->running--;
  entry->running = false;
  entry->drops.end = entry->batch->drops.end = job->drops.first + effort->drops;
  entry->cut_short = entry->drops.end < job->drops.end;
  entry->batch->tallies = g_bytes_ref(tallies);
  hold(course, entry, g_bytes_get_size(tallies));
  if (effort->drops > 0) {
    course->drop_s = MAX(effort->seconds / effort->drops, 1e-6);
    if (!store(course, entry->batch, error))
      return false;
  }
  return judge(course, error);
}

double sl_course_expected_slots(const SlCourse *course) {
  const uint32_t drops = course->settled
                             ? sl_accumulator_drops(course->accumulator)
                             : MIN(course->share, sl_stop_expected_drops(course->point, course->accumulator));
  return (double)drops * (double)drop_slots(course);
}
