/* All that passes between the base station and a user, but for the data symbols. */
#ifndef SL_MAC_MESSAGES_H
#define SL_MAC_MESSAGES_H

#include "link/band.h"
#include "link/block.h"
#include "mac/feedback.h"

enum { SL_MAX_SHARING_USERS = 16 }; /* who have a grant in one slot of one cell */

/* A channel as it was measured in one slot. Most are never read, so the matrices are worked out only on request. */
typedef struct {
  int64_t slot;
  double snr; /* Pt / sigma^2 */
  void (*fill)(void *source, int64_t slot, SlMatrices *h);
  void *source;
} SlMeasurement;

static inline void sl_measurement_read(const SlMeasurement *measurement, SlMatrices *h) {
  measurement->fill(measurement->source, measurement->slot, h);
}

enum { SL_STORED_SOUNDINGS = 8 };

/* Uplink: what the base station hears of a sounding reference signal (SRS). */
typedef struct {
  uint32_t user;
  SlMeasurement channel;              /* a noisy H for each precoder, with its samples stacked */
  double noise;                       /* the variance that the base station's receiver adds to each entry */
  uint32_t delay_slots;               /* until its first use */
  uint32_t stored;                    /* this one and those before it, which `channel` can also be read for */
  int64_t slots[SL_STORED_SOUNDINGS]; /* of those, the latest first */
} SlSounding;

/* The pilots of one user's layers, among those of all the users on their REs. */
typedef struct {
  uint32_t first_port, layers, ports;
  double power[SL_MAX_LAYERS]; /* of each layer at one antenna, over the noise */
} SlPortPowers;

/* The covariance that a user expects of the noise with their channel estimator's error, on each tone of a band. */
typedef struct {
  /* NULL if they are told the channel. The covariance is that of unit noise already. */
  void (*fill)(void *source, const SlPortPowers *powers, const SlBand *band, SlMatrices *covariance);
  void *source;
} SlEstimationLoss;

/* How the base station asks for a report: at which ranks, and through which precoders its reference signal goes. */
typedef struct {
  uint32_t least_layers, most_layers;
  /* NULL if it goes through none, and the user chooses one from the codebook. The matrices last until the next call. */
  const SlMatrices *(*precoders)(void *context, uint32_t layers);
  void *context;
} SlCsiRequest;

/* Uplink: channel state information (CSI). An ideal report gives the SINR that the user would have had under any rank,
 * MCS, precoder and co-scheduled users. A quantised one has only the feedback, and the slot of its `channel`. */
typedef struct {
  uint32_t user;
  SlMeasurement channel; /* H on the coarse band, after whitening the noise and the other cells */
  double noise_rise;     /* the noise and the other cells, over the noise alone */
  SlEstimationLoss estimation;
  SlSounding sounding; /* that was then in use */
  /* Like a measurement, it is worked out only on request. In an ideal report it has a PMI, and no CQI. */
  void (*feedback)(void *source, const SlCsiRequest *request, SlFeedback *feedback);
  void *source;
} SlCsiReport;

/* Downlink: what a user is sent in this slot. */
typedef struct {
  uint32_t user, harq_process;
  SlRbgSet rbgs;
  const SlFormat *format; /* with the MCS and the rank */
  SlVersion version;
} SlGrant;

/* Uplink: the HARQ feedback on one grant. */
typedef struct {
  uint32_t user, harq_process;
  bool positive;
} SlAck;

#endif
