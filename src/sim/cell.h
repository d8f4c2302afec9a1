/* A base station's decisions for one downlink slot: who is served, with what, through which precoders. */
#ifndef SL_SIM_CELL_H
#define SL_SIM_CELL_H

#include "sim/world.h"

void sl_cell_plan_slot(SlSim *sim, SlCell *cell);

#endif
