/* When keys can have an effect. A setting whose need never holds gets a warning. */
#ifndef SL_SCENARIO_NEEDS_H
#define SL_SCENARIO_NEEDS_H

#include "scenario/keys.h"

extern const SlNeed sl_needs_single_cell, sl_needs_network;
extern const SlNeed sl_needs_fading, sl_needs_normalised_profile, sl_needs_tx_array, sl_needs_rx_array;
extern const SlNeed sl_needs_recording;
extern const SlNeed sl_needs_modes, sl_needs_shaping, sl_needs_sphere;
extern const SlNeed sl_needs_adaptation, sl_needs_reports, sl_needs_retransmissions, sl_needs_packets;
extern const SlNeed sl_needs_several_users, sl_needs_shared_slots, sl_needs_fdma, sl_needs_proportional_fair;

#endif
