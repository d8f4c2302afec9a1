/* What the cells of a network do to each other's users. */
#ifndef SL_SIM_INTERFERENCE_H
#define SL_SIM_INTERFERENCE_H

#include "sim/world.h"

/* Drops the user somewhere, and settles their cell, SNR and neighbours. */
void sl_place_user(SlSim *sim, SlUser *user);

/* Notes what the cell sends in this slot, once its precoders are settled. */
void sl_cell_emit(const SlSim *sim, SlCell *cell);

/* The mean power of noise and of the other cells' last emissions, over that of the noise alone. If it is above 1,
 * `whitening` is set to make their sum white with unit variance. */
double sl_whiten_neighbours(SlSim *sim, const SlUser *user, const SlBand *band, double time_s, SlMatrices *whitening);

#endif
