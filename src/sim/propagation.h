/* What users with the same channel statistics, antennas and precoder width have in common. */
#ifndef SL_SIM_PROPAGATION_H
#define SL_SIM_PROPAGATION_H

#include "estimation/estimator.h"
#include "sim/band.h"

typedef struct {
  const SlUserSettings *first_user;
  SlChannel *channel;
  SlBand fine, coarse;
  uint32_t precoders, samples; /* a sounding takes `samples` subcarriers under each precoder */
  SlTones *sounded;            /* sample by sample */
  uint32_t segments;           /* of a slot, over each of which the channel is held */
  SlEstimator *estimator;      /* NULL if the receiver is told the channel */
} SlPropagation;

SlPropagation *sl_propagation_new(const SlSettings *settings, const SlUserSettings *user);
void sl_propagation_free(SlPropagation *propagation);

bool sl_propagation_suits(const SlPropagation *propagation, const SlUserSettings *user);

#endif
