/* How much more memory this process may take. */
#ifndef SL_CAMPAIGN_MEMORY_LIMITS_H
#define SL_CAMPAIGN_MEMORY_LIMITS_H

#include <stdint.h>

enum { SL_LIMIT_MACHINE, SL_LIMIT_CGROUP, SL_LIMIT_ADDRESS_SPACE, SL_LIMIT_DATA, SL_MEMORY_LIMITS };

typedef struct {
  const char *name;    /* followed by "leaves 300 MB" */
  double free_bytes;   /* infinite where there is no limit */
  double thread_bytes; /* that each further thread counts against it, before it does anything */
} SlMemoryLimit;

typedef struct {
  SlMemoryLimit of[SL_MEMORY_LIMITS];
} SlMemoryLimits;

/* `processes` like this one share the machine and the cgroup. `root` stands for "/". */
SlMemoryLimits sl_memory_limits(const char *root, uint32_t processes);

#endif
