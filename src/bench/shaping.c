#include "base/random.h"
#include "bench/bench.h"
#include "shaping/ccdm.h"
#include "shaping/ess.h"

enum { MOST_JOBS = 36 };

typedef struct {
  const char *name;
  const SlMatcherKind *kind;
  uint32_t qm, symbols, codeblocks;
  double nu;
} Slot;

typedef struct {
  SlMatcherWork *work;
  SlMatcherJob jobs[MOST_JOBS];
  size_t count;
} Context;

static void match(void *data) {
  Context *context = data;
  sl_matcher_match(context->work, context->jobs, context->count);
}

static void dematch(void *data) {
  Context *context = data;
  sl_matcher_dematch(context->work, context->jobs, context->count);
}

/* As in a real slot, some codeblocks have one symbol more than the others. */
static void time_slot(SlBench *bench, const Slot *slot) {
  const SlMatcherSettings settings = {.kind = slot->kind};
  SlMatcher *shorter = sl_matcher_new(&settings, slot->qm, slot->nu, slot->symbols, NULL);
  SlMatcher *longer = sl_matcher_new(&settings, slot->qm, slot->nu, slot->symbols + 1, NULL);
  const size_t stride = (size_t)slot->qm * (slot->symbols + 1);
  g_autofree uint8_t *data = g_malloc(slot->codeblocks * stride);
  g_autofree uint8_t *labels = g_malloc(slot->codeblocks * stride);
  SlRandom random = sl_random_stream((SlRandomKey){0}, SL_RANDOM_PAYLOAD, 0);
  sl_random_bits(&random, data, slot->codeblocks * stride);
  Context context = {.work = sl_matcher_work_new(), .count = slot->codeblocks};
  for (size_t i = 0; i < context.count; i++) {
    context.jobs[i] = (SlMatcherJob){
        .matcher = 2 * i < context.count ? shorter : longer, .data = data + i * stride, .labels = labels + i * stride};
  }
  match(&context);
  g_autofree char *match_name = g_strdup_printf("%s_match_%s", slot->kind->name, slot->name);
  g_autofree char *dematch_name = g_strdup_printf("%s_dematch_%s", slot->kind->name, slot->name);
  sl_bench_time(bench, match_name, match, &context, 1);
  sl_bench_time(bench, dematch_name, dematch, &context, 1);
  sl_matcher_work_free(context.work);
  sl_matcher_free(shorter);
  sl_matcher_free(longer);
}

void sl_bench_shaping(SlBench *bench) {
  static const Slot slots[] = {
      {"1x1382_qam64", &sl_matcher_ccdm, 6, 1382, 1, 0.05},
      {"20x1382_qam64", &sl_matcher_ccdm, 6, 1382, 20, 0.05},
      {"24x1152_qam256", &sl_matcher_ccdm, 8, 1152, 24, 0.02783},
      {"32x864_qam1024", &sl_matcher_ccdm, 10, 864, 32, 0.00455},
      {"20x1382_qam64", &sl_matcher_ess, 6, 1382, 20, 0.05},
      {"32x864_qam1024", &sl_matcher_ess, 10, 864, 32, 0.00455},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(slots); i++)
    time_slot(bench, &slots[i]);
}
