/* The two ends of a user's traffic: packets that enter the base station's queue, and the bits that arrive. */
#ifndef SL_SIM_TRAFFIC_H
#define SL_SIM_TRAFFIC_H

#include "mac/queue.h"
#include "sim/events.h"
#include "sim/settings.h"
#include "sim/tally.h"

/* Starts with its settings, and otherwise as {0}. Under a full buffer there is no queue. */
typedef struct {
  const SlTrafficSettings *settings;
  SlQueue queue;
  SlRandom random;
  uint32_t user;
  double next_packet_s, end_s;
} SlTraffic;

static inline bool sl_traffic_has_queue(const SlTraffic *traffic) {
  return traffic->settings->model != SL_TRAFFIC_FULL_BUFFER;
}

void sl_traffic_start(SlTraffic *traffic, SlRandomKey key, double end_s, SlEvents *events);
void sl_traffic_on_packet(SlTraffic *traffic, const SlEvent *event, SlEvents *events, SlTally *tally);

/* All that is queued or on its way; 0 under a full buffer. */
double sl_traffic_held_bits(const SlTraffic *traffic);

/* For a block that is acknowledged. Returns the bits that it delivers. */
uint32_t sl_traffic_deliver(SlTraffic *traffic, const SlGrant *grant, bool intact, int64_t time_ns, SlTally *tally);

#endif
