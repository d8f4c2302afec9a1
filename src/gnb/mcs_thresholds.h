/* The rows of an MCS table that link adaptation climbs, in order of the SINR that they need. */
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
} SlRung;

typedef struct {
  uint32_t count;
  SlRung rungs[];
} SlLadder;

/* Leaves out a row that needs more SINR than another and carries no more. Free it with g_free. */
SlLadder *sl_ladder_new(const SlMcs *rows, uint32_t count);

#endif
