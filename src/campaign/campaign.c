#include "campaign/campaign.h"

#include <glib/gstdio.h>

#include "base/revision.h"
#include "campaign/pass.h"
#include "campaign/search.h"
#include "campaign/stop.h"

typedef struct {
  SlCampaign campaign;
  bool series;
  SlSearch *search;
  GArray *picks; /* of this pass */
  guint learnt;
  uint64_t earlier_slots; /* simulated in the passes before */
  bool interrupted;
} Searching;

static bool watch(void *context, const SlProgress *of_pass) {
  Searching *searching = context;
  SlProgress progress = *of_pass;
  progress.simulated_slots += searching->earlier_slots;
  progress.searching = true;
  const SlCampaign *campaign = &searching->campaign;
  searching->interrupted |= campaign->watch && !campaign->watch(campaign->watch_context, &progress);
  return !searching->interrupted;
}

static bool learn(void *context, const SlPoint *point, const SlAccumulator *accumulator, GError **error G_GNUC_UNUSED) {
  Searching *searching = context;
  if (sl_stop_reached(point, accumulator) || sl_accumulator_drops(accumulator) == sl_stop_most_drops(point)) {
    searching->search->learn(searching->search, point->pick, accumulator);
    searching->learnt++;
  }
  return true;
}

static bool run_picks(const Searching *searching, SlCampaign pass, SlProgress *outcome, GError **error) {
  g_autoptr(SlScenario) picked = sl_scenario_pick(pass.scenario, searching->picks);
  pass.scenario = picked;
  pass.shard = (SlShard){0};
  const bool ran = sl_pass_run(&pass, searching->series, outcome, error);
  sl_journal_refresh(pass.journal);
  return ran;
}

/* Sets `over` unless it was interrupted, or lacks drops that it may not simulate. */
static bool run_search(Searching *searching, bool *over, GError **error) {
  SlCampaign pass = searching->campaign;
  pass.sink = (SlSink){.end_point = learn, .context = searching};
  pass.watch = watch;
  pass.watch_context = searching;
  do {
    searching->search->propose(searching->search, g_array_set_size(searching->picks, 0));
    searching->learnt = 0;
    *over = searching->picks->len == 0;
    SlProgress outcome = {0};
    if (!*over && !run_picks(searching, pass, &outcome, error))
      return false;
    searching->earlier_slots += outcome.simulated_slots;
  } while (!*over && !searching->interrupted && searching->learnt == searching->picks->len);
  return true;
}

/* The results are then read from the journal, in their order. */
static bool search_and_deliver(Searching *searching, SlProgress *outcome, GError **error) {
  bool over = false;
  if (!run_search(searching, &over, error))
    return false;
  SlCampaign delivery = searching->campaign;
  delivery.journal_only = true;
  delivery.remote = (SlRemote){0};
  delivery.watch = NULL;
  searching->search->conclude(searching->search, g_array_set_size(searching->picks, 0));
  if (!run_picks(searching, delivery, outcome, error))
    return false;
  outcome->simulated_slots = searching->earlier_slots;
  outcome->searching = !over;
  outcome->points = MAX(outcome->points, outcome->points_done + !over);
  return true;
}

static bool search_in_scratch_journal(Searching *searching, SlProgress *outcome, GError **error) {
  g_autofree char *folder = g_dir_make_tmp("shapelink-XXXXXX", error);
  if (!folder)
    return false;
  SlJournal *journal = searching->campaign.journal = sl_journal_open(folder, true, error);
  const bool ran =
      journal && sl_journal_clear(journal, SL_MODEL_REVISION, error) && search_and_deliver(searching, outcome, error);
  g_clear_pointer(&journal, sl_journal_close);
  g_autofree char *path = g_build_filename(folder, SL_JOURNAL_FILE, NULL);
  g_remove(path);
  g_rmdir(folder);
  return ran;
}

bool sl_campaign_run(const SlCampaign *campaign, SlProgress *outcome, GError **error) {
  SlProgress unasked;
  outcome = outcome ? outcome : &unasked;
  const bool series = campaign->journal || campaign->sink.transmission;
  SlSearch *search = sl_snr_search_new(campaign->scenario, campaign->shard);
  search = search ? search : sl_gain_search_new(campaign->scenario, campaign->shard);
  if (!search)
    return sl_pass_run(campaign, series, outcome, error);
  g_autoptr(GArray) picks = g_array_new(FALSE, FALSE, sizeof(SlPick));
  Searching searching = {*campaign, series, search, .picks = picks};
  const bool ran = (campaign->journal ? search_and_deliver : search_in_scratch_journal)(&searching, outcome, error);
  search->free(search);
  return ran;
}
