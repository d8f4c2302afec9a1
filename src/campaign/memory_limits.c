#include "campaign/memory_limits.h"

#include <math.h>
#include <stdbool.h>
#include <sys/resource.h>

#include "campaign/cgroup.h"

enum { KIB = 1024, DEFAULT_STACK_BYTES = 8 << 20, ARENA_BYTES = 64 << 20 };

static double or_else(double number, double otherwise) {
  return isnan(number) ? otherwise : number;
}

static double machine_bytes(const char *root) {
  return KIB * (or_else(sl_file_number(root, "proc/meminfo", "MemAvailable:", 0), HUGE_VAL) +
                or_else(sl_file_number(root, "proc/meminfo", "SwapFree:", 0), 0));
}

/* A group's usage includes cached files, which the kernel gives back when it has to. */
static double cgroup_bytes(const char *root) {
  static const struct {
    const char *limit, *usage, *active_files, *inactive_files;
  } versions[] = {{"memory.limit_in_bytes", "memory.usage_in_bytes", "total_active_file ", "total_inactive_file "},
                  {"memory.max", "memory.current", "active_file ", "inactive_file "}};
  g_autoptr(GPtrArray) groups = sl_cgroup_folders(root, "memory");
  double least = HUGE_VAL;
  for (guint i = 0; i < groups->len; i++) {
    const char *group = groups->pdata[i];
    for (size_t v = 0; v < G_N_ELEMENTS(versions); v++) {
      const double used = or_else(sl_file_number(group, versions[v].usage, "", 0), 0) -
                          or_else(sl_file_number(group, "memory.stat", versions[v].active_files, 0), 0) -
                          or_else(sl_file_number(group, "memory.stat", versions[v].inactive_files, 0), 0);
      least = fmin(least, or_else(sl_file_number(group, versions[v].limit, "", 0), HUGE_VAL) - fmax(used, 0));
    }
  }
  return least;
}

static double rlimit_bytes(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? (double)limit.rlim_cur : HUGE_VAL;
}

static double process_bytes(const char *root, const char *label) {
  return KIB * or_else(sl_file_number(root, "proc/self/status", label, 0), 0);
}

SlMemoryLimits sl_memory_limits(const char *root, uint32_t processes) {
  const double stack = isinf(rlimit_bytes(RLIMIT_STACK)) ? DEFAULT_STACK_BYTES : rlimit_bytes(RLIMIT_STACK);
  const double other_stacks = 2 * stack; /* of the threads that keep the folder's lease and serve MPI ranks */
  const bool large = stack > DEFAULT_STACK_BYTES;
  return (SlMemoryLimits){{
      [SL_LIMIT_MACHINE] = {"the machine", machine_bytes(root) / processes, 0},
      [SL_LIMIT_CGROUP] = {"the job's or container's limit (its cgroup)", cgroup_bytes(root) / processes, 0},
      /* malloc sets addresses aside for each thread. */
      [SL_LIMIT_ADDRESS_SPACE] = {large ? "ulimit -v, less the stacks that ulimit -s asks for," : "ulimit -v",
                                  rlimit_bytes(RLIMIT_AS) - process_bytes(root, "VmSize:") - other_stacks,
                                  stack + ARENA_BYTES},
      [SL_LIMIT_DATA] = {large ? "ulimit -d, less the stacks that ulimit -s asks for," : "ulimit -d",
                         rlimit_bytes(RLIMIT_DATA) - process_bytes(root, "VmData:") - other_stacks, stack},
  }};
}
