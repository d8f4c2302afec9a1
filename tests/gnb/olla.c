#include "gnb/olla.h"
#include "support/test.h"

TEST(the_outer_loop_balances_at_its_target_and_stops_at_the_ends) {
  const SlOllaSettings olla = {.target_bler = 0.1, .step_db = 0.5};
  double offset_db = sl_olla_update(&olla, 0, (SlTableEnds){.highest = true}, false);
  CHECK_EQUAL(offset_db, -0.5);
  for (int ack = 0; ack < 9; ack++)
    offset_db = sl_olla_update(&olla, offset_db, (SlTableEnds){.lowest = true}, true);
  CHECK_NEAR(offset_db, 0, 1e-12);
  CHECK_EQUAL(sl_olla_update(&olla, 1, (SlTableEnds){.highest = true}, true), 1);
  CHECK_EQUAL(sl_olla_update(&olla, 1, (SlTableEnds){.lowest = true}, false), 1);
}
