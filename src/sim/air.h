/* From a cell's antennas to a user's verdict on the block. */
#ifndef SL_SIM_AIR_H
#define SL_SIM_AIR_H

#include "sim/world.h"

typedef struct {
  SlReception reception;
  double capacity_bits;
  double sinr_db[SL_MAX_LAYERS]; /* of the flat channel with the layer's capacity */
} SlOutcome;

/* Makes the symbols of all the cell's bit-true users. They last until the next call. */
void sl_air_send(SlSim *sim, SlCell *cell);

SlOutcome sl_air_receive(SlSim *sim, SlCell *cell, SlAssignment *assignment);

#endif
