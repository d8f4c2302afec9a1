/* Packet arrivals, and the accounts of a user's queue. Under a full buffer there is no queue. */
#ifndef SL_SIM_TRAFFIC_H
#define SL_SIM_TRAFFIC_H

#include "sim/world.h"

void sl_traffic_start(SlSim *sim, SlUser *user);
void sl_on_packet(SlSim *sim, const SlEvent *event);

/* HUGE_VAL under a full buffer. */
double sl_traffic_waiting_bits(const SlUser *user);

/* All that is queued or on its way; 0 under a full buffer. */
double sl_traffic_held_bits(const SlUser *user);

/* A process starts a new block; its block is acknowledged; HARQ has given up on it. */
void sl_traffic_load(SlUser *user, uint32_t process);
uint32_t sl_traffic_deliver(const SlSim *sim, SlUser *user, uint32_t process, bool intact); /* returns the bits */
void sl_traffic_take_back(SlUser *user, uint32_t process);

#endif
