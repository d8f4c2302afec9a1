/* Timing of each kernel at each instruction set. */
#ifndef SL_BENCH_BENCH_H
#define SL_BENCH_BENCH_H

#include <stdio.h>

typedef struct SlBench SlBench;

/* Writes the CSV kernel,isa,ns for the kernels whose name contains `filter`, or for all if it is NULL. */
void sl_bench_run(const char *filter, FILE *out);

/* Writes a row with the least time that `call` takes, divided by the `units` of work that one call does. */
void sl_bench_time(SlBench *bench, const char *kernel, void (*call)(void *context), void *context, double units);

/* Each is called once per instruction set, with that set active. */
void sl_bench_random(SlBench *bench);
void sl_bench_detection(SlBench *bench);
void sl_bench_estimation(SlBench *bench);
void sl_bench_feedback(SlBench *bench);
void sl_bench_coding(SlBench *bench);
void sl_bench_channel(SlBench *bench);
void sl_bench_precoding(SlBench *bench);
void sl_bench_shaping(SlBench *bench);

#endif
