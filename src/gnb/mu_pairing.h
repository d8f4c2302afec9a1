/* Multi-user MIMO under slnr access: who may join the users on the same REs, and what each of them gets. */
#ifndef SL_GNB_MU_PAIRING_H
#define SL_GNB_MU_PAIRING_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The scheduler offers users in its policy's order. Each layer needs a transmit antenna. */
static inline bool sl_mu_pairing_admits(uint32_t paired_layers, uint32_t layers, uint32_t tx_antennas) {
  return paired_layers + layers <= tx_antennas;
}

/* An adaptive rank leaves transmit antennas for the most `users` that may be paired. */
static inline uint32_t sl_mu_most_layers(uint32_t users, uint32_t tx_antennas, uint32_t rx_antennas) {
  return CLAMP(tx_antennas / MAX(users, 1), 1, rx_antennas);
}

/* Every layer has the same power. */
static inline double sl_mu_power_share(uint32_t layers, uint32_t paired_layers) {
  return (double)layers / paired_layers;
}

#endif
