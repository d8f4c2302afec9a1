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
  const SlSounding *sounding;
  const SlBeams *beams;
  SlMatrices basis; /* under MU-MIMO: the directions that spare the others, within which the beams lie */
  SlBeams beams_in_basis;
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
} SlCoscheduled;

/* Working memory for one thread. */
typedef struct SlBeamformer SlBeamformer;

SlBeamformer *sl_beamformer_new(void);
void sl_beamformer_free(SlBeamformer *beamformer);

typedef enum { SL_LATEST_SOUNDING, SL_REPORTED_SOUNDING } SlSoundingChoice;

/* Sets each member's share of the power and their beams, which keep away from the other members. */
void sl_steer(SlBeamformer *beamformer, SlCoscheduled users, SlSoundingChoice choice);

/* Sets the precoders of a member who has been steered. */
void sl_precode(SlBeamformer *beamformer, SlAllocation *allocation, const SlConstellation *constellation);

#endif
