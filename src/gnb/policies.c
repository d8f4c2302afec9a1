#include <math.h>

#include "gnb/scheduler.h"

static double fewest_turns(const SlService *service, double bits) {
  (void)bits;
  return -service->turns;
}

static double rate_over_average(const SlService *service, double bits) {
  return bits / fmax(service->average_bits, 1e-100);
}

/* Users at the top of their tables tie, and then take turns. */
static double highest_rate(const SlService *service, double bits) {
  return bits - 1e-6 * service->turns / (1 + 1e-6 * service->turns);
}

static const SlSchedulingPolicy round_robin = {"round-robin", false, fewest_turns};
static const SlSchedulingPolicy proportional_fair = {"proportional-fair", true, rate_over_average};
static const SlSchedulingPolicy max_rate = {"max-rate", true, highest_rate};

const SlSchedulingPolicy *const sl_policies[] = {&round_robin, &proportional_fair, &max_rate, NULL};
