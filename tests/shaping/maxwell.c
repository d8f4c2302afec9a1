#include "shaping/maxwell.h"

#include <math.h>

#include "support/test.h"

TEST(maxwell_has_the_known_energy_and_entropy) {
  const SlDistribution mild = sl_maxwell(6, 0.05);
  CHECK_NEAR(sl_distribution_energy(&mild), 18.4343, 5e-5);
  CHECK_NEAR(2 * (sl_distribution_entropy(&mild) + 1), 5.2739, 5e-5);
  const SlDistribution strong = sl_maxwell(6, 0.1);
  CHECK_NEAR(sl_distribution_energy(&strong), 9.9661, 5e-5);
  CHECK_NEAR(2 * (sl_distribution_entropy(&strong) + 1), 4.4106, 5e-5);
}

TEST(maxwell_runs_from_uniform_to_qpsk) {
  for (uint32_t qm = 2; qm <= 10; qm += 2) {
    const SlDistribution uniform = sl_maxwell(qm, 0);
    CHECK_NEAR(sl_distribution_energy(&uniform), sl_qam_uniform_energy(qm), 1e-12);
    CHECK_NEAR(sl_distribution_entropy(&uniform), qm / 2.0 - 1, 1e-12);
    const SlDistribution qpsk = sl_maxwell(qm, 1e308);
    CHECK_EQUAL(sl_distribution_energy(&qpsk), 2);
    CHECK_EQUAL(sl_distribution_entropy(&qpsk), 0);
  }
}

/* Shaped entries with the efficiency of rows 4, 10, 16, 19 and 27 of TS 38.214 table 5.1.3.1-2. */
TEST(maxwell_nu_gives_the_shaped_mcs_table) {
  static const struct {
    uint32_t qm;
    double code_rate, efficiency, nu;
  } rows[] = {{4, 2.0 / 3, 2 * 602 / 1024.0, 0.38873},
              {6, 3.0 / 4, 4 * 658 / 1024.0, 0.12701},
              {6, 4.0 / 5, 6 * 719 / 1024.0, 0.04308},
              {8, 6.0 / 7, 6 * 873 / 1024.0, 0.02783},
              {10, 6.0 / 7, 8 * 948 / 1024.0, 0.00455}};
  for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
    const double entropy_bits = (rows[i].efficiency + (1 - rows[i].code_rate) * rows[i].qm) / 2 - 1;
    CHECK_NEAR(sl_maxwell_nu(rows[i].qm, entropy_bits), rows[i].nu, 5e-6);
  }
  CHECK_EQUAL(sl_maxwell_nu(8, 3), 0);
}

TEST(maxwell_nu_inverts_the_entropy) {
  for (uint32_t qm = 4; qm <= 10; qm += 2) {
    for (int32_t i = 0; i < 10; i++) {
      const double nu = 1e-4 * pow(3, i);
      const SlDistribution distribution = sl_maxwell(qm, nu);
      CHECK_NEAR(sl_maxwell_nu(qm, sl_distribution_entropy(&distribution)), nu, 1e-6 * nu);
    }
  }
}
