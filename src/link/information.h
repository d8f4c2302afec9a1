/* The bit-metric information that a constellation draws from an SINR, for averaging SINRs as a decoder does.
 *
 * An SINR is given as its Gaussian capacity log2(1 + SINR), over which the information is nearly straight. */
#ifndef SL_LINK_INFORMATION_H
#define SL_LINK_INFORMATION_H

#include <glib.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>

#include "link/settings.h"

enum { SL_INFORMATION_STEPS_PER_BIT = 4, SL_INFORMATION_POINTS = 16 * SL_INFORMATION_STEPS_PER_BIT + 1 };

typedef struct {
  float bits[SL_INFORMATION_POINTS];
} SlInformation;

static inline double sl_information_point_snr(uint32_t point) {
  return fmax(exp2((double)point / SL_INFORMATION_STEPS_PER_BIT) - 1, 1e-9);
}

/* Any thread may ask, and recent curves are remembered. */
SlInformation sl_information(uint32_t qm, double nu);

/* For a curve that was worked out elsewhere: gives it a slight slope wherever it has none. */
void sl_information_make_rising(SlInformation *curve);

/* The straight piece that holds a capacity. */
static inline int32_t sl_information_step(float capacity) {
  const int32_t step = (int32_t)(capacity * SL_INFORMATION_STEPS_PER_BIT);
  return CLAMP(step, 0, SL_INFORMATION_POINTS - 2);
}

/* Past saturation it keeps a slight slope, so that it can be inverted. */
static inline float sl_information_at(const SlInformation *curve, float capacity) {
  const int32_t step = sl_information_step(capacity);
  const float *bits = &curve->bits[step];
  return bits[0] + (bits[1] - bits[0]) * (capacity * SL_INFORMATION_STEPS_PER_BIT - (float)step);
}

double sl_information_mean(const SlInformation *curve, const float *capacities, size_t count);

/* Of a whole block, from the capacities of its layers on `count` tones from `first`. Under lc mapping the worst layer
 * decides it. Under nr mapping every codeblock meets them all. */
double sl_information_of_block(const SlInformation *curve, const SlMatrices *capacities, SlMapping mapping,
                               uint32_t first, uint32_t count);

/* The SINR at which the curve reaches `bits`. */
double sl_information_sinr_db(const SlInformation *curve, double bits);

#endif
