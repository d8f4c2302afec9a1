/* The SINR that each row of an MCS table needs, in rising order, for the inner loop to search. */
#ifndef SL_GNB_MCS_THRESHOLDS_H
#define SL_GNB_MCS_THRESHOLDS_H

#include "base/constellation.h"
#include "link/information.h"
#include "link/mcs.h"

typedef struct {
  SlMcs mcs;
  SlConstellation constellation; /* before a matcher rounds it */
  SlInformation information;
  double spectral_efficiency;
  double threshold_db; /* a first guess: the outer loop corrects it */
} SlMcsThreshold;

typedef struct {
  uint32_t count;
  SlMcsThreshold rows[];
} SlMcsThresholds;

/* Leaves out an MCS if another carries at least as many bits at a lower SINR. Free it with g_free. */
SlMcsThresholds *sl_mcs_thresholds_new(const SlMcs *mcs, uint32_t count);

#endif
