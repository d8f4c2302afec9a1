/* Error-rate curves of one MCS, measured by sending codeblocks through the bit-true modem over AWGN. */
#ifndef SL_ABSTRACT_CALIBRATION_H
#define SL_ABSTRACT_CALIBRATION_H

#include "link/mcs.h"
#include "link/settings.h"

/* All that a curve depends on. The matcher is not among it, since a curve's SNR is that of the MCS's ideal
 * distribution on the same grid: a matcher that spends more energy moves the link along the curve. */
typedef struct {
  SlMcs mcs;       /* with index 0 */
  SlMetric metric; /* map when unshaped, where the two are the same */
  SlDecoderSettings decoder;
} SlCurveKey;

SlCurveKey sl_curve_key(const SlMcs *mcs, const SlLinkSettings *link);
bool sl_curve_keys_equal(const SlCurveKey *a, const SlCurveKey *b);

/* One measurement. SNRs are in whole thousandths of a dB, so that they are the same after being written and read. */
typedef struct {
  uint32_t graph, systematic_bits, symbols;
  uint32_t transmissions; /* of incremental redundancy, each at the same SNR */
  int32_t median_mdb;     /* where half of the codeblocks fail */
  int32_t tail_mdb;       /* where 5% do; measured for single transmissions only */
} SlCurvePoint;

enum { SL_MAX_CURVE_POINTS = 12 };

/* Single transmissions by rising length, then rising numbers of transmissions at one of those lengths. */
typedef struct {
  uint32_t count;
  SlCurvePoint points[SL_MAX_CURVE_POINTS];
} SlCurve;

/* False, with the reason, for an MCS that fits none of the lengths that are measured. */
bool sl_calibration_check(const SlMcs *mcs, GError **error);

/* Takes about a second. The outcome depends on the key and the instruction set alone. */
SlCurve sl_calibrate(const SlCurveKey *key);

#endif
