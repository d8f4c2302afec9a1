/* Figures that follow from the settings. */
#ifndef SL_SIM_DERIVED_H
#define SL_SIM_DERIVED_H

#include "sim/settings.h"

static inline bool sl_is_network(const SlSettings *settings) {
  return settings->network.deployment.sites > 0;
}

/* The power of the transmitter's distortion, over that of its signal. */
static inline double sl_distortion(const SlSettings *settings) {
  return settings->evm_pct * settings->evm_pct / 1e4;
}

/* Whether other cells or that distortion can add to the noise. */
static inline bool sl_has_coloured_noise(const SlSettings *settings) {
  return sl_is_network(settings) || settings->evm_pct > 0;
}

/* With the warm-up. */
static inline uint64_t sl_drop_slots(const SlSettings *settings) {
  return (uint64_t)settings->warmup_slots + settings->slots;
}

static inline uint32_t sl_cell_count(const SlSettings *settings) {
  return MAX(settings->network.deployment.sites * SL_SITE_SECTORS, 1);
}

/* The interferers that have a MIMO channel to each user. */
static inline uint32_t sl_near_cell_count(const SlSettings *settings) {
  return MIN(settings->network.interferers, sl_cell_count(settings) - 1);
}

static inline SlRbgs sl_rbgs(const SlSettings *settings) {
  const uint32_t prbs = settings->carrier.prbs;
  const uint32_t each = settings->scheduler.access == SL_ACCESS_FDMA ? MIN(settings->scheduler.group_prbs, prbs) : prbs;
  return (SlRbgs){.count = prbs / each, .prbs_each = each};
}

static inline uint32_t sl_most_sharing_users(const SlSettings *settings) {
  return settings->scheduler.access == SL_ACCESS_TDMA ? 1 : MIN(settings->scheduler.max_users, settings->user_count);
}

static inline uint32_t sl_least_layers(const SlUserSettings *user) {
  return user->link.layers == SL_LAYERS_ADAPTIVE ? 1 : user->link.layers;
}

/* Each layer needs a transmit antenna, and a port of type 1 or, if it is estimated, a comb under each precoder. */
uint32_t sl_most_paired_layers(const SlSettings *settings);

static inline uint32_t sl_most_layers(const SlSettings *settings, const SlUserSettings *user) {
  return user->link.layers == SL_LAYERS_ADAPTIVE ? MIN(settings->tx_antennas, user->rx_antennas) : user->link.layers;
}

/* The whole table, or the one row that is fixed. */
static inline const SlMcs *sl_allowed_rows(const SlMcsSettings *mcs, uint32_t *count) {
  const bool adaptive = mcs->index == SL_MCS_ADAPTIVE;
  *count = adaptive ? mcs->table->count : 1;
  return adaptive ? mcs->table->rows : sl_mcs_table_find(mcs->table, (uint32_t)mcs->index);
}

static inline SlChannelShape sl_channel_shape(const SlSettings *settings, const SlUserSettings *user) {
  return (SlChannelShape){.rx = user->rx_antennas,
                          .tx = settings->tx_antennas,
                          .subcarriers = settings->carrier.prbs * SL_PRB_SUBCARRIERS,
                          .subcarrier_spacing_hz = 1e3 * settings->carrier.subcarrier_spacing_khz,
                          .slot_s = sl_carrier_slot_s(&settings->carrier)};
}

/* On average. */
static inline double sl_packet_interval_s(const SlTrafficSettings *traffic) {
  return 8e-6 * traffic->packet_bytes / traffic->rate_mbps;
}

#endif
