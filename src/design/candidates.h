/* The ways of carrying one payload on one allocation. */
#ifndef SL_DESIGN_CANDIDATES_H
#define SL_DESIGN_CANDIDATES_H

#include "link/format.h"

typedef struct {
  SlMcs mcs;
  uint32_t payload_bits;
  double bound_db; /* the SINR at which the bit-metric information reaches its efficiency */
} SlCandidateMcs;

/* Of SlCandidateMcs. The first is the key's own MCS, which must fit. The others carry at least its payload, and as
 * little more as they can: each QAM order shaped at each of the `rates` (doubles), and unshaped. They follow by rising
 * bound. */
GArray *sl_candidates_new(const SlFormatKey *reference, const GArray *rates);

/* Gives the key this efficiency unshaped, at the lowest QAM order that fits. False if none does. */
bool sl_unshaped_reference(SlFormatKey *key, double spectral_efficiency);

#endif
