#define _GNU_SOURCE /* NOLINT: the C library's own switch, for sched_getaffinity */
#include "campaign/processors.h"

#include <glib.h>
#include <math.h>
#include <sched.h>

#include "campaign/cgroup.h"

static uint32_t allowed_processors(void) {
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return (uint32_t)CPU_COUNT(&allowed);
#endif
  return g_get_num_processors();
}

/* A group's limit is a quota of processor time in each period. Under v1, -1 stands for none. */
static double quota_processors(void) {
  g_autoptr(GPtrArray) groups = sl_cgroup_folders("/", "cpu");
  double most = HUGE_VAL;
  for (guint i = 0; i < groups->len; i++) {
    const char *group = groups->pdata[i];
    const double v1 =
        sl_file_number(group, "cpu.cfs_quota_us", "", 0) / sl_file_number(group, "cpu.cfs_period_us", "", 0);
    const double v2 = sl_file_number(group, "cpu.max", "", 0) / sl_file_number(group, "cpu.max", "", 1);
    if (fmax(v1, v2) > 0)
      most = fmin(most, ceil(fmax(v1, v2)));
  }
  return most;
}

uint32_t sl_processors(void) {
  return (uint32_t)fmin(allowed_processors(), quota_processors());
}
