/* Independent Gaussian processes in continuous time, each with the autocorrelation J0(2 pi fD t). */
#ifndef SL_CHANNEL_JAKES_H
#define SL_CHANNEL_JAKES_H

#include "base/random.h"

typedef struct SlJakes SlJakes;

/* `count` real processes of variance 1/2, so that two make a Rayleigh tap of unit power. */
SlJakes *sl_jakes_new(size_t count);
void sl_jakes_free(SlJakes *jakes);

void sl_jakes_draw(SlJakes *jakes, SlRandom *random);

/* The values at time `periods` / fD, whatever was asked before. May write a vector past their end. */
void sl_jakes_values(SlJakes *jakes, double periods, float *values);

#endif
