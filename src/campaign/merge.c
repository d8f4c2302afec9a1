#include "campaign/merge.h"

#include "base/error.h"
#include "campaign/difference.h"
#include "campaign/folder.h"

enum { MAX_NAMED_SHARDS = 20 };

typedef struct {
  const char *folder;
  SlShard shard;
  uint32_t revision;
  bool finished;
  char *yaml; /* interned in the survey's `texts`, so equal scenarios have equal pointers */
} Member;

typedef struct {
  GArray *members;
  GStringChunk *texts;
  GString *faults;
} Survey;

static bool add_member(Survey *survey, const char *folder, GError **error) {
  g_autoptr(SlJournal) journal = sl_folder_read_journal(folder, error);
  g_autofree char *damage = journal ? sl_journal_damage(journal) : NULL;
  if (damage)
    return sl_refuse(error, "%s\nRun that shard again to make up for the loss, and then merge.", damage);
  SlScenario *scenario = journal ? sl_folder_read_scenario(folder, false, error) : NULL;
  if (!scenario)
    return false;
  g_autofree char *yaml = sl_scenario_to_yaml(scenario);
  sl_scenario_free(scenario);
  if (journal->shard.index >= journal->shard.count || journal->shard.count > SL_MAX_SHARDS)
    return sl_records_damaged(journal->records, error);
  const Member member = {folder, journal->shard, journal->revision, journal->finished,
                         g_string_chunk_insert_const(survey->texts, yaml)};
  g_array_append_val(survey->members, member);
  return true;
}

static bool belong_together(const Member *one, const Member *other) {
  return one->revision == other->revision && one->yaml == other->yaml && one->shard.count == other->shard.count;
}

/* One of the majority, if there is one (Boyer and Moore's vote), so that the odd folder gets the blame. */
static const Member *find_typical(const GArray *members) {
  const Member *leader = &g_array_index(members, Member, 0);
  for (guint i = 1, lead = 1; i < members->len; i++) {
    const Member *member = &g_array_index(members, Member, i);
    if (lead == 0)
      leader = member;
    lead = belong_together(leader, member) ? lead + 1 : lead - 1;
  }
  return leader;
}

static void judge_member(const Member *member, const Member *typical, const char **holders, GString *faults) {
  const SlShard shard = member->shard;
  if (member->revision != typical->revision) {
    g_string_append_printf(faults,
                           "\n%s is of model revision %u, but %s is of revision %u, and revisions are never mixed. Run "
                           "the shards of one again with the other's release and --force.",
                           member->folder, member->revision, typical->folder, typical->revision);
  } else if (member->yaml != typical->yaml) {
    g_autofree char *difference = sl_difference_of_texts(member->yaml, member->folder, typical->yaml, typical->folder);
    g_string_append_printf(faults, "\n%s is a foreign shard, of a different scenario:\n%s", member->folder, difference);
  } else if (shard.count != typical->shard.count) {
    g_string_append_printf(faults, "\n%s is a foreign shard: it is %u/%u, but %s is one of %u", member->folder,
                           shard.index + 1, shard.count, typical->folder, typical->shard.count);
  } else if (holders[shard.index]) {
    g_string_append_printf(faults, "\nshard %u/%u is repeated, in %s and in %s", shard.index + 1, shard.count,
                           holders[shard.index], member->folder);
  } else {
    holders[shard.index] = member->folder;
    if (!member->finished)
      g_string_append_printf(faults, "\nshard %u/%u in %s is unfinished; run it again to complete it", shard.index + 1,
                             shard.count, member->folder);
  }
}

static const Member *judge_members(const Survey *survey) {
  const Member *typical = find_typical(survey->members);
  const uint32_t count = typical->shard.count;
  const char **holders = g_new0(const char *, count);
  for (guint i = 0; i < survey->members->len; i++)
    judge_member(&g_array_index(survey->members, Member, i), typical, holders, survey->faults);
  uint32_t missing = 0;
  for (uint32_t index = 0; index < count; index++) {
    if (!holders[index] && missing++ < MAX_NAMED_SHARDS)
      g_string_append_printf(survey->faults, "\nshard %u/%u is missing", index + 1, count);
  }
  g_free(holders);
  if (missing > MAX_NAMED_SHARDS)
    g_string_append_printf(survey->faults, "\nand %u more are missing", missing - MAX_NAMED_SHARDS);
  return typical;
}

SlScenario *sl_merge_check(const char *const *folders, uint32_t *revision, GError **error) {
  g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(Member));
  g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
  g_autoptr(GString) faults = g_string_new(NULL);
  Survey survey = {members, texts, faults};
  for (; *folders; folders++) {
    if (!add_member(&survey, *folders, error))
      return NULL;
  }
  const Member *typical = judge_members(&survey);
  *revision = typical->revision;
  if (faults->len == 0)
    return sl_folder_read_scenario(typical->folder, false, error);
  sl_refuse(error, "these folders cannot be merged:%s", faults->str);
  return NULL;
}

static bool is_covered(const SlExtent *extent, const SlJournal *journal) {
  const SlExtents stored = sl_journal_find(journal, extent->key);
  for (size_t i = 0; i < stored.count && stored.at[i].drops.first <= extent->drops.first; i++) {
    if (stored.at[i].drops.end >= extent->drops.end && (stored.at[i].series || !extent->series))
      return true;
  }
  return false;
}

static bool copy_batch(const SlJournal *from, const SlExtent *extent, SlJournal *to, GError **error) {
  g_autoptr(SlBatch) batch = sl_journal_get_batch(from, extent, error);
  if (!batch)
    return false;
  for (guint i = 0; i < batch->chunks->len; i++) {
    SlChunk *chunk = &g_array_index(batch->chunks, SlChunk, i);
    g_autoptr(GBytes) rows = sl_journal_get_chunk(from, chunk, error);
    if (!rows || !sl_journal_put_chunk(to, rows, chunk, error))
      return false;
  }
  return sl_journal_put_batch(to, extent->key, batch, error);
}

static bool copy_journal(const SlJournal *from, SlJournal *to, GError **error) {
  for (guint i = 0; i < from->builds->len; i++)
    sl_journal_add_build(to, from->builds->pdata[i]);
  for (guint i = 0; i < from->points->len; i++) {
    const SlStoredPoint *point = &g_array_index(from->points, SlStoredPoint, i);
    if (sl_journal_find(to, point->key).count > 0)
      continue;
    g_autofree char *identity = sl_journal_get_point(from, point, error);
    if (!identity || !sl_journal_put_point(to, identity, error))
      return false;
  }
  for (guint i = 0; i < from->extents->len; i++) {
    const SlExtent *extent = &g_array_index(from->extents, SlExtent, i);
    if (!is_covered(extent, to) && !copy_batch(from, extent, to, error))
      return false;
  }
  return true;
}

bool sl_merge_pool(const char *const *folders, SlJournal *journal, GError **error) {
  for (; *folders; folders++) {
    g_autoptr(SlJournal) shard = sl_folder_read_journal(*folders, error);
    if (!shard || !copy_journal(shard, journal, error))
      return false;
  }
  return sl_journal_load(journal, error);
}
