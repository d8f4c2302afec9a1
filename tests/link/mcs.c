#include <math.h>

#include "base/model.h"
#include "link/format.h"
#include "link/information.h"
#include "link/mcs.h"
#include "support/rates.h"
#include "support/test.h"

TEST(the_ps_table_has_the_efficiencies_of_nr_table_2) {
  const SlMcsTable *ps = sl_mcs_table_builtin("ps");
  const SlMcsTable *nr = sl_mcs_table_builtin("nr2");
  CHECK_EQUAL(ps->count, nr->count);
  for (uint32_t row = 0; row < ps->count; row++) {
    CHECK_NEAR(sl_mcs_spectral_efficiency(&ps->rows[row]), nr->rows[row].code_rate * nr->rows[row].qm, 1e-6);
    CHECK(sl_mcs_is_shaped(&ps->rows[row]) == (row >= 4));
  }
  CHECK_NEAR(ps->rows[4].nu, 0.38873, 1e-5);
  CHECK_NEAR(ps->rows[10].nu, 0.12701, 1e-5);
  CHECK_NEAR(ps->rows[16].nu, 0.04308, 1e-5);
  CHECK_NEAR(ps->rows[19].nu, 0.02783, 1e-5);
  CHECK_NEAR(ps->rows[27].nu, 0.00455, 1e-5);
}

TEST(the_nr2_4_table_is_table_2_and_then_the_1024_qam_rows_of_table_4) {
  const SlMcsTable *joined = sl_mcs_table_builtin("nr2-4");
  const SlMcsTable *low = sl_mcs_table_builtin("nr2"), *high = sl_mcs_table_builtin("nr4");
  CHECK_EQUAL(joined->count, low->count + 4);
  for (uint32_t row = 0; row < joined->count; row++) {
    const SlMcs *mcs = &joined->rows[row];
    const SlMcs *source = row < low->count ? &low->rows[row] : &high->rows[high->count - (joined->count - row)];
    CHECK(mcs->index == row && mcs->qm == source->qm && mcs->code_rate == source->code_rate && mcs->nu == 0);
    CHECK((mcs->qm == 10) == (row >= low->count));
  }
}

/* On the allocation of scenarios/design.yaml. */
static uint32_t designed_payload_bits(const SlMcs *mcs) {
  SlFormat *format = sl_format_new(&(SlFormatKey){.mcs = *mcs,
                                                  .mapping = SL_MAPPING_LC,
                                                  .matcher.kind = sl_matcher_kinds[0],
                                                  .prbs = 24,
                                                  .symbols = 12,
                                                  .layers = 4},
                                   NULL);
  const uint32_t bits = format ? format->payload_bits : 0;
  sl_format_free(format);
  return bits;
}

/* Returns how many rows are shaped. */
static uint32_t check_fair(const char *name) {
  const SlMcsTable *table = sl_mcs_table_builtin(name), *nr = sl_mcs_table_builtin("nr2-4");
  g_autofree char *path = g_strdup_printf("mcs/%s.csv", name);
  SlModel *designed = sl_model_open(path);
  CHECK_EQUAL(table->count, nr->count);
  uint32_t shaped = 0;
  for (uint32_t row = 0; row < table->count; row++) {
    const uint32_t bits = designed_payload_bits(&table->rows[row]), nr_bits = designed_payload_bits(&nr->rows[row]);
    CHECK_EQUAL(table->rows[row].index, row);
    CHECK_BETWEEN(bits, nr_bits, 1.002 * nr_bits);
    /* If this fails after a change to the format or the matcher, design the table again. */
    CHECK_EQUAL(bits, sl_model_number(designed, row, "payload_bits"));
    shaped += sl_mcs_is_shaped(&table->rows[row]);
  }
  sl_model_free(designed);
  return shaped;
}

TEST(the_designed_tables_carry_the_payloads_of_nr2_4_row_for_row) {
  CHECK(check_fair("ps4") > 16);
  CHECK_EQUAL(check_fair("unshaped4"), 0);
}

static void check_refused(SlMcs mcs, const char *cause) {
  g_autoptr(GError) error = NULL;
  CHECK(!sl_mcs_check(&mcs, &error));
  CHECK_CONTAINS(error ? error->message : NULL, cause);
}

TEST(an_impossible_row_is_refused_with_its_cause) {
  check_refused((SlMcs){.qm = 2, .code_rate = 0.5, .nu = 0.1}, "QPSK");
  check_refused((SlMcs){.qm = 6, .code_rate = 2.0 / 3, .nu = 0.1}, "above 2/3");
  check_refused((SlMcs){.qm = 5, .code_rate = 0.5}, "QAM order");
  check_refused((SlMcs){.qm = 4, .code_rate = 1}, "code rate");
  check_refused((SlMcs){.qm = 4, .code_rate = 0.7, .nu = NAN}, "nu");
  SlMcs mcs = {.qm = 6, .code_rate = 0.75};
  CHECK(!sl_mcs_shape_to(&mcs, 4.6, NULL));
  CHECK(!sl_mcs_shape_to(&mcs, 0.5, NULL));
  CHECK(sl_mcs_shape_to(&mcs, 4.5, NULL) && mcs.nu == 0);
}

TEST(an_information_curve_inverts_to_the_bit_metric_snr) {
  const SlMcsTable *table = sl_mcs_table_builtin("ps");
  for (uint32_t row = 0; row < table->count; row += 3) {
    const SlMcs *mcs = &table->rows[row];
    const SlInformation curve = sl_information(mcs->qm, mcs->nu);
    const double bits = sl_mcs_spectral_efficiency(mcs);
    CHECK_NEAR(sl_information_sinr_db(&curve, bits), test_bit_metric_snr_db(mcs->qm, mcs->nu, bits), 0.05);
    const float saturated = 30;
    CHECK_NEAR(sl_information_sinr_db(&curve, sl_information_mean(&curve, &saturated, 1)), 90.3, 0.5);
  }
}
