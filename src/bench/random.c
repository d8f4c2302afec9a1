#include <glib.h>

#include "base/random.h"
#include "bench/bench.h"

enum { SAMPLES = 6912, BITS = 131072 };

typedef struct {
  SlRandom random;
  float re[SAMPLES], im[SAMPLES];
  uint8_t bits[BITS];
} Context;

static void add_noise(void *data) {
  Context *context = data;
  sl_random_add_noise(&context->random, 1, context->re, context->im, SAMPLES);
}

static void draw_bits(void *data) {
  Context *context = data;
  sl_random_bits(&context->random, context->bits, BITS);
}

void sl_bench_random(SlBench *bench) {
  g_autofree Context *context = g_new0(Context, 1);
  sl_bench_time(bench, "noise_6912_samples", add_noise, context, 1);
  sl_bench_time(bench, "random_131072_bits", draw_bits, context, 1);
}
