#include "mac/queue.h"

#include "support/test.h"

TEST(a_packet_waits_for_a_lost_piece_and_for_those_before_it) {
  SlQueue queue = {0};
  sl_queue_start(&queue, &(SlTrafficSettings){.packet_bytes = 10, .queue_packets = 2});
  CHECK(sl_queue_offer(&queue, 5) && sl_queue_offer(&queue, 6) && !sl_queue_offer(&queue, 7));
  sl_queue_load(&queue, 0, 50);
  sl_queue_load(&queue, 1, 500);
  int64_t time = 0;
  CHECK_EQUAL(sl_queue_settle(&queue, 1), 110);
  CHECK(!sl_queue_hand_over(&queue, &time));
  sl_queue_take_back(&queue, 0);
  CHECK_EQUAL(sl_queue_waiting_bits(&queue), 50);
  CHECK(!sl_queue_hand_over(&queue, &time));
  sl_queue_load(&queue, 3, 500);
  CHECK_EQUAL(sl_queue_settle(&queue, 3), 50);
  CHECK(sl_queue_hand_over(&queue, &time) && time == 5);
  CHECK(sl_queue_hand_over(&queue, &time) && time == 6);
  CHECK(!sl_queue_hand_over(&queue, &time));
  sl_queue_clear(&queue);
}

TEST(a_queue_neither_makes_nor_loses_bits) {
  SlRandom random = test_random(3);
  SlQueue queue = {0};
  sl_queue_start(&queue, &(SlTrafficSettings){.packet_bytes = 100, .queue_packets = 20});
  int64_t accepted = 0;
  int64_t handed_over = 0;
  uint64_t settled = 0;
  for (int step = 0; step < 5000; step++) {
    const uint32_t process = sl_random_u64(&random) % 4;
    const uint64_t action = sl_random_u64(&random) % 4;
    if (action == 0)
      accepted += sl_queue_offer(&queue, accepted);
    else if (queue.carried[process].bits == 0)
      sl_queue_load(&queue, process, sl_random_u64(&random) % 2000);
    else if (action == 1)
      sl_queue_take_back(&queue, process);
    else
      settled += sl_queue_settle(&queue, process);
    for (int64_t time = 0; sl_queue_hand_over(&queue, &time);)
      CHECK_EQUAL(time, handed_over++);
    CHECK_EQUAL(800 * accepted, settled + sl_queue_held_bits(&queue));
    CHECK(800 * handed_over <= (int64_t)settled);
  }
  CHECK_BETWEEN(handed_over, 500, 1300);
  sl_queue_clear(&queue);
}
