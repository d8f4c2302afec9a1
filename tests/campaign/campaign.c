/* A campaign is compared with the plain loop over points and drops that it stands for. */
#include "campaign/campaign.h"

#include <string.h>

#include "base/error.h"
#include "support/program.h"
#include "support/scenario.h"
#include "support/test.h"

#define LINK                                                                                                           \
  "carrier: {prbs: 2}\nantennas: {tx: 1, rx: 1}\nchannel: {model: rayleigh}\nmcs: {table: nr1, index: 10}\n"           \
  "harq: {max_transmissions: 1}\n"

static const char sweep[] = LINK "drops: 25\nslots: 3\nsweep: {channel.snr_db: [0, 10, 20], users: [1, 3]}\n";
static const char stopped[] = LINK "drops: 4\nslots: 1\nstop: {block_errors: 25, relative_error: 0.3, max_drops: 600}\n"
                                   "sweep: {channel.snr_db: [-20, 5, 12, 60]}\n";

/* Everything that a sink is told, as text. */
typedef struct {
  GString *text;
  uint64_t slots;
  uint32_t drops, fail_at_drop;
  bool on_another_thread;
  GThread *thread;
} Log;

static Log *log_new(void) {
  Log *log = g_rc_box_new(Log);
  *log = (Log){.text = g_string_new(NULL), .thread = g_thread_self()};
  return log;
}

static void log_free(Log *log) {
  g_string_free(log->text, TRUE);
  g_rc_box_release(log);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Log, log_free)

static void note_transmission(void *context, const SlTransmission *row) {
  Log *log = context;
  g_string_append_printf(log->text, "%u %u %a %u %u %a %u %u %u %u %u %u %u %d %u %a %u %a\n", row->drop, row->slot,
                         row->time_ms, row->user, row->mcs, row->nu, row->layers, row->prbs, row->harq_process,
                         row->transmission, row->tb_bits, row->codeblocks, row->codeblock_errors, row->ack,
                         row->delivered_bits, row->olla_offset_db, row->csi_age_slots, row->sinr_db[row->layers - 1]);
}

static bool on_transmission(void *context, G_GNUC_UNUSED const SlPoint *point, const SlTransmission *row,
                            G_GNUC_UNUSED GError **error) {
  note_transmission(context, row);
  return true;
}

static bool on_drop(void *context, const SlPoint *point, uint32_t drop, const SlTally *tallies, GError **error) {
  Log *log = context;
  log->on_another_thread |= g_thread_self() != log->thread;
  log->slots += point->settings.slots;
  g_string_append_printf(log->text, "drop %u:", drop);
  for (uint32_t user = 0; user < point->settings.user_count; user++) {
    for (size_t count = 0; count < SL_COUNT_END; count++) {
      if (tallies[user].count[count] != 0)
        g_string_append_printf(log->text, " %u/%zu=%a", user, count, tallies[user].count[count]);
    }
  }
  if (++log->drops != log->fail_at_drop)
    return true;
  g_set_error_literal(error, SL_ERROR, SL_ERROR_FAILURE, "the sink is full");
  return false;
}

static bool on_point(void *context, G_GNUC_UNUSED const SlPoint *point, const SlAccumulator *accumulator,
                     G_GNUC_UNUSED GError **error) {
  g_string_append_printf(((Log *)context)->text, "end of %u drops with %g errors\n", sl_accumulator_drops(accumulator),
                         sl_accumulator_block_errors(accumulator));
  return true;
}

static bool has_enough(const SlPoint *point, const SlAccumulator *sum) {
  const uint32_t drops = sl_accumulator_drops(sum);
  if (!point->stop.max_drops || drops < point->drops)
    return drops == point->drops;
  return drops == point->stop.max_drops || sl_accumulator_block_errors(sum) >= point->stop.block_errors ||
         sl_accumulator_relative_error(sum) <= point->stop.relative_error;
}

static Log *run_plainly(const SlScenario *scenario) {
  Log *log = log_new();
  for (size_t index = 0; index < sl_scenario_point_count(scenario); index++) {
    SlPoint *point = sl_point_new(scenario, index);
    SlAccumulator *sum = sl_accumulator_new(&point->settings);
    SlTally *tallies = g_new(SlTally, point->settings.user_count);
    const SlObserver observer = {.transmission = point->timeseries ? note_transmission : NULL, .context = log};
    for (uint32_t drop = 0; !has_enough(point, sum); drop++) {
      SlSim *sim = sl_sim_new(&point->settings); /* a fresh one, so that nothing can carry over */
      sl_sim_run_drop(sim, drop, &observer, tallies);
      sl_sim_free(sim);
      sl_accumulator_add_drop(sum, tallies);
      on_drop(log, point, drop, tallies, NULL);
    }
    on_point(log, point, sum, NULL);
    g_free(tallies);
    sl_accumulator_free(sum);
    sl_point_free(point);
  }
  return log;
}

static SlScenario *parse(const char *text, const char *override) {
  g_autoptr(GError) error = NULL;
  SlScenario *scenario = test_scenario(text, "test", (const char *[]){override, NULL}, &error);
  g_assert_no_error(error);
  return scenario;
}

static SlSink sink_of(Log *log) {
  return (SlSink){on_transmission, on_drop, on_point, log};
}

/* `folder` holds the journal, or is NULL. */
static SlProgress run(SlCampaign campaign, const char *folder) {
  g_autoptr(SlJournal) journal = folder ? sl_journal_open(folder, true, NULL) : NULL;
  CHECK(!folder || (sl_journal_load(journal, NULL) && sl_journal_begin(journal, campaign.shard, NULL)));
  campaign.journal = journal;
  SlProgress outcome;
  CHECK(sl_campaign_run(&campaign, &outcome, NULL));
  return outcome;
}

static SlProgress run_and_compare(const SlScenario *scenario, uint32_t threads, const char *folder, const Log *plain) {
  g_autoptr(Log) log = log_new();
  const SlProgress outcome = run((SlCampaign){.scenario = scenario, .threads = threads, .sink = sink_of(log)}, folder);
  CHECK(g_string_equal(log->text, plain->text) && !log->on_another_thread);
  CHECK_EQUAL(outcome.points_done, sl_scenario_point_count(scenario));
  return outcome;
}

TEST(any_number_of_threads_gives_the_plain_loop) {
  g_autoptr(SlScenario) scenario = parse(sweep, NULL);
  g_autoptr(Log) plain = run_plainly(scenario);
  CHECK_EQUAL(plain->drops, 6 * 25);
  for (uint32_t threads = 1; threads <= 16; threads *= 4)
    CHECK_EQUAL(run_and_compare(scenario, threads, NULL, plain).simulated_slots, plain->slots);
}

TEST(stop_rules_are_judged_in_drop_order) {
  g_autoptr(SlScenario) scenario = parse(stopped, NULL);
  g_autoptr(Log) plain = run_plainly(scenario);
  CHECK_CONTAINS(plain->text->str, "drops with 25 errors");
  CHECK_CONTAINS(plain->text->str, "end of 600 drops with 0 errors");
  CHECK_BETWEEN(run_and_compare(scenario, 1, NULL, plain).simulated_slots, plain->slots, 1.05 * plain->slots);
  run_and_compare(scenario, 2, NULL, plain);
  g_autoptr(TestFolder) folder = test_folder_new();
  run_and_compare(scenario, 9, folder, plain);
  CHECK_EQUAL(run_and_compare(scenario, 3, folder, plain).simulated_slots, 0);
}

TEST(a_long_time_series_comes_back_whole) {
  g_autoptr(SlScenario) scenario = parse(LINK "drops: 2\nslots: 2500\n", NULL);
  g_autoptr(Log) plain = run_plainly(scenario);
  g_autoptr(TestFolder) folder = test_folder_new();
  run_and_compare(scenario, 2, NULL, plain);
  run_and_compare(scenario, 2, folder, plain);
}

TEST(a_journal_supplies_exactly_the_drops_that_it_has) {
  const struct {
    const char *override;
    uint32_t simulated_drops;
  } steps[] = {
      {"output.timeseries=false", 25}, {"drops=10", 10}, {"drops=25", 15}, {"drops=7", 0}, {"drops=40", 15},
      {"output.timeseries=false", 0},
  };
  g_autoptr(TestFolder) folder = test_folder_new();
  for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
    g_autoptr(SlScenario) scenario = parse(sweep, steps[i].override);
    g_autoptr(Log) plain = run_plainly(scenario);
    CHECK_EQUAL(run_and_compare(scenario, 1 + i % 3, folder, plain).simulated_slots, steps[i].simulated_drops * 6 * 3);
  }
}

TEST(the_gaps_that_a_shard_leaves_are_filled) {
  g_autoptr(SlScenario) scenario = parse(LINK "drops: 400\nslots: 1\n", NULL);
  g_autoptr(Log) plain = run_plainly(scenario);
  g_autoptr(TestFolder) folder = test_folder_new();
  const uint64_t third = run((SlCampaign){.scenario = scenario, .shard = {1, 3}}, folder).simulated_slots;
  const uint64_t half = run((SlCampaign){.scenario = scenario, .shard = {0, 2}}, folder).simulated_slots;
  CHECK_NEAR(third, 133, 5);
  CHECK_EQUAL(run_and_compare(scenario, 3, folder, plain).simulated_slots, 400 - third - half);
}

static bool until_some_drops(void *log, G_GNUC_UNUSED const SlProgress *progress) {
  return ((const Log *)log)->drops < 30;
}

TEST(an_interruption_delivers_what_finished_and_loses_none_of_it) {
  g_autoptr(SlScenario) endless = parse(LINK "drops: 100000000\nslots: 1\n", NULL);
  g_autoptr(TestFolder) folder = test_folder_new();
  g_autoptr(Log) log = log_new();
  const SlCampaign campaign = {endless, 3, .sink = sink_of(log), .watch = until_some_drops, .watch_context = log};
  CHECK_EQUAL(run(campaign, folder).points_done, 0);

  g_autofree char *drops = g_strdup_printf("drops=%u", log->drops);
  g_autoptr(SlScenario) finished = parse(LINK "slots: 1\n", drops);
  CHECK_EQUAL(run_and_compare(finished, 2, folder, log).simulated_slots, 0);
  g_autoptr(Log) direct = log_new();
  run((SlCampaign){.scenario = finished, .sink = sink_of(direct)}, NULL);
  CHECK(g_string_equal(direct->text, log->text));
}

TEST(a_sink_that_fails_ends_a_huge_sweep_at_once) {
  g_autoptr(SlScenario) scenario = parse(LINK "drops: 1000\nslots: 1\n", "sweep.seed={from: 1, to: 10000, step: 1}");
  g_autoptr(Log) log = log_new();
  log->fail_at_drop = 5;
  g_autoptr(GError) error = NULL;
  if (CHECK(!sl_campaign_run(&(SlCampaign){scenario, 4, .sink = sink_of(log)}, NULL, &error)))
    CHECK_CONTAINS(error->message, "the sink is full");
  CHECK_EQUAL(log->drops, 5);
}

/* Jobs are taken and never handed in, as if the first were very slow and held up the rest. */
TEST(work_ahead_of_delivery_is_bounded) {
  g_autoptr(SlScenario) scenario = parse(LINK "drops: 1\n", "sweep.seed={from: 1, to: 10000, step: 1}");
  SlSchedule *schedule = sl_schedule_new(&(SlRunContext){.scenario = scenario}, 2);
  uint32_t jobs = 0;
  for (SlJob job = {.point = SL_NO_POINT}; sl_schedule_take(schedule, SL_WAIT_NEVER, &job) == SL_OFFER_JOB;)
    CHECK_EQUAL(job.point, jobs++);
  CHECK_BETWEEN(jobs, 4, 500);
  CHECK(sl_schedule_free(schedule, NULL));
}

TEST(a_free_worker_prefers_another_point_to_a_drop_past_a_stop_rule) {
  g_autoptr(SlScenario) scenario = parse(stopped, "drops=1");
  SlSchedule *schedule = sl_schedule_new(&(SlRunContext){.scenario = scenario}, 5);
  for (uint32_t worker = 0; worker < 5; worker++) {
    SlJob job = {.point = SL_NO_POINT};
    CHECK(sl_schedule_take(schedule, SL_WAIT_NEVER, &job) == SL_OFFER_JOB);
    CHECK(job.point == worker % 4 && job.drops.first == worker / 4 && job.drops.end == job.drops.first + 1);
  }
  CHECK(sl_schedule_free(schedule, NULL));
}
