#define _GNU_SOURCE /* NOLINT: the C library's own switch, for sched_getaffinity */
#include "campaign/processors.h"

#include <glib.h>
#include <math.h>
#include <sched.h>

static uint32_t allowed_processors(void) {
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return (uint32_t)CPU_COUNT(&allowed);
#endif
  return g_get_num_processors();
}

/* A container's limit is "QUOTA PERIOD" in microseconds, or "max PERIOD" if it has none. */
static double quota_processors(void) {
  g_autofree char *limit = NULL;
  if (!g_file_get_contents("/sys/fs/cgroup/cpu.max", &limit, NULL, NULL))
    return HUGE_VAL;
  char *rest = NULL;
  const double quota_us = g_ascii_strtod(limit, &rest);
  const double period_us = g_ascii_strtod(rest, NULL);
  return quota_us > 0 && period_us > 0 ? ceil(quota_us / period_us) : HUGE_VAL;
}

uint32_t sl_processors(void) {
  return (uint32_t)fmin(allowed_processors(), quota_processors());
}
