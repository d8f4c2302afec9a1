/* The information limit, for tests to hold thresholds against. */
#ifndef SL_TESTS_SUPPORT_RATES_H
#define SL_TESTS_SUPPORT_RATES_H

#include "base/units.h"
#include "shaping/rates.h"

/* Where the bit-metric rate reaches `rate`, by bisection. */
static inline double test_bit_metric_snr_db(uint32_t qm, double nu, double rate) {
  double low_db = -20, high_db = 60;
  while (high_db - low_db > 1e-5) {
    const double middle_db = (low_db + high_db) / 2;
    *(sl_bit_metric_rate(qm, nu, sl_from_db(middle_db)) < rate ? &low_db : &high_db) = middle_db;
  }
  return low_db;
}

#endif
