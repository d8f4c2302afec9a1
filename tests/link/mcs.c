#include <math.h>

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
