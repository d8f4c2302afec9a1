#include "mac/harq.h"
#include "mac/tdd.h"
#include "support/test.h"

TEST(retransmissions_go_first_in_the_order_of_their_nacks) {
  const SlHarqSettings settings = {.processes = 3, .max_transmissions = 2};
  SlHarq harq = {0};
  for (int32_t process = 0; process < 3; process++) {
    CHECK_EQUAL(sl_harq_next(&harq, &settings), process);
    CHECK_EQUAL(sl_harq_send(&harq, process), 1);
  }
  CHECK_EQUAL(sl_harq_next(&harq, &settings), SL_NO_PROCESS);
  sl_harq_feedback(&harq, &settings, 0, true);
  sl_harq_feedback(&harq, &settings, 2, false);
  sl_harq_feedback(&harq, &settings, 1, false);
  CHECK_EQUAL(sl_harq_next(&harq, &settings), 2);
  CHECK_EQUAL(sl_harq_send(&harq, 2), 2);
  CHECK_EQUAL(sl_harq_next(&harq, &settings), 1);
  sl_harq_feedback(&harq, &settings, 2, false);
  CHECK_EQUAL(harq.transmissions[2], 0);
}

TEST(a_tdd_pattern_repeats_before_slot_0_too) {
  CHECK_EQUAL(sl_tdd_next("DDDSU", SL_UPLINK, 5), 9);
  CHECK_EQUAL(sl_tdd_next("DDDSU", SL_DOWNLINK, 3), 5);
  CHECK_EQUAL(sl_tdd_next("DDDSU", SL_UPLINK, -4), -1);
  CHECK_EQUAL(sl_tdd_next("", SL_UPLINK, -4), -4);
}
