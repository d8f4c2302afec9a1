#include "gnb/olla.h"
#include "support/test.h"

TEST(the_outer_loop_balances_at_its_target_and_stops_at_the_ends) {
  const SlOllaSettings settings = {.target_bler = 0.1, .step_db = 0.5};
  SlOlla olla = {0};
  sl_olla_update(&olla, &settings, (SlTableEnds){.highest = true}, false);
  CHECK_EQUAL(olla.offset_db, -0.5);
  for (int ack = 0; ack < 9; ack++)
    sl_olla_update(&olla, &settings, (SlTableEnds){.lowest = true}, true);
  CHECK_NEAR(olla.offset_db, 0, 1e-12);
  olla.offset_db = 1;
  sl_olla_update(&olla, &settings, (SlTableEnds){.highest = true}, true);
  CHECK_EQUAL(olla.offset_db, 1);
  sl_olla_update(&olla, &settings, (SlTableEnds){.lowest = true}, false);
  CHECK_EQUAL(olla.offset_db, 1);
}
