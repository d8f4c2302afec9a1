#include "sim/traffic.h"

static bool has_queue(const SlUser *user) {
  return user->settings->traffic.model != SL_TRAFFIC_FULL_BUFFER;
}

/* A constant rate starts at a random phase; files come as a Poisson process. */
static void plan_packet(SlSim *sim, SlUser *user, bool first) {
  const SlTrafficSettings *traffic = &user->settings->traffic;
  const double uniform = sl_random_uniform(&user->traffic);
  const double intervals = traffic->model == SL_TRAFFIC_FTP ? -log(uniform) : first ? uniform : 1;
  user->next_packet_s += intervals * sl_packet_interval_s(traffic);
  if (user->next_packet_s < sl_sim_time_s(sim, (int64_t)sim->settings->warmup_slots + sim->settings->slots, 0))
    sl_events_add(
        &sim->events,
        (SlEvent){.time_ns = llround(1e9 * user->next_packet_s), .kind = SL_EVENT_PACKET, .user = user->key.user});
}

void sl_traffic_start(SlSim *sim, SlUser *user) {
  if (!has_queue(user))
    return;
  sl_queue_start(&user->queue, &user->settings->traffic);
  user->traffic = sl_random_stream(user->key, SL_RANDOM_TRAFFIC, 0);
  user->next_packet_s = 0;
  plan_packet(sim, user, true);
}

void sl_on_packet(SlSim *sim, const SlEvent *event) {
  SlUser *user = &sim->users[event->user];
  const double bits = (double)user->queue.packet_bits;
  user->tally->count[SL_COUNT_OFFERED_BITS] += bits;
  if (!sl_queue_offer(&user->queue, event->time_ns))
    user->tally->count[SL_COUNT_DROPPED_BITS] += bits;
  plan_packet(sim, user, false);
}

double sl_traffic_waiting_bits(const SlUser *user) {
  return has_queue(user) ? (double)sl_queue_waiting_bits(&user->queue) : HUGE_VAL;
}

double sl_traffic_held_bits(const SlUser *user) {
  return has_queue(user) ? (double)sl_queue_held_bits(&user->queue) : 0;
}

void sl_traffic_load(SlUser *user, uint32_t process) {
  if (has_queue(user))
    sl_queue_load(&user->queue, process, user->flights[process].format->payload_bits);
}

uint32_t sl_traffic_deliver(const SlSim *sim, SlUser *user, uint32_t process, bool intact) {
  if (!has_queue(user))
    return intact ? user->flights[process].format->payload_bits : 0;
  double *count = user->tally->count;
  const uint32_t bits = (uint32_t)sl_queue_settle(&user->queue, process);
  for (int64_t offered_ns = 0; sl_queue_hand_over(&user->queue, &offered_ns);) {
    const double delay_ms = 1e-6 * (double)((sim->slot + 1) * sim->slot_ns - offered_ns);
    sl_tally_add_delay(user->tally, delay_ms);
    count[SL_COUNT_PACKETS]++;
    count[SL_COUNT_PACKET_MBPS] += 1e-3 * (double)user->queue.packet_bits / delay_ms;
  }
  if (intact)
    return bits;
  count[SL_COUNT_DROPPED_BITS] += bits;
  return 0;
}

void sl_traffic_take_back(SlUser *user, uint32_t process) {
  if (has_queue(user))
    sl_queue_take_back(&user->queue, process);
}
