/* All that passes between the base station and a user, but for the data symbols. */
#ifndef SL_MAC_MESSAGES_H
#define SL_MAC_MESSAGES_H

#include "base/matrices.h"
#include "link/block.h"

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

/* Uplink: what the base station hears of a sounding reference signal (SRS). */
typedef struct {
  uint32_t user;
  SlMeasurement channel; /* a noisy H for each precoder, with its samples stacked */
} SlSounding;

/* Uplink: channel state information (CSI). It is not quantised, so it gives the SINR that the user would have had under
 * any rank, MCS and co-scheduled users, with the beams of the sounding that was then in use. */
typedef struct {
  uint32_t user;
  SlMeasurement channel; /* H on the coarse band, after whitening the noise and the other cells */
  double noise_rise;     /* the noise and the other cells, over the noise alone */
  SlSounding sounding;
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
