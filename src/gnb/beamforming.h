/* From the soundings of a slot's users to their precoders. */
#ifndef SL_GNB_BEAMFORMING_H
#define SL_GNB_BEAMFORMING_H

#include "gnb/ue_context.h"

/* One user's part in a slot, real or only considered. Starts as {0}. */
typedef struct {
  SlUeContext *ue;
  SlRbgSet rbgs;
  uint32_t layers;
  /* Set by steering. */
  double power_share; /* of its REs */
  SlOutlook outlook;
  int64_t csi_slot; /* of the sounding or report that the beams come from */
  const SlBeams *beams;
  SlMatrices basis; /* under MU-MIMO: the directions that spare the others, within which the beams lie */
  SlBeams beams_in_basis;
  SlBeams codebook_beams;
  /* Set by precoding. */
  SlMatrices precoders;
} SlAllocation;

void sl_allocation_clear(SlAllocation *allocation);

/* What F is multiplied by, for symbols of unit energy and a total power of 1. */
static inline double sl_allocation_amplitude(const SlAllocation *allocation) {
  return sqrt(allocation->power_share / allocation->layers);
}

/* The users on the same REs, or one alone. */
typedef struct {
  SlAllocation *members;
  uint32_t count;
  int64_t slot;
} SlCoscheduled;

/* Working memory for one thread. */
typedef struct SlBeamformer SlBeamformer;

SlBeamformer *sl_beamformer_new(void);
void sl_beamformer_free(SlBeamformer *beamformer);

typedef enum {
  SL_STEER_TO_SEND,     /* in the slot itself */
  SL_STEER_TO_JUDGE,    /* that by the channel of each member's latest CSI report */
  SL_STEER_AS_REPORTED, /* when that report was measured */
} SlSteering;

/* Sets each member's share of the power and their beams, which keep away from the other members. */
void sl_steer(SlBeamformer *beamformer, SlCoscheduled users, SlSteering steering);

/* Of the flat channel with the mean capacity of the strongest modes. */
double sl_sounded_sinr_db(SlBeamformer *beamformer, SlUeContext *ue, SlOutlook outlook, uint32_t layers);

/* By how much a user's SINR is predicted to have changed since their latest report. 0 without a predictor. */
double sl_predicted_trend_db(SlBeamformer *beamformer, const SlAllocation *allocation, int64_t slot);

/* Sets the precoders of a member who has been steered. The rise is as in SlDesignPoint. */
void sl_precode(SlBeamformer *beamformer, SlAllocation *allocation, const SlConstellation *constellation,
                double estimation_rise);

#endif
