/* A user's receiver: from what the air brings, through channel estimation, whitening and decoding, to an ACK. */
#ifndef SL_UE_RECEIVER_H
#define SL_UE_RECEIVER_H

#include "estimation/estimator.h"
#include "link/band.h"
#include "link/modem.h"
#include "mac/settings.h"
#include "ue/layer_sinr.h"

/* A slot as it reaches one user: y = the sum of G s over the grants on their REs, + n. The noise, the other cells and
 * the transmitter's distortion are all in n. */
typedef struct {
  const SlGrant *grants;
  uint32_t count, own;
  const SlBand *band;
  const SlSlotMatrices *g;     /* one for each grant, for symbols of unit energy */
  const SlSlotMatrices *noise; /* the covariance of n; NULL if it is white with unit variance, or the air made it so */
  const SlGrid *y;             /* NULL under the abstract link */
  const SlSignal *sent;        /* as in SlArrival */
  /* For one who estimates the channel. Real bits bring the pilots, or else G for them to be drawn as in SlPilots. */
  const SlBand *fine_band; /* every subcarrier that `band` stands for */
  const SlGrid *pilots;
  const SlSlotMatrices *g_at_pilots;
  SlRandom pilot_noise, block_errors;
} SlDownlink;

/* The grants take the DM-RS ports in their order. */
SlPorts sl_downlink_ports(const SlDownlink *downlink, uint32_t grant);

typedef struct {
  const SlLinkSettings *link;
  SlEstimator *estimator; /* NULL if the receiver is told the channel */
  uint32_t precoder_subcarriers;
} SlUeReceiverConfig;

/* The base station hears only the ACK. The rest is for the record. */
typedef struct {
  SlAck ack;
  bool final; /* the block will not be sent again */
  SlReception reception;
  SlLayerSinrs layers; /* on the true channel */
} SlUeOutcome;

/* The soft buffers of a drop's users, and working memory for one thread. */
typedef struct SlUeReceiver SlUeReceiver;

SlUeReceiver *sl_ue_receiver_new(uint32_t users, const SlHarqSettings *harq);
void sl_ue_receiver_free(SlUeReceiver *receiver);

/* Forgets the last drop. */
void sl_ue_receiver_restart(SlUeReceiver *receiver);

SlUeOutcome sl_ue_receive(SlUeReceiver *receiver, const SlUeReceiverConfig *config, const SlDownlink *downlink);

#endif
