#include "ue/receiver.h"

#include "abstract/abstract_link.h"
#include "algebra/products.h"
#include "algebra/whitening.h"
#include "mac/harq.h"
#include "mac/harq_buffers.h"

struct SlUeReceiver {
  const SlHarqSettings *harq;
  SlHarqBuffers *soft_buffers;
  SlModem *modem;
  SlAbstractLink *abstract_link;
  SlMatrices covariance, capacities;
  SlSlotMatrices estimate, whitening, whitened, scaled;
  SlGrid whitened_y;
  SlBuffer windows, levels;
};

SlUeReceiver *sl_ue_receiver_new(uint32_t users, const SlHarqSettings *harq) {
  SlUeReceiver *receiver = g_new(SlUeReceiver, 1);
  *receiver = (SlUeReceiver){
      .harq = harq,
      .soft_buffers = sl_harq_buffers_new(users, sizeof(SlSoftBuffer), (GDestroyNotify)sl_soft_buffer_clear),
      .modem = sl_modem_new(),
      .abstract_link = sl_abstract_link_new(),
  };
  return receiver;
}

void sl_ue_receiver_free(SlUeReceiver *receiver) {
  sl_harq_buffers_free(receiver->soft_buffers);
  sl_modem_free(receiver->modem);
  sl_abstract_link_free(receiver->abstract_link);
  sl_matrices_clear(&receiver->covariance);
  sl_matrices_clear(&receiver->capacities);
  sl_slot_matrices_clear(&receiver->estimate);
  sl_slot_matrices_clear(&receiver->whitening);
  sl_slot_matrices_clear(&receiver->whitened);
  sl_slot_matrices_clear(&receiver->scaled);
  sl_grid_clear(&receiver->whitened_y);
  sl_buffer_clear(&receiver->windows);
  sl_buffer_clear(&receiver->levels);
  g_free(receiver);
}

void sl_ue_receiver_restart(SlUeReceiver *receiver) {
  sl_harq_buffers_release_all(receiver->soft_buffers);
  sl_abstract_link_restart(receiver->abstract_link);
}

/* Interference rejection: finds the whitening of the co-scheduled users and of the noise, and returns it times `g`.
 * With an estimator, the noise has the levels that its last run gave. */
static const SlSlotMatrices *whiten(SlUeReceiver *receiver, const SlDownlink *downlink, const SlEstimator *estimator,
                                    const SlSlotMatrices *g) {
  receiver->whitening.segments = receiver->whitened.segments = g->segments;
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    sl_covariance_start(&receiver->covariance, g->segment->rows, downlink->band->count,
                        estimator ? receiver->levels.data : NULL);
    if (estimator)
      sl_estimator_correlate(estimator, NULL, 0, &receiver->covariance);
    for (uint32_t i = 0; i < downlink->count; i++)
      if (i != downlink->own)
        sl_covariance_add(&receiver->covariance, &downlink->g[i].segment[segment], 1);
    SlMatrices *whitening = &receiver->whitening.segment[segment];
    sl_whitening(&receiver->covariance, whitening);
    sl_matrices_multiply(whitening, &g->segment[segment], 1, &receiver->whitened.segment[segment]);
  }
  return &receiver->whitened;
}

/* The estimate of G, whitened with its own error counted as noise. */
static const SlSlotMatrices *estimate_channel(SlUeReceiver *receiver, const SlUeReceiverConfig *config,
                                              const SlDownlink *downlink) {
  const SlBand *band = downlink->band;
  uint32_t *windows = sl_buffer_reserve(&receiver->windows, band->count * sizeof *windows);
  for (uint32_t i = 0; i < band->count; i++)
    windows[i] = band->map[SL_BAND_PRECODER][i] + (config->whitened_per_prb ? i / SL_PRB_SUBCARRIERS : 0);
  SlPilots pilots = {.g = downlink->g_at_pilots,
                     .subcarriers = band->map[SL_BAND_SUBCARRIER],
                     .groups = windows,
                     .symbol_energy = 1,
                     .random = downlink->pilot_noise};
  for (uint32_t i = 0; i < downlink->count; i++) {
    pilots.first_port += i < downlink->own ? downlink->grants[i].format->key.layers : 0;
    pilots.ports += downlink->grants[i].format->key.layers;
  }
  float *levels = sl_buffer_reserve(&receiver->levels, band->count * sizeof *levels);
  sl_estimator_run(config->estimator, &pilots, &receiver->estimate, levels);
  for (uint32_t i = 0; i < band->count; i++)
    levels[i] += 1;
  return whiten(receiver, downlink, config->estimator, &receiver->estimate);
}

static const SlSlotMatrices *on_integer_grid(SlUeReceiver *receiver, const SlGrant *grant, const SlSlotMatrices *g) {
  sl_version_scale_channel(&grant->version, grant->format, g, &receiver->scaled);
  return &receiver->scaled;
}

static SlReception receive_bits(SlUeReceiver *receiver, const SlUeReceiverConfig *config, const SlDownlink *downlink,
                                const SlSlotMatrices *true_g, SlSoftBuffer *buffer) {
  const SlGrant *grant = &downlink->grants[downlink->own];
  const SlSlotMatrices *g = config->estimator ? estimate_channel(receiver, config, downlink) : true_g;
  SlArrival arrival = {.link = config->link,
                       .format = grant->format,
                       .version = &grant->version,
                       .g = on_integer_grid(receiver, grant, g),
                       .y = downlink->y,
                       .sent = downlink->sent};
  if (g == &receiver->whitened) {
    sl_grid_transform(&receiver->whitening, arrival.y, &receiver->whitened_y);
    arrival.y = &receiver->whitened_y;
  }
  return sl_modem_receive(receiver->modem, &arrival, buffer);
}

SlUeOutcome sl_ue_receive(SlUeReceiver *receiver, const SlUeReceiverConfig *config, const SlDownlink *downlink) {
  const SlGrant *grant = &downlink->grants[downlink->own];
  const SlSlotMatrices *g = &downlink->g[downlink->own];
  if (downlink->count > 1)
    g = whiten(receiver, downlink, NULL, g);
  SlUeOutcome outcome = {
      .layers = sl_layer_sinrs(grant, g, sl_receiver_cancels(config->link->receiver), &receiver->capacities)};

  SlSoftBuffer *buffer = sl_harq_buffers_get(receiver->soft_buffers, grant->user, grant->harq_process);
  if (downlink->y) {
    outcome.reception = receive_bits(receiver, config, downlink, g, buffer);
  } else {
    const SlAbstractArrival arrival = {config->link, grant->format, &grant->version,
                                       on_integer_grid(receiver, grant, g), downlink->block_errors};
    outcome.reception = sl_abstract_receive(receiver->abstract_link, &arrival, buffer);
  }
  outcome.ack = (SlAck){grant->user, grant->harq_process, outcome.reception.ack};
  outcome.final = sl_harq_is_final(receiver->harq, grant->version.number, outcome.ack.positive);
  if (outcome.final)
    sl_harq_buffers_release(receiver->soft_buffers, grant->user, grant->harq_process);
  return outcome;
}
