/* Each worker thread of another rank calls the leader's schedule by messages, tagged with the thread's number. The
 * ranks run one program on like machines, so structs travel as bytes. An MPI error ends the job; the journal resumes
 * it. */
#include <inttypes.h>
#include <mpi.h>
#include <string.h>

#include "base/error.h"
#include "base/revision.h"
#include "campaign/fingerprint.h"
#include "cli/cluster.h"
#include "cli/command.h"
#include "cli/interrupt.h"

enum { LEADER = 0, PULSE_US = 250000, LEAST_NAP_US = 20, MOST_NAP_US = 1000 };

/* Its layout is that of release 0.1.0, so that a rank of any release can be refused in words. */
typedef struct {
  char build[48];
  SlFingerprint fingerprint; /* 0 if the rank has no scenario */
  SlShard shard;
  uint32_t threads;
  uint32_t revision; /* padding in 0.1.0 */
} Rank;

struct SlCluster {
  const SlScenario *scenario;
  int rank, size;
  Rank *ranks;
  GQueue idlers; /* of Idler: the other ranks' workers that wait for a job */
  GMutex lock;   /* threads take turns to call MPI */
};

typedef enum { CALL_TAKE, CALL_PULSE, CALL_ADD_CHUNK, CALL_FINISH } Verb;

/* Rows or tallies follow it in the same message. A take and a pulse get an Answer. */
typedef struct {
  Verb verb;
  SlJob job;
  SlEffort effort;
} Call;

typedef struct {
  bool yes;
  SlJob job;
} Answer;

typedef struct {
  SlCluster *cluster;
  int rank, tag;
} Line;

bool sl_cluster_is_built_in(void) {
  return true;
}

static bool start_mpi(uint64_t launched, GError **error) {
  int threading = MPI_THREAD_SINGLE, size = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &threading);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (threading >= MPI_THREAD_SERIALIZED && size > 1)
    return true;
  MPI_Finalize();
  if (size > 1) {
    g_set_error(error, SL_ERROR, SL_ERROR_FAILURE, "this MPI library does not support threads; use --shard instead");
    return false;
  }
  char library[MPI_MAX_LIBRARY_VERSION_STRING];
  int length = 0;
  MPI_Get_library_version(library, &length);
  return sl_refuse(error,
                   "started as one of %" PRIu64
                   " MPI ranks, but %.*s finds no others, so the launcher belongs to another MPI. Use this one's "
                   "mpirun or srun --mpi=pmix, or divide the work with --shard under srun --mpi=none.",
                   launched, (int)strcspn(library, ",\n"), library);
}

SlCluster *sl_cluster_join(const SlScenario *scenario, SlShard shard, uint32_t threads, uint64_t launched,
                           GError **error) {
  if (!start_mpi(launched, error))
    return NULL;
  SlCluster *cluster = g_new0(SlCluster, 1);
  cluster->scenario = scenario;
  g_mutex_init(&cluster->lock);
  MPI_Comm_rank(MPI_COMM_WORLD, &cluster->rank);
  MPI_Comm_size(MPI_COMM_WORLD, &cluster->size);

  Rank self = {.shard = shard, .threads = threads, .revision = SL_MODEL_REVISION};
  g_autofree char *build = sl_build_name();
  g_strlcpy(self.build, build, sizeof self.build);
  if (scenario)
    self.fingerprint = sl_fingerprint(scenario);
  cluster->ranks = g_new(Rank, (size_t)cluster->size);
  MPI_Allgather(&self, sizeof self, MPI_BYTE, cluster->ranks, sizeof self, MPI_BYTE, MPI_COMM_WORLD);
  return cluster;
}

bool sl_cluster_leads(const SlCluster *cluster) {
  return cluster->rank == LEADER;
}

static bool check_rank(const SlCluster *cluster, int rank, GError **error) {
  const Rank *leader = &cluster->ranks[LEADER], *other = &cluster->ranks[rank];
  if (other->revision != leader->revision)
    return sl_refuse(error,
                     "MPI rank %d is of build %s, whose model revision is not that of rank 0, %s. Revisions are never "
                     "mixed: install one release on every node.",
                     rank, other->build, leader->build);
  if (other->fingerprint.text != leader->fingerprint.text)
    return sl_refuse(error, "MPI rank %d %s; every rank needs the same version, arguments and files", rank,
                     other->fingerprint.text
                         ? "has a different scenario from rank 0, or a different copy of a file that it names"
                         : "could not load the scenario");
  if (other->fingerprint.recordings != leader->fingerprint.recordings) {
    g_autofree char *paths = sl_recording_paths(cluster->scenario);
    return sl_refuse(error, "MPI ranks 0 and %d have different copies of %s; put the same on every node", rank, paths);
  }
  if (other->shard.index != leader->shard.index || other->shard.count != leader->shard.count)
    return sl_refuse(error, "MPI ranks 0 and %d were given different shards; to keep tasks apart, use srun --mpi=none",
                     rank);
  if (other->threads == 0)
    return sl_refuse(error,
                     "MPI rank %d has too little memory for even one thread. Start fewer ranks on its node, or run the "
                     "scenario there without MPI to learn which keys to lower.",
                     rank);
  return true;
}

bool sl_cluster_check(const SlCluster *cluster, GError **error) {
  for (int rank = 1; rank < cluster->size; rank++) {
    if (!check_rank(cluster, rank, error))
      return false;
  }
  return true;
}

/* MPI's own waits spin, which would take a processor from a worker. */
static void nap(gulong *nap_us) {
  g_usleep(*nap_us);
  *nap_us = MIN(*nap_us * 3 / 2, MOST_NAP_US);
}

static void send_bytes(const Line *line, const void *data, size_t size) {
  g_mutex_lock(&line->cluster->lock);
  MPI_Send(data, (int)size, MPI_BYTE, line->rank, line->tag, MPI_COMM_WORLD);
  g_mutex_unlock(&line->cluster->lock);
}

/* NULL if no message has come. Fills in the line's wildcards. */
static GBytes *try_receive(Line *line) {
  GBytes *message = NULL;
  int arrived = 0;
  MPI_Status status;
  g_mutex_lock(&line->cluster->lock);
  /* Open MPI's probe first looks and then makes progress, so it takes two to see a new message. */
  for (int probes = 0; probes < 2 && !arrived; probes++)
    MPI_Iprobe(line->rank, line->tag, MPI_COMM_WORLD, &arrived, &status);
  if (arrived) {
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    void *data = g_malloc((size_t)size);
    line->rank = status.MPI_SOURCE;
    line->tag = status.MPI_TAG;
    MPI_Recv(data, size, MPI_BYTE, line->rank, line->tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    message = g_bytes_new_take(data, (size_t)size);
  }
  g_mutex_unlock(&line->cluster->lock);
  return message;
}

/* The leader's side. */

typedef struct {
  Line line;
  SlJob last_job;
} Idler;

/* Without a schedule, a call can only ask for a job, and may come from a release whose calls differ. */
static void answer_call(SlSchedule *schedule, const Line *line, GBytes *message) {
  const Call *call = schedule ? g_bytes_get_data(message, NULL) : &(Call){.verb = CALL_TAKE};
  if (call->verb == CALL_TAKE) {
    Idler *idler = g_new(Idler, 1);
    *idler = (Idler){*line, call->job};
    g_queue_push_tail(&line->cluster->idlers, idler);
    return;
  }
  g_autoptr(GBytes) payload = g_bytes_new_from_bytes(message, sizeof *call, g_bytes_get_size(message) - sizeof *call);
  if (call->verb == CALL_PULSE) {
    const Answer answer = {.yes = sl_schedule_pulse(schedule, &call->job, call->effort.slots)};
    send_bytes(line, &answer, sizeof answer);
  } else if (call->verb == CALL_ADD_CHUNK) {
    sl_schedule_add_chunk(schedule, &call->job, payload);
  } else {
    sl_schedule_finish(schedule, &call->job, &call->effort, payload);
  }
}

static void answer_first_idler(SlCluster *cluster, const Answer *answer) {
  g_autofree Idler *idler = g_queue_pop_head(&cluster->idlers);
  send_bytes(&idler->line, answer, sizeof *answer);
}

/* False once the schedule has no more. The workers then stay idle, since another pass may follow. */
static bool hand_out_jobs(SlCluster *cluster, SlSchedule *schedule) {
  SlOffer offer = schedule ? SL_OFFER_JOB : SL_OFFER_NONE;
  while (offer == SL_OFFER_JOB && cluster->idlers.length > 0) {
    Answer answer = {true, ((const Idler *)g_queue_peek_head(&cluster->idlers))->last_job};
    offer = sl_schedule_take(schedule, SL_WAIT_NEVER, &answer.job);
    if (offer == SL_OFFER_JOB)
      answer_first_idler(cluster, &answer);
  }
  return offer != SL_OFFER_NONE;
}

static uint32_t remote_workers(const SlCluster *cluster) {
  uint32_t workers = 0;
  for (int rank = 1; rank < cluster->size; rank++)
    workers += cluster->ranks[rank].threads;
  return workers;
}

/* Without a schedule, only waits for everybody to be idle. */
static void serve(void *context, SlSchedule *schedule) {
  SlCluster *cluster = context;
  const uint32_t workers = remote_workers(cluster);
  gulong nap_us = LEAST_NAP_US;
  while (hand_out_jobs(cluster, schedule) || cluster->idlers.length < workers) {
    Line line = {cluster, MPI_ANY_SOURCE, MPI_ANY_TAG};
    g_autoptr(GBytes) message = try_receive(&line);
    if (message) {
      answer_call(schedule, &line, message);
      nap_us = LEAST_NAP_US;
    } else {
      nap(&nap_us);
    }
  }
}

int sl_cluster_enlist(SlCluster *cluster, SlCampaign *campaign) {
  campaign->remote = (SlRemote){.workers = remote_workers(cluster), .serve = serve, .context = cluster};
  for (int rank = 1; rank < cluster->size; rank++)
    sl_journal_add_build(campaign->journal, cluster->ranks[rank].build);
  return cluster->size;
}

void sl_cluster_leave(SlCluster *cluster) {
  if (sl_cluster_leads(cluster))
    serve(cluster, NULL);
  while (cluster->idlers.length > 0)
    answer_first_idler(cluster, &(Answer){.yes = false});
  MPI_Finalize();
  g_mutex_clear(&cluster->lock);
  g_free(cluster->ranks);
  g_free(cluster);
}

/* A follower's side. */

static void tell(const Line *line, const Call *call, GBytes *payload) {
  g_autoptr(GByteArray) message = g_byte_array_append(g_byte_array_new(), (const uint8_t *)call, sizeof *call);
  if (payload && g_bytes_get_size(payload) > 0)
    g_byte_array_append(message, g_bytes_get_data(payload, NULL), (guint)g_bytes_get_size(payload));
  send_bytes(line, message->data, message->len);
}

static Answer ask(Line *line, const Call *call) {
  tell(line, call, NULL);
  for (gulong nap_us = LEAST_NAP_US;; nap(&nap_us)) {
    g_autoptr(GBytes) message = try_receive(line);
    if (message) /* another release's can only be a no */
      return g_bytes_get_size(message) == sizeof(Answer) ? *(const Answer *)g_bytes_get_data(message, NULL)
                                                         : (Answer){0};
  }
}

static bool take(void *line, SlJob *job) {
  const Answer answer = ask(line, &(Call){.verb = CALL_TAKE, .job = *job});
  *job = answer.job;
  return answer.yes;
}

static bool pulse(void *line, const SlJob *job, uint32_t slots) {
  return ask(line, &(Call){.verb = CALL_PULSE, .job = *job, .effort.slots = slots}).yes;
}

static void add_chunk(void *line, const SlJob *job, GBytes *rows) {
  tell(line, &(Call){.verb = CALL_ADD_CHUNK, .job = *job}, rows);
}

static void finish(void *line, const SlJob *job, const SlEffort *effort, GBytes *tallies) {
  tell(line, &(Call){.verb = CALL_FINISH, .job = *job, .effort = *effort}, tallies);
}

static void *work(void *context) {
  const Line *line = context;
  sl_worker_run(line->cluster->scenario, &(SlJobSource){take, pulse, add_chunk, finish, PULSE_US, context});
  return NULL;
}

void sl_cluster_follow(SlCluster *cluster) {
  sl_interrupt_catch(); /* the launcher signals every rank, and it is the leader that winds the work down */
  const uint32_t count = cluster->ranks[cluster->rank].threads;
  Line *lines = g_new(Line, count);
  GThread **threads = g_new(GThread *, count);
  for (uint32_t i = 0; i < count; i++) {
    lines[i] = (Line){cluster, LEADER, (int)i};
    threads[i] = g_thread_new("shapelink", work, &lines[i]);
  }
  for (uint32_t i = 0; i < count; i++)
    g_thread_join(threads[i]);
  g_free(threads);
  g_free(lines);
}
