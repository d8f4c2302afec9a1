#include "gnb/mcs_thresholds.h"

#include "support/test.h"

TEST(mcs_rows_are_sorted_without_one_that_another_beats) {
  const SlMcs rows[] = {{7, 8, 0.8, 0}, {1, 2, 0.9, 0}, {2, 4, 0.46, 0}, {0, 2, 0.3, 0}};
  g_autofree SlMcsThresholds *thresholds = sl_mcs_thresholds_new(rows, G_N_ELEMENTS(rows));
  CHECK_EQUAL(thresholds->count, 3);
  CHECK_EQUAL(thresholds->rows[0].mcs.index, 0);
  CHECK_EQUAL(thresholds->rows[1].mcs.index, 2);
  CHECK_EQUAL(thresholds->rows[2].mcs.index, 7);
}
