/* Runs a scenario of one point, drop by drop, without files. */
#ifndef SL_TESTS_SIM_RUN_H
#define SL_TESTS_SIM_RUN_H

#include <math.h>

#include "sim/sim.h"
#include "support/test.h"

typedef struct {
  uint32_t user_count;
  SlTally *users, total; /* over all drops */
  double seconds;
  GArray *rows; /* of SlTransmission */
} Run;

void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* `settings` are KEY=VALUE, with "; " between them. There is one drop unless they say otherwise. */
Run *run_new(const char *settings, ...) G_GNUC_PRINTF(1, 2);

/* `first`, and one choice from each line, which is a key and its choices with "|" between. The lines end with NULL. */
char *run_choose(SlRandom *random, const char *first, const char *const *lines);

/* This many, unless SHAPELINK_TEST_SCENARIOS asks for another number. */
guint64 run_trials(guint64 usual);

/* Small ones, which may contradict each other. To be freed. */
char *run_random_settings(SlRandom *random);

/* Why the scenario is refused, to be freed; NULL if it is not. */
char *run_refusal(const char *settings);

static inline const SlTransmission *run_row(const Run *run, guint index) {
  return &g_array_index(run->rows, SlTransmission, index);
}

static inline double run_mbps(const Run *run, const SlTally *tally, SlCount count) {
  return tally->count[count] / run->seconds / 1e6;
}

static inline double run_throughput(const Run *run) {
  return run_mbps(run, &run->total, SL_COUNT_DELIVERED_BITS);
}

/* Of the transmissions with this number. */
static inline double run_bler(const Run *run, uint32_t number) {
  return run->total.count[SL_COUNT_FAILED + number - 1] / run->total.count[SL_COUNT_SENT + number - 1];
}

#endif
