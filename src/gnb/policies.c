#include <math.h>

#include "gnb/scheduler.h"

static double fewest_turns(const SlService *service, double bits) {
  (void)bits;
  return -service->turns;
}

/* Users count by the share of a turn that they get. One who pairs well counts less as they draw ahead, or they would
 * take from everyone else's turns. */
static double share_of_turn(const SlService *service, double bits, double lead) {
  const double tolerated_lead = 8;
  (void)service;
  return exp(-lead / tolerated_lead) / fmax(bits, 1e-100);
}

static double rate_over_average(const SlService *service, double bits) {
  return bits / fmax(service->average_bits, 1e-100);
}

static double over_average(const SlService *service, double bits, double lead) {
  (void)bits;
  (void)lead;
  return rate_over_average(service, 1);
}

/* Users at the top of their tables tie, and then take turns. */
static double highest_rate(const SlService *service, double bits) {
  return bits - 1e-6 * service->turns / (1 + 1e-6 * service->turns);
}

static double all_alike(const SlService *service, double bits, double lead) {
  (void)service;
  (void)bits;
  (void)lead;
  return 1;
}

static const SlSchedulingPolicy round_robin = {"round-robin", false, fewest_turns, share_of_turn};
static const SlSchedulingPolicy proportional_fair = {"proportional-fair", true, rate_over_average, over_average};
static const SlSchedulingPolicy max_rate = {"max-rate", true, highest_rate, all_alike};

const SlSchedulingPolicy *const sl_policies[] = {&round_robin, &proportional_fair, &max_rate, NULL};
