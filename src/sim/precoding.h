/* From the soundings of a slot's users to their precoders. */
#ifndef SL_SIM_PRECODING_H
#define SL_SIM_PRECODING_H

#include "sim/world.h"

typedef enum { SL_LATEST_SOUNDING, SL_REPORTED_SOUNDING } SlSoundingChoice;

/* Users on the same REs, or one alone. */
typedef struct {
  SlAssignment *members;
  uint32_t count;
} SlParty;

static inline SlParty sl_party_of(SlCell *cell, SlAssignment *assignment) {
  return cell->spatial ? (SlParty){cell->assignments, cell->assignment_count} : (SlParty){assignment, 1};
}

/* Sets each member's share of the power and their beams, which in company keep away from the others. */
void sl_steer(SlSim *sim, SlParty party, SlSoundingChoice choice);

/* Sets the precoders of a member who has been steered. */
void sl_precode(SlSim *sim, SlAssignment *assignment, const SlConstellation *constellation);

/* out = gain h F, with F spread from the precoders' groups to the band's tones. */
void sl_apply_precoders(SlSim *sim, const SlBand *band, const SlMatrices *h, const SlMatrices *precoders, double gain,
                        SlMatrices *out);

#endif
