#include "ue/receiver.h"

#include "abstract/abstract_link.h"
#include "algebra/products.h"
#include "mac/harq.h"
#include "mac/harq_buffers.h"
#include "ue/front_end.h"

struct SlUeReceiver {
  const SlHarqSettings *harq;
  SlHarqBuffers *soft_buffers;
  SlModem *modem;
  SlAbstractLink *abstract_link;
  SlFrontEnd front_end;
  SlMatrices capacities;
  SlSlotMatrices scaled;
  SlGrid whitened_y;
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
  sl_front_end_clear(&receiver->front_end);
  sl_matrices_clear(&receiver->capacities);
  sl_slot_matrices_clear(&receiver->scaled);
  sl_grid_clear(&receiver->whitened_y);
  g_free(receiver);
}

void sl_ue_receiver_restart(SlUeReceiver *receiver) {
  sl_harq_buffers_release_all(receiver->soft_buffers);
  sl_abstract_link_restart(receiver->abstract_link);
}

SlPorts sl_downlink_ports(const SlDownlink *downlink, uint32_t grant) {
  const SlBand *band = downlink->fine_band;
  SlPorts ports = {.count = band->count,
                   .subcarriers = band->map[SL_BAND_SUBCARRIER],
                   .groups = band->map[SL_BAND_PRECODER],
                   .layers = downlink->grants[grant].format->key.layers};
  for (uint32_t i = 0; i < downlink->count; i++) {
    ports.first += i < grant ? downlink->grants[i].format->key.layers : 0;
    ports.total += downlink->grants[i].format->key.layers;
  }
  return ports;
}

static const SlSlotMatrices *on_integer_grid(SlUeReceiver *receiver, const SlGrant *grant, const SlSlotMatrices *g) {
  sl_version_scale_channel(&grant->version, grant->format, g, &receiver->scaled);
  return &receiver->scaled;
}

static SlReception receive_bits(SlUeReceiver *receiver, const SlUeReceiverConfig *config, const SlDownlink *downlink,
                                const SlSlotMatrices *g, SlSoftBuffer *buffer) {
  const SlGrant *grant = &downlink->grants[downlink->own];
  SlArrival arrival = {.link = config->link,
                       .format = grant->format,
                       .version = &grant->version,
                       .g = on_integer_grid(receiver, grant, g),
                       .y = downlink->y,
                       .sent = downlink->sent};
  if (g == &receiver->front_end.whitened) {
    sl_grid_transform(&receiver->front_end.whitening, arrival.y, &receiver->whitened_y);
    arrival.y = &receiver->whitened_y;
  }
  return sl_modem_receive(receiver->modem, &arrival, buffer);
}

SlUeOutcome sl_ue_receive(SlUeReceiver *receiver, const SlUeReceiverConfig *config, const SlDownlink *downlink) {
  const SlGrant *grant = &downlink->grants[downlink->own];
  const SlSlotMatrices *g = sl_front_end_ideal(&receiver->front_end, downlink);
  SlUeOutcome outcome = {
      .layers = sl_layer_sinrs(grant, g, sl_receiver_cancels(config->link->receiver), &receiver->capacities)};
  if (config->estimator)
    g = sl_front_end_estimate(&receiver->front_end, config, downlink);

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
