#include "campaign/point_run.h"

#include "campaign/stop.h"
#include "sim/derived.h"

/* Rough costs in memory beside the tallies, for bounding the work that waits to be delivered. */
enum { POINT_BYTES = 16384, ENTRY_BYTES = 256 };

static size_t run_bytes(const SlPointRun *run) {
  return POINT_BYTES + run->point->settings.user_count * sizeof(SlTally);
}

static bool wants_series(const SlPointRun *run) {
  return run->context->series && run->point->timeseries;
}

static SlDrops share_from(const SlPointRun *run, uint32_t drop) {
  return sl_shard_drops(run->context->shard, run->index, run->point, drop);
}

static void move_to(SlPointRun *run, uint32_t drop) {
  run->ahead = share_from(run, drop);
  for (SlExtents *stored = &run->stored; stored->count > 0; stored->at++, stored->count--) {
    if (stored->at->drops.end > run->ahead.first && (stored->at->series || !wants_series(run)))
      break;
  }
}

SlPointRun *sl_point_run_new(SlRunContext *context, size_t index) {
  SlPointRun *run = g_new(SlPointRun, 1);
  *run = (SlPointRun){.context = context, .index = index, .point = sl_point_new(context->scenario, index)};
  run->accumulator = sl_accumulator_new(&run->point->settings);
  for (SlDrops turn = share_from(run, 0); turn.first < turn.end; turn = share_from(run, turn.end))
    run->share += turn.end - turn.first;
  run->settled = run->complete = run->share == 0;
  if (context->journal && !run->settled) {
    run->identity = sl_point_identity(run->point);
    run->key = sl_journal_key(run->identity);
    run->stored = sl_journal_find(context->journal, run->key);
    if (run->stored.count > 0)
      g_clear_pointer(&run->identity, g_free);
  }
  move_to(run, 0);
  context->held_bytes += run_bytes(run);
  return run;
}

void sl_point_run_free(SlPointRun *run) {
  while (run->waiting.length > 0)
    sl_entry_free(run->context, g_queue_pop_head(&run->waiting));
  while (run->judged.length > 0)
    sl_entry_free(run->context, g_queue_pop_head(&run->judged));
  run->context->held_bytes -= run_bytes(run);
  sl_accumulator_free(run->accumulator);
  sl_point_free(run->point);
  g_free(run->identity);
  g_free(run);
}

static void hold(SlPointRun *run, SlEntry *entry, size_t bytes) {
  entry->bytes += bytes;
  run->context->held_bytes += bytes;
}

static SlEntry *add_entry(SlPointRun *run, SlBatch *batch, uint32_t end) {
  SlEntry *entry = g_new(SlEntry, 1);
  *entry = (SlEntry){.batch = batch, .drops = {run->ahead.first, end}};
  g_queue_push_tail(&run->waiting, entry);
  run->context->held_batches++;
  hold(run, entry, ENTRY_BYTES);
  move_to(run, end);
  return entry;
}

void sl_entry_free(SlRunContext *context, SlEntry *entry) {
  context->held_bytes -= entry->bytes;
  context->held_batches--;
  sl_batch_free(entry->batch);
  g_free(entry);
}

static bool judge_entry(SlPointRun *run, SlEntry *entry) {
  SlRunContext *context = run->context;
  const uint32_t users = run->point->settings.user_count;
  SlTally *tallies = sl_buffer_reserve(&context->tallies, users * sizeof(SlTally));
  SlCursor cursor = sl_cursor(entry->batch->tallies);
  for (uint32_t drop = entry->batch->drops.first; drop < entry->drops.end; drop++) {
    sl_get_drop(&cursor, tallies, users);
    if (cursor.failed)
      return false;
    if (drop < entry->drops.first)
      continue;
    sl_accumulator_add_drop(run->accumulator, tallies);
    run->complete =
        sl_accumulator_drops(run->accumulator) == run->share || sl_stop_reached(run->point, run->accumulator);
    if (run->complete)
      entry->drops.end = drop + 1;
  }
  if (entry->reused) {
    context->reused_drops += entry->of_this_run ? 0 : entry->drops.end - entry->drops.first;
    context->reused_slots += (entry->drops.end - entry->drops.first) * sl_drop_slots(&run->point->settings);
  }
  run->settled = run->complete || entry->cut_short;
  return true;
}

static bool judge(SlPointRun *run, GError **error) {
  while (!run->settled && run->waiting.length > 0) {
    SlEntry *entry = g_queue_peek_head(&run->waiting);
    if (entry->running)
      break;
    if (!judge_entry(run, entry)) {
      g_assert(entry->reused);
      return sl_records_damaged(run->context->journal->records, error);
    }
    g_queue_push_tail(&run->judged, g_queue_pop_head(&run->waiting));
  }
  return true;
}

bool sl_point_run_can_reuse(const SlPointRun *run) {
  return !run->settled && run->ahead.first < run->ahead.end && run->stored.count > 0 &&
         run->stored.at->drops.first <= run->ahead.first;
}

bool sl_point_run_reuse(SlPointRun *run, GError **error) {
  SlBatch *batch = sl_journal_get_batch(run->context->journal, run->stored.at, error);
  if (!batch)
    return false;
  const bool of_this_run = run->stored.at->of_this_run;
  SlEntry *entry = add_entry(run, batch, MIN(batch->drops.end, run->ahead.end));
  entry->reused = true;
  entry->of_this_run = of_this_run;
  hold(run, entry, g_bytes_get_size(batch->tallies));
  return judge(run, error);
}

uint32_t sl_point_run_open_drops(const SlPointRun *run) {
  if (run->settled || sl_point_run_can_reuse(run))
    return 0;
  const uint32_t end = MIN(run->ahead.end, run->stored.count ? run->stored.at->drops.first : UINT32_MAX);
  return end > run->ahead.first ? end - run->ahead.first : 0;
}

uint32_t sl_point_run_sure_drops(const SlPointRun *run) {
  const uint32_t open = sl_point_run_open_drops(run);
  if (open == 0)
    return 0;
  /* Errors come in bursts, so go only half way to where the rule is expected to end it, and at most double. */
  const uint64_t judged = sl_accumulator_drops(run->accumulator);
  const uint64_t step = MIN((sl_stop_expected_drops(run->point, run->accumulator) - judged) / 2, judged);
  const uint64_t horizon = MAX(judged + MAX(step, 1), sl_stop_least_drops(run->point));
  return horizon > run->ahead.first ? (uint32_t)MIN(horizon - run->ahead.first, open) : 0;
}

SlJob sl_point_run_start_job(SlPointRun *run, uint32_t drops) {
  const SlJob job = {run->index, {run->ahead.first, run->ahead.first + drops}, wants_series(run), run->point->pick};
  add_entry(run, sl_batch_new(job.drops, job.series), job.drops.end)->running = true;
  run->running++;
  return job;
}

static SlEntry *entry_of(const SlPointRun *run, const SlJob *job) {
  const GList *link = run->waiting.tail;
  while (((const SlEntry *)link->data)->drops.first != job->drops.first)
    link = link->prev;
  return link->data;
}

bool sl_point_run_add_chunk(SlPointRun *run, const SlJob *job, GBytes *rows, GError **error) {
  SlEntry *entry = entry_of(run, job);
  SlChunk chunk = {0};
  if (!run->context->journal) {
    chunk.rows = g_bytes_ref(rows);
    hold(run, entry, g_bytes_get_size(rows));
  } else if (!sl_journal_put_chunk(run->context->journal, rows, &chunk, error)) {
    return false;
  }
  g_array_append_val(entry->batch->chunks, chunk);
  return true;
}

static bool store(SlPointRun *run, const SlBatch *batch, GError **error) {
  SlJournal *journal = run->context->journal;
  if (!journal)
    return true;
  g_autofree char *identity = g_steal_pointer(&run->identity);
  return (!identity || sl_journal_put_point(journal, identity, error)) &&
         sl_journal_put_batch(journal, run->key, batch, error);
}

bool sl_point_run_finish_job(SlPointRun *run, const SlJob *job, const SlEffort *effort, GBytes *tallies,
                             GError **error) {
  SlEntry *entry = entry_of(run, job);
  run->running--;
  entry->running = false;
  entry->drops.end = entry->batch->drops.end = job->drops.first + effort->drops;
  entry->cut_short = entry->drops.end < job->drops.end;
  entry->batch->tallies = g_bytes_ref(tallies);
  hold(run, entry, g_bytes_get_size(tallies));
  if (effort->drops > 0) {
    run->drop_s = MAX(effort->seconds / effort->drops, 1e-6);
    if (!store(run, entry->batch, error))
      return false;
  }
  return judge(run, error);
}

double sl_point_run_expected_slots(const SlPointRun *run) {
  const uint32_t drops = run->settled ? sl_accumulator_drops(run->accumulator)
                                      : MIN(run->share, sl_stop_expected_drops(run->point, run->accumulator));
  return (double)drops * (double)sl_drop_slots(&run->point->settings);
}
