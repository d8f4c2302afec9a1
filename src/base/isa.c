#include "base/isa.h"

#include <glib.h>

static const char *const names[SL_ISA_COUNT] = {"plain", "baseline", "avx2", "avx512"};
static SlIsa forced = SL_ISA_COUNT;

static SlIsa detect(void) {
#ifdef __x86_64__
  if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2") &&
        __builtin_cpu_supports("pclmul")))
    return SL_ISA_BASELINE;
  if (!(__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512cd")))
    return SL_ISA_AVX2;
  return SL_ISA_AVX512;
#else
  return SL_ISA_BASELINE;
#endif
}

SlIsa sl_isa_best(void) {
  static gsize best_plus_one;
  if (g_once_init_enter(&best_plus_one)) {
    SlIsa best = detect();
    SlIsa cap = best;
    if (sl_isa_from_name(g_getenv("SHAPELINK_ISA"), &cap))
      best = MIN(best, cap);
    g_once_init_leave(&best_plus_one, (gsize)best + 1);
  }
  return (SlIsa)(best_plus_one - 1);
}

SlIsa sl_isa_active(void) {
  return forced == SL_ISA_COUNT ? sl_isa_best() : forced;
}

void sl_isa_use(SlIsa isa) {
  g_assert(isa <= sl_isa_best());
  forced = isa;
}

const char *sl_isa_name(SlIsa isa) {
  return names[isa];
}

bool sl_isa_from_name(const char *name, SlIsa *isa) {
  for (SlIsa candidate = SL_ISA_PLAIN; name && candidate < SL_ISA_COUNT; candidate++) {
    if (g_ascii_strcasecmp(name, names[candidate]) == 0) {
      *isa = candidate;
      return true;
    }
  }
  return false;
}
