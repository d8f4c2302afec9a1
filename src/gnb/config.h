/* What a base station is told before a drop. It learns all else from messages. */
#ifndef SL_GNB_CONFIG_H
#define SL_GNB_CONFIG_H

#include <math.h>

#include "abstract/cqi_table.h"
#include "gnb/settings.h"
#include "link/band.h"
#include "link/mcs.h"
#include "link/settings.h"
#include "mac/feedback.h"
#include "mac/queue.h"

typedef struct {
  const SlCarrier *carrier;
  SlRbgs rbgs;
  uint32_t cells, users, tx_antennas;
  uint32_t most_paired_layers; /* of all the users on one RE */
  SlPrediction prediction;
  double distortion; /* of the transmitter: its EVM, squared */
  const SlFeedbackSettings *feedback;
  const SlCqiTable *cqi_table; /* NULL if reports are ideal */
  const SlHarqSettings *harq;
  const SlAdaptationRule *rule;
  const SlOllaSettings *olla;
  const SlSchedulerSettings *scheduler;
} SlGnbConfig;

typedef struct {
  const SlLinkSettings *link;
  const SlMcs *mcs_rows; /* that the user may be given */
  uint32_t mcs_count;
  uint32_t rx_antennas, least_layers, most_layers;
  uint32_t bundles, bundle_subcarriers; /* so many precoders, each over so many subcarriers */
  const SlBand *csi_band;
  SlQueue *queue; /* NULL under a full buffer */
} SlUeConfig;

static inline double sl_waiting_bits(const SlUeConfig *user) {
  return user->queue ? (double)sl_queue_waiting_bits(user->queue) : HUGE_VAL;
}

#endif
