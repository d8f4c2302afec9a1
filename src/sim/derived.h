/* Figures that follow from the settings. */
#ifndef SL_SIM_DERIVED_H
#define SL_SIM_DERIVED_H

#include "link/format.h"
#include "sim/settings.h"

static inline bool sl_is_network(const SlSettings *settings) {
  return settings->network.deployment.sites > 0;
}

static inline uint32_t sl_cell_count(const SlSettings *settings) {
  return MAX(settings->network.deployment.sites * SL_SITE_SECTORS, 1);
}

/* The PRBs of what the scheduler hands out as one. The last group also takes what is left over. */
static inline uint32_t sl_group_prbs(const SlSettings *settings) {
  const uint32_t prbs = settings->carrier.prbs;
  return settings->scheduler.access == SL_ACCESS_FDMA ? MIN(settings->scheduler.group_prbs, prbs) : prbs;
}

static inline uint32_t sl_group_count(const SlSettings *settings) {
  return settings->carrier.prbs / sl_group_prbs(settings);
}

static inline uint32_t sl_group_of_prb(const SlSettings *settings, uint32_t prb) {
  return MIN(prb / sl_group_prbs(settings), sl_group_count(settings) - 1);
}

static inline uint32_t sl_most_sharing_users(const SlSettings *settings) {
  return settings->scheduler.access == SL_ACCESS_TDMA ? 1 : MIN(settings->scheduler.max_users, settings->user_count);
}

static inline uint32_t sl_least_layers(const SlUserSettings *user) {
  return user->link.layers == SL_LAYERS_ADAPTIVE ? 1 : user->link.layers;
}

/* Under slnr, an adaptive rank leaves transmit antennas for the other users. */
static inline uint32_t sl_most_layers(const SlSettings *settings, const SlUserSettings *user) {
  if (user->link.layers != SL_LAYERS_ADAPTIVE)
    return user->link.layers;
  const uint32_t sharing = settings->scheduler.access == SL_ACCESS_SLNR ? sl_most_sharing_users(settings) : 1;
  return CLAMP(settings->tx_antennas / MAX(sharing, 1), 1, user->rx_antennas);
}

static inline uint32_t sl_most_layers_of_any(const SlSettings *settings) {
  uint32_t most = 0;
  for (uint32_t i = 0; i < settings->user_count; i++)
    most = MAX(most, sl_most_layers(settings, &settings->users[i]));
  return most;
}

/* The whole table, or the one row that is fixed. */
static inline const SlMcs *sl_allowed_rows(const SlMcsSettings *mcs, uint32_t *count) {
  const bool adaptive = mcs->index == SL_MCS_ADAPTIVE;
  *count = adaptive ? mcs->table->count : 1;
  return adaptive ? mcs->table->rows : sl_mcs_table_find(mcs->table, (uint32_t)mcs->index);
}

/* All but its MCS. */
static inline SlFormatKey sl_format_key(const SlSettings *settings, const SlUserSettings *user, uint32_t prbs,
                                        uint32_t layers) {
  return (SlFormatKey){.mapping = user->link.mapping,
                       .matcher = user->link.matcher,
                       .prbs = prbs,
                       .symbols = settings->carrier.data_symbols,
                       .layers = layers};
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
