#include "campaign/lease.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/files.h"
#include "results/text.h"

enum { BEAT_US = G_USEC_PER_SEC, LOOK_US = BEAT_US / 10, LOOKS = 40, MOST_BYTES = 320 };

struct SlLease {
  char *path;
  int descriptor;
  GAsyncQueue *stop; /* anything in it ends the thread */
  GThread *thread;
};

/* The line is "HOST PID BEATS". A beat that fails does no harm by itself, and a full disk shows in the journal. */
static bool beat(const SlLease *lease, unsigned beats) {
  char line[MOST_BYTES];
  const int length = g_snprintf(line, sizeof line, "%.255s %d %u\n", g_get_host_name(), (int)getpid(), beats);
  return pwrite(lease->descriptor, line, (size_t)length, 0) == length;
}

static void *keep_beating(void *context) {
  const SlLease *lease = context;
  for (unsigned beats = 1; !g_async_queue_timeout_pop(lease->stop, BEAT_US); beats++) {
    if (beat(lease, beats))
      fdatasync(lease->descriptor); /* or NFS would keep it on this node */
  }
  return NULL;
}

/* Opened anew each time, which makes NFS ask the server. NULL once the file is gone. */
static char *read_line(const char *path) {
  char *line = NULL;
  g_file_get_contents(path, &line, NULL, NULL);
  return line;
}

static bool died_on_this_node(const char *line) {
  g_autofree char *prefix = g_strconcat(g_get_host_name(), " ", NULL);
  return g_str_has_prefix(line, prefix) && kill((pid_t)g_ascii_strtoll(line + strlen(prefix), NULL, 10), 0) != 0 &&
         errno == ESRCH;
}

/* The line of a holder that is alive, or NULL. */
static char *find_holder(const char *path) {
  g_autofree char *first = read_line(path);
  for (int looks = 0; first && looks < LOOKS && !died_on_this_node(first); looks++) {
    g_usleep(LOOK_US);
    g_autofree char *now = read_line(path);
    if (g_strcmp0(now, first) != 0)
      return g_steal_pointer(&now);
  }
  return NULL;
}

static int create(const char *folder, const char *path, GError **error) {
  for (;;) {
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0)
      return descriptor;
    if (errno != EEXIST)
      break;
    g_autofree char *holder = find_holder(path);
    if (holder) {
      g_autofree char *host = sl_text_printable(g_strdelimit(holder, " ", '\0'), MOST_BYTES);
      g_set_error(error, SL_ERROR, SL_ERROR_FAILURE,
                  "%s is in use: another shapelink is running there, on %s. Wait for it, or choose another --out.",
                  folder, host);
      return -1;
    }
    if (unlink(path) != 0 && errno != ENOENT)
      break;
  }
  sl_file_error(error, "write", path);
  return -1;
}

SlLease *sl_lease_take(const char *folder, GError **error) {
  g_autofree char *path = g_build_filename(folder, SL_LEASE_FILE, NULL);
  const int descriptor = create(folder, path, error);
  if (descriptor < 0)
    return NULL;
  SlLease *lease = g_new(SlLease, 1);
  *lease = (SlLease){.path = g_steal_pointer(&path), .descriptor = descriptor, .stop = g_async_queue_new()};
  beat(lease, 0);
  /* Without the thread, the journal still notices a second writer. */
  lease->thread = g_thread_try_new("shapelink", keep_beating, lease, NULL);
  return lease;
}

void sl_lease_release(SlLease *lease) {
  g_async_queue_push(lease->stop, lease);
  if (lease->thread)
    g_thread_join(lease->thread);
  struct stat status;
  const bool taken_over = fstat(lease->descriptor, &status) != 0 || status.st_nlink == 0;
  close(lease->descriptor);
  if (!taken_over)
    unlink(lease->path);
  g_async_queue_unref(lease->stop);
  g_free(lease->path);
  g_free(lease);
}
