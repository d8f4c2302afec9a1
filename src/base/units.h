/* Decibels, and the fixed-point format of log-likelihood ratios. */
#ifndef SL_BASE_UNITS_H
#define SL_BASE_UNITS_H

#include <math.h>
#include <stdint.h>

/* ln(P(0) / P(1)) in steps of 1/SL_LLR_ONE, saturated at +-SL_LLR_MAX so that negation is safe. */
typedef int16_t SlLlr;
enum { SL_LLR_ONE = 128, SL_LLR_MAX = INT16_MAX };

static inline double sl_from_db(double db) {
  return pow(10, db / 10);
}

/* Floored at -300 dB, so that a zero never reaches a result file as -inf. */
static inline double sl_to_db(double ratio) {
  return 10 * log10(fmax(ratio, 1e-30));
}

#endif
