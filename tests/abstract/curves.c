#include "abstract/curves.h"

#include "abstract/waterfall.h"
#include "support/rates.h"
#include "support/test.h"

static SlCurveKey key_of(const SlMcs *mcs, SlMetric metric) {
  return sl_curve_key(
      mcs, &(SlLinkSettings){.detector = metric, .decoder = {SL_DECODER_INT8, SL_DECODER_DEFAULT_ITERATIONS}});
}

static void check_curve(const SlCurveKey *key, const SlCurve *curve) {
  g_autofree SlWaterfall *waterfall = sl_waterfall_new(key, curve);
  const SlCurvePoint *longest = &curve->points[waterfall->lengths - 1];
  const double limit_db = test_bit_metric_snr_db(key->mcs.qm, key->mcs.nu, sl_mcs_spectral_efficiency(&key->mcs));
  CHECK_BETWEEN(longest->median_mdb / 1e3 - limit_db, 0.3, key->metric == SL_METRIC_MAP ? 2.2 : 8);
  CHECK(longest->systematic_bits > 2000);
  for (uint32_t i = 0; i < waterfall->lengths; i++)
    CHECK_BETWEEN((curve->points[i].tail_mdb - curve->points[i].median_mdb) / 1e3 *
                      sqrt(curve->points[i].systematic_bits),
                  8, 40);
  for (uint32_t number = 2; number <= 8; number++)
    CHECK_BETWEEN(sl_waterfall_incremental_worth(waterfall, number), 0.1, key->metric == SL_METRIC_MAP ? 1.3 : 2);
}

TEST(every_built_in_mcs_has_a_curve_a_little_short_of_its_information_limit) {
  for (const char *const *name = sl_mcs_table_names; *name; name++) {
    const SlMcsTable *table = sl_mcs_table_builtin(*name);
    for (uint32_t i = 0; i < 2 * table->count; i++) {
      const SlCurveKey key = key_of(&table->rows[i / 2], i % 2 ? SL_METRIC_MMSE : SL_METRIC_MAP);
      const SlCurve *curve = sl_curve_shipped(&key);
      if (CHECK(curve != NULL) && (i % 2 == 0 || key.metric == SL_METRIC_MMSE))
        check_curve(&key, curve);
    }
  }
}

/* If this fails after a change to the modem, make models/curves.csv again and raise CACHE_REVISION. */
TEST(the_shipped_curves_are_those_of_today_s_modem) {
  const SlCurveKey key = key_of(sl_mcs_table_find(sl_mcs_table_builtin("ps"), 21), SL_METRIC_MAP);
  const SlCurve *shipped = sl_curve_shipped(&key);
  const SlCurve fresh = sl_calibrate(&key);
  CHECK_EQUAL(fresh.count, shipped->count);
  for (uint32_t i = 0; i < fresh.count; i++) {
    const SlCurvePoint *point = &shipped->points[i];
    CHECK_EQUAL(fresh.points[i].systematic_bits, point->systematic_bits);
    CHECK_NEAR(fresh.points[i].median_mdb, point->median_mdb,
               5e3 * point->transmissions / sqrt(point->systematic_bits));
  }
}

TEST(a_measured_length_gets_its_own_threshold_and_others_lie_between) {
  const SlCurveKey key = key_of(&(SlMcs){.qm = 2, .code_rate = 0.5}, SL_METRIC_MAP);
  const SlCurve curve = {4,
                         {{2, 100, 100, 1, 2000, 3645},
                          {2, 400, 400, 1, 1600, 2422},
                          {1, 1600, 1600, 1, 1000, 1411},
                          {1, 6400, 6400, 1, 800, 1006}}};
  g_autofree SlWaterfall *waterfall = sl_waterfall_new(&key, &curve);
  const struct {
    SlBaseGraph graph;
    uint32_t bits;
    double median_db;
  } cases[] = {{2, 50, 2}, {2, 100, 2}, {2, 178, 1.8}, {2, 1600, 1.6}, {1, 400, 1}, {1, 2844, 0.9}, {1, 8000, 0.8}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const SlCodeblockSize size = {.code = {.graph = cases[i].graph, .systematic_bits = cases[i].bits},
                                  .symbols = cases[i].bits};
    const SlThreshold threshold = sl_waterfall_threshold(waterfall, &size);
    CHECK_NEAR(threshold.median_db, cases[i].median_db, 1e-3);
    CHECK_NEAR(threshold.spread_db, 10 / sqrt(cases[i].bits), 2e-3);
  }
}
