/* The downlink, from a cell's antennas to those of one of its users. */
#ifndef SL_SIM_AIR_H
#define SL_SIM_AIR_H

#include "sim/interference.h"
#include "ue/receiver.h"

/* Working memory for one thread. */
typedef struct SlAir SlAir;

SlAir *sl_air_new(SlInterference *interference);
void sl_air_free(SlAir *air);

/* Where the symbols of a plan's grant go, if it is sent as real bits. */
SlSignal *sl_air_signal(SlAir *air, uint32_t grant);

/* What the user of a plan's grant gets. It lasts until the next call. */
SlDownlink sl_air_propagate(SlAir *air, const SlSlotPlan *plan, uint32_t grant, const SlRadioLink *link, int64_t slot);

#endif
