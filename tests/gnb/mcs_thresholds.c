#include "gnb/mcs_thresholds.h"

#include "support/test.h"

TEST(a_ladder_is_sorted_and_drops_a_row_that_another_beats) {
  const SlMcs rows[] = {{7, 8, 0.8, 0}, {1, 2, 0.9, 0}, {2, 4, 0.46, 0}, {0, 2, 0.3, 0}};
  g_autofree SlLadder *ladder = sl_ladder_new(rows, G_N_ELEMENTS(rows));
  CHECK_EQUAL(ladder->count, 3);
  CHECK_EQUAL(ladder->rungs[0].mcs.index, 0);
  CHECK_EQUAL(ladder->rungs[1].mcs.index, 2);
  CHECK_EQUAL(ladder->rungs[2].mcs.index, 7);
}
