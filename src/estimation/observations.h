/* What a receiver gets from the pilots of one port. */
#ifndef SL_ESTIMATION_OBSERVATIONS_H
#define SL_ESTIMATION_OBSERVATIONS_H

#include "estimation/dmrs.h"

/* What arrived over what was sent, at each pilot of a port, window after window. Starts as {0}. */
typedef struct {
  SlGrid values;  /* a stream per antenna, and a "subcarrier" per pilot */
  float variance; /* of the noise in each */
  double power;   /* of the port's channel, per antenna, as far as the values tell */
} SlObservations;

void sl_observations_clear(SlObservations *observations);

/* `random` is used only if the pilots are still to be drawn. */
void sl_pilots_observe(SlPilotSlot *slot, const SlPilots *pilots, uint32_t layer, SlRandom *random,
                       SlObservations *observations);

#endif
