/* What is counted for one user over the measured slots of one drop. */
#ifndef SL_SIM_TALLY_H
#define SL_SIM_TALLY_H

#include <stdint.h>

#include "mac/settings.h"

enum { SL_DELAY_BINS = 448 };

/* Journals store these numbers: fill the gaps, but never renumber. */
typedef enum {
  SL_COUNT_FINISHED_BLOCKS,   /* acknowledged, or out of transmissions */
  SL_COUNT_LOST_BLOCKS,       /* of those, the ones not delivered */
  SL_COUNT_UNDETECTED_BLOCKS, /* of those, the ones that passed the CRCs with a wrong payload */
  SL_COUNT_DELIVERED_BITS,
  SL_COUNT_MCS,                 /* the sum of the index over first transmissions */
  SL_COUNT_LAYERS,              /* likewise */
  SL_COUNT_PRBS,                /* the sum over all transmissions */
  SL_COUNT_RATED_TRANSMISSIONS, /* those that had LLRs to take the next two from */
  SL_COUNT_EMPIRICAL_BITS,
  SL_COUNT_GMI_BITS,
  SL_COUNT_CAPACITY_BITS,
  SL_COUNT_SEARCHES, /* of the sphere decoder */
  SL_COUNT_BOUNDED_SEARCHES,
  /* All 0 under a full buffer. What is queued when the warm-up ends counts as offered. */
  SL_COUNT_OFFERED_BITS,
  SL_COUNT_DROPPED_BITS,
  SL_COUNT_QUEUED_BITS, /* at the end, with those waiting for a retransmission */
  SL_COUNT_PACKETS,     /* delivered whole */
  SL_COUNT_PACKET_MBPS, /* the sum over those of size / delay */
  /* Where a network's drop put the user. Sums of these over drops or users mean nothing. */
  SL_COUNT_CELL,
  SL_COUNT_X_M,
  SL_COUNT_Y_M,
  SL_COUNT_COUPLING_LOSS_DB,
  SL_COUNT_GEOMETRY_DB, /* the mean SINR at one antenna when every cell sends */
  /* Release 0.1.0 did not count these. */
  SL_COUNT_OLLA_DRIFT_DB, /* the offset at the end, less that after the warm-up */
  SL_COUNT_SHARE_OF_PRBS, /* as SL_COUNT_PRBS, with each divided among the users who are on it */

  SL_COUNT_SENT = 48,                                       /* + n: transmissions numbered n + 1 */
  SL_COUNT_FAILED = SL_COUNT_SENT + SL_MAX_TRANSMISSIONS,   /* + n: of those, the ones not acknowledged */
  SL_COUNT_DELAYS = SL_COUNT_FAILED + SL_MAX_TRANSMISSIONS, /* + bin: packets */
  SL_COUNT_END = SL_COUNT_DELAYS + SL_DELAY_BINS,
} SlCount;

typedef struct {
  double count[SL_COUNT_END];
} SlTally;

void sl_tally_add(SlTally *sum, const SlTally *tally);
void sl_tally_add_delay(SlTally *tally, double delay_ms);

/* The delay that this fraction of the packets stay within, to about 2%. NAN if there were none. */
double sl_tally_delay_ms(const SlTally *tally, double fraction);

#endif
