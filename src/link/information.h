/* The bit-metric information that a constellation draws from an SINR, for averaging SINRs as a decoder does.
 *
 * An SINR is given as its Gaussian capacity log2(1 + SINR), over which the information is nearly straight. */
#ifndef SL_LINK_INFORMATION_H
#define SL_LINK_INFORMATION_H

#include <stddef.h>
#include <stdint.h>

enum { SL_INFORMATION_STEPS_PER_BIT = 4, SL_INFORMATION_POINTS = 16 * SL_INFORMATION_STEPS_PER_BIT + 1 };

typedef struct {
  float bits[SL_INFORMATION_POINTS];
} SlInformation;

/* Any thread may ask, and recent curves are remembered. */
SlInformation sl_information(uint32_t qm, double nu);

/* Past saturation it keeps a slight slope, so that it can be inverted. */
double sl_information_mean(const SlInformation *curve, const float *capacities, size_t count);

/* The SINR at which the curve reaches `bits`. */
double sl_information_sinr_db(const SlInformation *curve, double bits);

#endif
