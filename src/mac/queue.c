#include "mac/queue.h"

void sl_queue_start(SlQueue *queue, const SlTrafficSettings *traffic) {
  GArray *arrivals = queue->arrivals ? queue->arrivals : g_array_new(FALSE, FALSE, sizeof(int64_t));
  *queue = (SlQueue){.packet_bits = 8 * (uint64_t)traffic->packet_bytes,
                     .most_packets = traffic->queue_packets,
                     .arrivals = g_array_set_size(arrivals, 0)};
}

void sl_queue_clear(SlQueue *queue) {
  g_clear_pointer(&queue->arrivals, g_array_unref);
}

bool sl_queue_offer(SlQueue *queue, int64_t time) {
  if (queue->accepted - queue->handed_over >= queue->most_packets)
    return false;
  /* Shifting the list only when half of it is stale keeps the cost per packet constant. */
  const guint stale = (guint)(queue->handed_over - queue->first_listed);
  if (2 * stale > queue->arrivals->len) {
    g_array_remove_range(queue->arrivals, 0, stale);
    queue->first_listed = queue->handed_over;
  }
  g_array_append_val(queue->arrivals, time);
  queue->accepted++;
  return true;
}

uint64_t sl_queue_waiting_bits(const SlQueue *queue) {
  return queue->accepted * queue->packet_bits - queue->fresh_from + queue->returned.bits;
}

uint64_t sl_queue_held_bits(const SlQueue *queue) {
  uint64_t bits = sl_queue_waiting_bits(queue);
  for (uint32_t process = 0; process < SL_MAX_HARQ_PROCESSES; process++)
    bits += queue->carried[process].bits;
  return bits;
}

static uint64_t earlier(const SlPiece *piece, uint64_t position) {
  return piece->bits > 0 ? MIN(piece->oldest, position) : position;
}

void sl_queue_load(SlQueue *queue, uint32_t process, uint64_t most_bits) {
  const uint64_t bits = MIN(most_bits, sl_queue_waiting_bits(queue));
  const uint64_t again = MIN(bits, queue->returned.bits);
  queue->carried[process] = (SlPiece){.bits = bits, .oldest = earlier(&queue->returned, queue->fresh_from)};
  queue->returned.bits -= again;
  queue->fresh_from += bits - again;
}

uint64_t sl_queue_settle(SlQueue *queue, uint32_t process) {
  const uint64_t bits = queue->carried[process].bits;
  queue->carried[process].bits = 0;
  return bits;
}

void sl_queue_take_back(SlQueue *queue, uint32_t process) {
  queue->returned.oldest = earlier(&queue->returned, earlier(&queue->carried[process], queue->fresh_from));
  queue->returned.bits += sl_queue_settle(queue, process);
}

bool sl_queue_hand_over(SlQueue *queue, int64_t *time) {
  uint64_t first_missing = earlier(&queue->returned, queue->fresh_from);
  for (uint32_t process = 0; process < SL_MAX_HARQ_PROCESSES; process++)
    first_missing = earlier(&queue->carried[process], first_missing);
  if (first_missing < (queue->handed_over + 1) * queue->packet_bits)
    return false;
  *time = g_array_index(queue->arrivals, int64_t, queue->handed_over++ - queue->first_listed);
  return true;
}
