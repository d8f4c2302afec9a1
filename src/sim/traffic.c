#include "sim/traffic.h"

#include "sim/derived.h"

/* A constant rate starts at a random phase; files come as a Poisson process. */
static void plan_packet(SlTraffic *traffic, bool first, SlEvents *events) {
  const double uniform = sl_random_uniform(&traffic->random);
  const double intervals = traffic->settings->model == SL_TRAFFIC_FTP ? -log(uniform) : first ? uniform : 1;
  traffic->next_packet_s += intervals * sl_packet_interval_s(traffic->settings);
  if (traffic->next_packet_s < traffic->end_s)
    sl_events_add(
        events,
        (SlEvent){.time_ns = llround(1e9 * traffic->next_packet_s), .kind = SL_EVENT_PACKET, .user = traffic->user});
}

void sl_traffic_start(SlTraffic *traffic, SlRandomKey key, double end_s, SlEvents *events) {
  if (!sl_traffic_has_queue(traffic))
    return;
  sl_queue_start(&traffic->queue, traffic->settings);
  traffic->random = sl_random_stream(key, SL_RANDOM_TRAFFIC, 0);
  traffic->user = key.user;
  traffic->next_packet_s = 0;
  traffic->end_s = end_s;
  plan_packet(traffic, true, events);
}

void sl_traffic_on_packet(SlTraffic *traffic, const SlEvent *event, SlEvents *events, SlTally *tally) {
  const double bits = (double)traffic->queue.packet_bits;
  tally->count[SL_COUNT_OFFERED_BITS] += bits;
  if (!sl_queue_offer(&traffic->queue, event->time_ns))
    tally->count[SL_COUNT_DROPPED_BITS] += bits;
  plan_packet(traffic, false, events);
}

double sl_traffic_held_bits(const SlTraffic *traffic) {
  return sl_traffic_has_queue(traffic) ? (double)sl_queue_held_bits(&traffic->queue) : 0;
}

uint32_t sl_traffic_deliver(SlTraffic *traffic, const SlGrant *grant, bool intact, int64_t time_ns, SlTally *tally) {
  if (!sl_traffic_has_queue(traffic))
    return intact ? grant->format->payload_bits : 0;
  const uint32_t bits = (uint32_t)sl_queue_settle(&traffic->queue, grant->harq_process);
  for (int64_t offered_ns = 0; sl_queue_hand_over(&traffic->queue, &offered_ns);) {
    const double delay_ms = 1e-6 * (double)(time_ns - offered_ns);
    sl_tally_add_delay(tally, delay_ms);
    tally->count[SL_COUNT_PACKETS]++;
    tally->count[SL_COUNT_PACKET_MBPS] += 1e-3 * (double)traffic->queue.packet_bits / delay_ms;
  }
  if (intact)
    return bits;
  tally->count[SL_COUNT_DROPPED_BITS] += bits;
  return 0;
}
