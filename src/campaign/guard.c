#include "campaign/guard.h"

#include "base/error.h"
#include "campaign/campaign.h"
#include "campaign/difference.h"
#include "campaign/waterfall_search.h"

static char *describe_shard(SlShard shard) {
  return shard.count > 1 ? g_strdup_printf("shard %u/%u", shard.index + 1, shard.count) : g_strdup("a whole run");
}

static bool check_shard(const SlClaim *claim, const SlJournal *journal, GError **error) {
  g_autofree char *there = describe_shard(journal->shard);
  g_autofree char *here = describe_shard(claim->shard);
  if (journal->shard.count == 0 || g_str_equal(there, here))
    return true;
  return sl_refuse(error, "%s holds %s, and this is %s.\n" SL_OTHER_FOLDER_ADVICE, claim->folder, there, here);
}

static bool has_every_drop(const SlClaim *claim, SlJournal *journal) {
  const SlCampaign rehearsal = {
      .scenario = claim->scenario, .threads = 1, .shard = claim->shard, .journal = journal, .journal_only = true};
  SlProgress outcome;
  return sl_campaign_run(&rehearsal, &outcome, NULL) && outcome.points_done == outcome.points;
}

static bool check_revision(const SlClaim *claim, SlJournal *journal, GError **error) {
  if (journal->revision == 0)
    return sl_refuse(error, "%s no longer says which model revision made its drops.\n" SL_OTHER_FOLDER_ADVICE,
                     journal->records->path);
  if (journal->revision == claim->revision || (!claim->merges && has_every_drop(claim, journal)))
    return true;
  return sl_refuse(error,
                   "%s holds drops of model revision %u, and this would add drops of revision %u. Revisions give "
                   "different results, so they are never mixed.\n" SL_OTHER_FOLDER_ADVICE
                   " Only the release that began the folder can add to it.",
                   claim->folder, journal->revision, claim->revision);
}

static void remove_key(GHashTable *keys, SlPoint *point) {
  g_autofree char *identity = sl_point_identity(point);
  sl_point_free(point);
  const uint64_t key = sl_journal_key(identity);
  g_hash_table_remove(keys, &key);
}

/* The keys of the journal's points that the scenario lacks. A point shows in its own record and in those of its drops,
 * and damage may have taken either. */
static GHashTable *find_foreign_keys(const SlJournal *journal, const SlScenario *scenario) {
  GHashTable *keys = g_hash_table_new(g_int64_hash, g_int64_equal);
  for (guint i = 0; i < journal->points->len; i++)
    g_hash_table_add(keys, &g_array_index(journal->points, SlStoredPoint, i).key);
  for (guint i = 0; i < journal->extents->len; i++)
    g_hash_table_add(keys, &g_array_index(journal->extents, SlExtent, i).key);
  for (size_t index = 0; index < sl_scenario_point_count(scenario) && g_hash_table_size(keys) > 0; index++) {
    remove_key(keys, sl_point_new(scenario, index));
    if (!sl_scenario_searches_snr(scenario))
      continue;
    /* A search may have gone to any SNR, and with other drops it goes to others. */
    for (int tick = SL_LOWEST_TICK; tick <= SL_HIGHEST_TICK && g_hash_table_size(keys) > 0; tick++)
      remove_key(keys, sl_point_of_pick(scenario, (SlPick){index, (double)tick / SL_TICKS_PER_DB, 0}));
  }
  return keys;
}

static bool check_points(const SlClaim *claim, const SlJournal *journal, GError **error) {
  g_autoptr(GHashTable) foreign = find_foreign_keys(journal, claim->scenario);
  if (g_hash_table_size(foreign) == 0)
    return true;
  /* The journal's order depends on the threads, and the message should not. */
  const SlStoredPoint *example = NULL;
  for (guint i = 0; i < journal->points->len; i++) {
    const SlStoredPoint *stored = &g_array_index(journal->points, SlStoredPoint, i);
    if (g_hash_table_contains(foreign, &stored->key) && stored->offset > 0 && (!example || stored->key < example->key))
      example = stored;
  }
  g_autofree char *identity = example ? sl_journal_get_point(journal, example, NULL) : NULL;
  g_autofree char *difference = identity ? sl_difference_from_points(identity, claim->scenario)
                                         : g_strdup("  its settings were in a damaged part of the journal\n");
  return sl_refuse(error, "%s holds the results of a different scenario:\n%s" SL_OTHER_FOLDER_ADVICE, claim->folder,
                   difference);
}

bool sl_guard_check(const SlClaim *claim, SlJournal *journal, GError **error) {
  if (check_shard(claim, journal, error) && check_revision(claim, journal, error) &&
      check_points(claim, journal, error))
    return true;
  g_autofree char *damage = sl_journal_damage(journal);
  if (damage)
    g_prefix_error(error, "%s\n", damage);
  return false;
}
