/* A slot from its start to the feedback on its blocks. */
#ifndef SL_SIM_SLOT_H
#define SL_SIM_SLOT_H

#include "sim/world.h"

void sl_on_slot(SlSim *sim, const SlEvent *event);
void sl_on_feedback(SlSim *sim, const SlEvent *event);

#endif
