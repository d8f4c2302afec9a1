/* The SINR that each row of an MCS table needs, in rising order, for link adaptation to search. */
#ifndef SL_ABSTRACT_MCS_THRESHOLDS_H
#define SL_ABSTRACT_MCS_THRESHOLDS_H

#include "abstract/waterfall.h"
#include "link/information.h"

typedef struct {
  SlMcs mcs;
  SlConstellation constellation; /* before a matcher rounds it */
  SlInformation information;
  double spectral_efficiency;
  double limit_db;                          /* at which an ideal code would start to work */
  double threshold_db;                      /* a first guess for the real one: the outer loop corrects it */
  float harq_gain_db[SL_MAX_TRANSMISSIONS]; /* [n]: how much less it needs with n retransmissions */
  SlWaterfall *waterfall;                   /* NULL unless it is calibrated */
} SlMcsThreshold;

typedef struct {
  uint32_t count;
  SlMcsThreshold rows[];
} SlMcsThresholds;

/* Leaves out an MCS if another carries at least as many bits at a lower SINR. HARQ is `incremental`, or chase. */
SlMcsThresholds *sl_mcs_thresholds_new(const SlMcs *mcs, uint32_t count, bool incremental);
void sl_mcs_thresholds_free(SlMcsThresholds *thresholds);

/* Takes up the abstract link's measured curves. An MCS that cannot be measured keeps its first guess. */
void sl_mcs_thresholds_calibrate(SlMcsThresholds *thresholds, SlMetric detector, bool incremental);

/* What a whole block of the row needs: the SINR at which half of them fail, or else the first guess. */
SlThreshold sl_block_threshold(const SlMcsThreshold *row, const SlFormat *format);

#endif
