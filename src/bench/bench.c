#include "bench/bench.h"

#include <glib.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

#include "base/isa.h"

struct SlBench {
  const char *filter;
  FILE *out;
};

static void (*const groups[])(SlBench *bench) = {
    sl_bench_random, sl_bench_detection, sl_bench_estimation, sl_bench_feedback,
    sl_bench_coding, sl_bench_channel,   sl_bench_precoding,  sl_bench_shaping,
};

static double now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

/* Other work on the machine only ever adds time, so the least of many short samples is the steadiest figure. */
void sl_bench_time(SlBench *bench, const char *kernel, void (*call)(void *context), void *context, double units) {
  const double sample_ns = 5e4;
  const double budget_ns = 4e7;
  if (bench->filter && !strstr(kernel, bench->filter))
    return;
  double best_ns = HUGE_VAL;
  const double deadline_ns = now_ns() + budget_ns;
  for (uint32_t samples = 0, calls = 1; samples < 3 || now_ns() < deadline_ns; samples++) {
    const double start_ns = now_ns();
    for (uint32_t i = 0; i < calls; i++)
      call(context);
    const double elapsed_ns = now_ns() - start_ns;
    best_ns = fmin(best_ns, elapsed_ns / calls);
    if (elapsed_ns < sample_ns)
      calls *= 2;
  }
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  fprintf(bench->out, "%s,%s,%s\n", kernel, sl_isa_name(sl_isa_active()),
          g_ascii_formatd(text, sizeof text, "%.1f", best_ns / units));
  fflush(bench->out);
}

void sl_bench_run(const char *filter, FILE *out) {
  SlBench bench = {.filter = filter, .out = out};
  fputs("kernel,isa,ns\n", out);
  for (size_t group = 0; group < G_N_ELEMENTS(groups); group++) {
    for (SlIsa isa = SL_ISA_PLAIN; isa <= sl_isa_best(); isa++) {
      sl_isa_use(isa);
      groups[group](&bench);
    }
  }
}
