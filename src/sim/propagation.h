/* What users with the same channel statistics, antennas and precoder width have in common. */
#ifndef SL_SIM_PROPAGATION_H
#define SL_SIM_PROPAGATION_H

#include "estimation/estimator.h"
#include "link/band.h"
#include "sim/settings.h"

/* How finely a user's channel is followed. */
typedef struct {
  uint32_t precoders, width; /* so many precoders, each over so many subcarriers */
  uint32_t samples;          /* the subcarriers that a sounding takes under each precoder */
  uint32_t segments;         /* of a slot, over each of which the channel is held */
} SlResolution;

SlResolution sl_resolution(const SlSettings *settings, const SlUserSettings *user);

/* A band of the whole carrier, with what it takes to look at the channel there. */
typedef struct {
  SlBand band;
  SlTones *tones;
} SlSampling;

typedef struct {
  const SlUserSettings *first_user;
  SlChannel *channel;
  SlSampling fine, coarse;
  SlResolution resolution;
  SlTones *sounded;       /* sample by sample */
  SlEstimator *estimator; /* NULL if the receiver is told the channel */
} SlPropagation;

bool sl_share_propagation(const SlUserSettings *first, const SlUserSettings *second);

/* An empty list, which frees its members. */
GPtrArray *sl_propagations_new(void);

/* The one that suits the user, which is added to the list if there is none. */
const SlPropagation *sl_propagation_for(GPtrArray *propagations, const SlSettings *settings,
                                        const SlUserSettings *user);

/* Where and when to look at a channel. */
typedef struct {
  const SlTones *tones;
  const SlBand *band; /* all or a part of the one that has those tones */
  double time_s;
} SlChannelView;

/* `room` is scratch, which a whole band does not need. */
void sl_channel_view_response(const SlChannelView *view, SlFading *fading, SlMatrices *room, SlMatrices *h);

#endif
