/* One user's packets, all of one size, as a stream of bits that HARQ processes carry off in pieces.
 *
 * As with acknowledged-mode RLC, what HARQ gives up on is sent again, and packets are handed over in order. */
#ifndef SL_MAC_QUEUE_H
#define SL_MAC_QUEUE_H

#include <glib.h>
#include <stdbool.h>

#include "mac/settings.h"

typedef struct {
  uint64_t bits;
  uint64_t oldest; /* none of them is earlier in the stream than this */
} SlPiece;

typedef struct {
  uint64_t packet_bits;
  uint32_t most_packets;
  GArray *arrivals;                             /* the times of the packets from number `first_listed` on */
  uint64_t first_listed, handed_over, accepted; /* packets */
  uint64_t fresh_from;                          /* the first bit that has never been sent */
  SlPiece returned, carried[SL_MAX_HARQ_PROCESSES];
} SlQueue;

/* `queue` is {0} or has been used before. */
void sl_queue_start(SlQueue *queue, const SlTrafficSettings *traffic);
void sl_queue_clear(SlQueue *queue);

/* False if it is full, and the packet is dropped. */
bool sl_queue_offer(SlQueue *queue, int64_t time);

/* The bits that no process carries, and all that have yet to arrive. */
uint64_t sl_queue_waiting_bits(const SlQueue *queue);
uint64_t sl_queue_held_bits(const SlQueue *queue);

/* Gives a process up to `most_bits`, the oldest first. */
void sl_queue_load(SlQueue *queue, uint32_t process, uint64_t most_bits);

/* The process's bits have arrived, and their number is returned; or they have not, and wait again. */
uint64_t sl_queue_settle(SlQueue *queue, uint32_t process);
void sl_queue_take_back(SlQueue *queue, uint32_t process);

/* Removes the first packet and gives the time of its offer, if all of it has arrived. */
bool sl_queue_hand_over(SlQueue *queue, int64_t *time);

#endif
