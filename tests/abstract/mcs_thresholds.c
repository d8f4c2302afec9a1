#include "abstract/mcs_thresholds.h"

#include "support/test.h"

TEST(mcs_rows_are_sorted_without_one_that_another_beats) {
  const SlMcs rows[] = {{7, 8, 0.8, 0}, {1, 2, 0.9, 0}, {2, 4, 0.46, 0}, {0, 2, 0.3, 0}};
  SlMcsThresholds *thresholds = sl_mcs_thresholds_new(rows, G_N_ELEMENTS(rows), false);
  CHECK_EQUAL(thresholds->count, 3);
  CHECK_EQUAL(thresholds->rows[0].mcs.index, 0);
  CHECK_EQUAL(thresholds->rows[1].mcs.index, 2);
  CHECK_EQUAL(thresholds->rows[2].mcs.index, 7);
  sl_mcs_thresholds_free(thresholds);
}

static double normal_below(double z) {
  return erfc(-z / G_SQRT2) / 2;
}

TEST(a_block_s_threshold_follows_the_chance_that_all_its_codeblocks_pass) {
  const SlMcs *mcs = &sl_mcs_table_builtin("nr2")->rows[20];
  SlMcsThresholds *thresholds = sl_mcs_thresholds_new(mcs, 1, false);
  sl_mcs_thresholds_calibrate(thresholds, SL_METRIC_MAP, false);
  for (uint32_t prbs = 2; prbs <= 273; prbs = 2 * prbs + 1) {
    SlFormat *format = sl_format_new(&(SlFormatKey){*mcs, SL_MAPPING_LC, {0}, prbs, 12, prbs == 2 ? 1 : 4}, NULL);
    const SlThreshold codeblock = sl_waterfall_threshold(thresholds->rows->waterfall, format->groups[0]->sizes);
    const SlThreshold block = sl_block_threshold(thresholds->rows, format);
    for (int deviations = 0; deviations <= 2; deviations++) {
      const double sinr_db = block.median_db + deviations * block.spread_db;
      CHECK_NEAR(pow(normal_below((sinr_db - codeblock.median_db) / codeblock.spread_db), format->codeblocks),
                 normal_below(deviations), 0.04);
    }
    sl_format_free(format);
  }
  sl_mcs_thresholds_free(thresholds);
}
