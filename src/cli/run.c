/* The run command. */
#include <string.h>

#include "base/revision.h"
#include "campaign/folder.h"
#include "campaign/threads.h"
#include "cli/cluster.h"
#include "cli/command.h"
#include "cli/dry_run.h"
#include "cli/execute.h"

typedef struct {
  const char *path;
  char **overrides;
  char *out;
  uint32_t threads; /* 0 for the default */
  SlShard shard;
  gboolean quiet, force, dry_run;
} Request;

static bool parse_shard(const char *text, SlShard *shard, GError **error) {
  g_auto(GStrv) parts = g_strsplit(text, "/", 2);
  uint32_t number = 0;
  if (g_strv_length(parts) < 2 || !sl_option_integer("shard", parts[1], 1, SL_MAX_SHARDS, &shard->count, NULL) ||
      !sl_option_integer("shard", parts[0], 1, shard->count, &number, NULL))
    return sl_refuse(error, "--shard must be I/N, with I from 1 to N and N up to %d, not '%s'", SL_MAX_SHARDS, text);
  shard->index = number - 1;
  return true;
}

static bool parse(const SlCommand *command, char ***arguments, Request *request, GError **error) {
  g_autofree char *threads = NULL;
  g_autofree char *shard = NULL;
  const GOptionEntry options[] = {
      sl_option_set(&request->overrides),
      {"out", 0, 0, G_OPTION_ARG_FILENAME, &request->out, "The folder for the results (output/NAME)", "DIR"},
      {"threads", 0, 0, G_OPTION_ARG_FILENAME, &threads, "Threads (one per processor; under MPI, one per rank)", "N"},
      {"quiet", 0, 0, G_OPTION_ARG_NONE, &request->quiet, "Show no progress", NULL},
      {"force", 0, 0, G_OPTION_ARG_NONE, &request->force, "Discard the folder's results, and start afresh", NULL},
      {"dry-run", 0, 0, G_OPTION_ARG_NONE, &request->dry_run, "Print the work, time and memory, and write nothing",
       NULL},
      {"shard", 0, 0, G_OPTION_ARG_FILENAME, &shard, "Do part I of N, counted from 1, for 'shapelink merge'", "I/N"},
      {0}};
  if (!sl_command_parse(command, options, arguments, error))
    return false;
  request->path = (*arguments)[1];
  if (request->out && !*request->out)
    return sl_refuse(error, "--out is empty; give it a folder");
  return (!threads || sl_option_integer("threads", threads, 1, SL_MAX_THREADS, &request->threads, error)) &&
         (!shard || parse_shard(shard, &request->shard, error));
}

/* Whatever the scenario's name holds, the folder is directly under output/. */
static char *default_folder(const SlScenario *scenario, SlShard shard) {
  g_autofree char *name = g_strdup(*sl_scenario_name(scenario) ? sl_scenario_name(scenario) : "_");
  for (char *at = name; *at; at++) {
    if (*at == '/' || g_ascii_iscntrl(*at) || (at == name && *at == '.'))
      *at = '_';
  }
  if (shard.count > 1)
    return g_strdup_printf("output/%s/shard-%u-of-%u", name, shard.index + 1, shard.count);
  return g_strconcat("output/", name, NULL);
}

/* `cluster` is NULL for a process on its own. */
static bool lead(const Request *request, const SlScenario *scenario, const SlThreads *threads, SlCluster *cluster,
                 GError **error) {
  sl_command_warn(scenario);
  if (threads->notice)
    sl_say("%s", threads->notice);
  g_autofree char *path = request->out ? g_strdup(request->out) : default_folder(scenario, request->shard);
  const SlClaim claim = {path, scenario, request->path, request->shard, request->force, .revision = SL_MODEL_REVISION};
  g_autoptr(SlFolder) folder = sl_folder_claim(&claim, error);
  if (!folder)
    return false;
  SlJournal *journal = folder->journal;
  g_autofree char *build = sl_build_name();
  sl_journal_add_build(journal, build);
  SlCampaign campaign = {.scenario = scenario,
                         .threads = threads->count,
                         .shard = request->shard,
                         .journal = journal,
                         .journal_only = journal->revision != SL_MODEL_REVISION};
  if (cluster) {
    const int ranks = sl_cluster_enlist(cluster, &campaign);
    if (!request->quiet)
      sl_say("%u threads on %d MPI ranks", campaign.threads + campaign.remote.workers, ranks);
  }
  return sl_execute(campaign, folder, request->quiet, error);
}

/* How many ranks mpirun or srun started, with MPI set up between them. */
static uint64_t launched_ranks(void) {
  const char *size = g_getenv("OMPI_COMM_WORLD_SIZE");
  if (!size)
    size = g_getenv("PMI_SIZE");
  if (!size && g_getenv("PMIX_RANK"))
    size = g_getenv("SLURM_STEP_NUM_TASKS");
  return size ? g_ascii_strtoull(size, NULL, 10) : 1;
}

/* How many of them share this machine. Slurm lists the nodes as "4(x2),3", where the first has the most. */
static uint32_t local_ranks(void) {
  static const char *const names[] = {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_TASKS_PER_NODE"};
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
    const char *count = g_getenv(names[i]);
    if (count)
      return (uint32_t)CLAMP(g_ascii_strtoull(count, NULL, 10), 1, launched_ranks());
  }
  return 1;
}

/* Only rank 0 reports, and sets the exit status. */
static bool run_as_rank(const Request *request, const SlScenario *scenario, const SlThreads *threads,
                        const GError *fault, GError **error) {
  SlCluster *cluster = sl_cluster_join(scenario, request->shard, threads->count, launched_ranks(), error);
  if (!cluster)
    return false;
  bool succeeded = true;
  if (!sl_cluster_leads(cluster)) {
    sl_cluster_follow(cluster);
  } else if (fault) {
    g_propagate_error(error, g_error_copy(fault));
    succeeded = false;
  } else {
    succeeded = sl_cluster_check(cluster, error) && lead(request, scenario, threads, cluster, error);
  }
  sl_cluster_leave(cluster);
  return succeeded;
}

static bool load_and_run(const Request *request, GError **error) {
  g_autoptr(GError) fault = NULL;
  const bool alone = launched_ranks() < 2;
  GError **refusal = alone ? error : &fault;
  g_autoptr(SlScenario) scenario = sl_command_load(request->path, request->overrides, refusal);
  SlThreads threads = {0};
  const bool ready = scenario && sl_threads_choose(scenario, alone ? request->threads : MAX(request->threads, 1),
                                                   alone ? 1 : local_ranks(), &threads, refusal);
  const bool succeeded = alone ? ready && lead(request, scenario, &threads, NULL, error)
                               : run_as_rank(request, scenario, &threads, fault, error);
  g_free(threads.notice);
  return succeeded;
}

static bool load_and_forecast(const Request *request, GError **error) {
  g_autoptr(SlScenario) scenario = sl_command_load(request->path, request->overrides, error);
  return scenario && sl_dry_run(scenario, request->threads, request->shard, error);
}

static bool run(const SlCommand *command, char ***arguments, GError **error) {
  Request request = {0};
  const bool succeeded = parse(command, arguments, &request, error) &&
                         (request.dry_run ? load_and_forecast : load_and_run)(&request, error);
  g_strfreev(request.overrides);
  g_free(request.out);
  return succeeded;
}

const SlCommand sl_command_run = {"run",
                                  "SCENARIO",
                                  1,
                                  1,
                                  "Simulate a scenario, and write its results and report.\n"
                                  "Drops that are already in the folder are reused, so the same command resumes a run.",
                                  run};
