/* When keys can have an effect. A setting whose condition never holds gets a warning. */
#ifndef SL_SCENARIO_CONDITIONS_H
#define SL_SCENARIO_CONDITIONS_H

#include "scenario/keys.h"

extern const SlCondition sl_condition_single_cell, sl_condition_network;
extern const SlCondition sl_condition_fading, sl_condition_normalised_profile, sl_condition_tx_array,
    sl_condition_rx_array, sl_condition_array, sl_condition_frequency;
extern const SlCondition sl_condition_recording, sl_condition_nr_dmrs;
extern const SlCondition sl_condition_codebook, sl_condition_soundings, sl_condition_feedback;
extern const SlCondition sl_condition_modes, sl_condition_shaping, sl_condition_sphere;
extern const SlCondition sl_condition_layer_choice, sl_condition_choices, sl_condition_olla, sl_condition_reports,
    sl_condition_retransmissions, sl_condition_packets;
extern const SlCondition sl_condition_several_users, sl_condition_shared_slots, sl_condition_fdma, sl_condition_slnr,
    sl_condition_proportional_fair;

#endif
