/* The inner loop of link adaptation: the rank and MCS that the latest report and the outer loop's offset allow.
 *
 * A report is not quantised. It gives, for any rank, MCS and company, the SINR that the user would have had when it
 * was measured, under the precoders of the sounding then in use. */
#ifndef SL_SIM_ADAPTATION_H
#define SL_SIM_ADAPTATION_H

#include "sim/precoding.h"

/* The rank at which the user alone on the carrier would get most. */
uint32_t sl_choose_rank(SlSim *sim, SlUser *user);

/* What each of the scheduler's groups would then carry. */
const float *sl_expected_group_bits(SlSim *sim, SlUser *user, uint32_t layers);

/* Sets the format and the ends of a new block. The format is NULL if no MCS fits the assignment. A party of several
 * must have been steered by the reported soundings. */
void sl_choose_mcs(SlSim *sim, SlParty party, SlAssignment *assignment, SlFlight *flight);

#endif
