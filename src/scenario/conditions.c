#include "scenario/conditions.h"

#include "gnb/rule.h"
#include "sim/derived.h"

static bool is_named(const void *row, const char *name) {
  return g_str_equal(*(const char *const *)row, name);
}

static bool in_network(const SlKeyValues *values) {
  return sl_is_network(&values->point.settings);
}
const SlCondition sl_condition_network = {in_network, "without network.sites"};

static bool in_single_cell(const SlKeyValues *values) {
  return !in_network(values);
}
const SlCondition sl_condition_single_cell = {in_single_cell, "in a network, where path loss sets the SNR"};

static bool fades(const SlKeyValues *values) {
  return values->user.channel.model->kind == SL_CHANNEL_TAPS;
}
const SlCondition sl_condition_fading = {fades, "on awgn or a recording"};

static bool has_type1_dmrs(const SlKeyValues *values) {
  return values->point.settings.carrier.dmrs == SL_DMRS_TYPE1;
}
const SlCondition sl_condition_nr_dmrs = {has_type1_dmrs, "without carrier.dmrs: type1"};

static bool is_recorded(const SlKeyValues *values) {
  return values->user.channel.model->kind == SL_CHANNEL_RECORDED;
}
const SlCondition sl_condition_recording = {is_recorded,
                                            "without a recording, since the other models have unit power already"};

static bool has_normalised_profile(const SlKeyValues *values) {
  const SlProfile *profile = &values->user.channel.model->profile;
  return fades(values) && profile->normalised && profile->tap_count > 1;
}
const SlCondition sl_condition_normalised_profile = {
    has_normalised_profile, "without a channel.model with normalised delays, such as tdl-a to tdl-e"};

static bool has_tx_array(const SlKeyValues *values) {
  return fades(values) && values->point.settings.tx_antennas > 1;
}
const SlCondition sl_condition_tx_array = {has_tx_array,
                                           "without a fading channel.model and several transmit antennas"};

static bool has_rx_array(const SlKeyValues *values) {
  return fades(values) && values->user.rx_antennas > 1;
}
const SlCondition sl_condition_rx_array = {has_rx_array, "without a fading channel.model and several receive antennas"};

static bool has_array(const SlKeyValues *values) {
  return has_tx_array(values) || has_rx_array(values);
}
const SlCondition sl_condition_array = {has_array, "without a fading channel.model and several antennas"};

static bool uses_frequency(const SlKeyValues *values) {
  return in_network(values) || values->speed_kmh > 0 ||
         (values->bandwidth_mhz > 0 && values->point.settings.carrier.subcarrier_spacing_khz == 60);
}
const SlCondition sl_condition_frequency = {uses_frequency, "without channel.speed_kmh or a network"};

static bool uses_codebook(const SlKeyValues *values) {
  return sl_precoder_uses_codebook(values->user.link.precoder);
}
const SlCondition sl_condition_codebook = {uses_codebook, "without the type1 or random precoder"};

static bool uses_soundings(const SlKeyValues *values) {
  return !uses_codebook(values);
}
const SlCondition sl_condition_soundings = {uses_soundings,
                                            "under the type1 and random precoders, which need no sounding"};

static bool follows_pmi(const SlKeyValues *values) {
  return values->user.link.precoder == &sl_precoder_type1;
}

static bool feeds_back(const SlKeyValues *values) {
  return values->point.settings.feedback.cqi_table != SL_CQI_IDEAL || follows_pmi(values);
}
const SlCondition sl_condition_feedback = {feeds_back, "without a cqi.table or the type1 precoder"};

static bool has_modes(const SlKeyValues *values) {
  return values->user.link.layers != 1 && !is_named(values->user.link.precoder, "identity") && uses_soundings(values);
}
const SlCondition sl_condition_modes = {has_modes,
                                        "without several layers and a precoder other than identity, type1 and random"};

static bool shapes(const SlKeyValues *values) {
  if (values->fixed_mcs.qm)
    return values->fixed_mcs.nu > 0;
  const SlMcsSettings *mcs = &values->user.mcs;
  for (const SlMcs *row = mcs->table->rows; row < mcs->table->rows + mcs->table->count; row++)
    if (row->nu > 0 && (mcs->index == SL_MCS_ADAPTIVE || (uint32_t)mcs->index == row->index))
      return true;
  return false;
}
const SlCondition sl_condition_shaping = {shapes, "without a shaped MCS"};

static bool searches_sphere(const SlKeyValues *values) {
  return is_named(values->user.link.receiver, "sphere");
}
const SlCondition sl_condition_sphere = {searches_sphere, "without the sphere receiver"};

static bool adapts_mcs(const SlKeyValues *values) {
  return !values->fixed_mcs.qm && values->user.mcs.index == SL_MCS_ADAPTIVE;
}

static bool adapts_layers_apart(const SlKeyValues *values) {
  return adapts_mcs(values) && values->user.link.layers != 1;
}
const SlCondition sl_condition_layer_choice = {adapts_layers_apart, "without an adaptive MCS and several layers"};

static bool adapts(const SlKeyValues *values) {
  return adapts_mcs(values) || values->user.link.layers == SL_LAYERS_ADAPTIVE;
}

static bool runs_olla(const SlKeyValues *values) {
  return adapts(values) && values->point.settings.rule == &sl_rule_olla;
}
const SlCondition sl_condition_olla = {runs_olla, "without an adaptive MCS or adaptive layers, under the olla rule"};

static bool has_several_users(const SlKeyValues *values) {
  return values->point.settings.user_count > 1;
}
const SlCondition sl_condition_several_users = {has_several_users, "without several users"};

static bool chooses(const SlKeyValues *values) {
  return adapts(values) || has_several_users(values);
}
const SlCondition sl_condition_choices = {chooses, "without an adaptive MCS, adaptive layers or several users"};

static bool uses_reports(const SlKeyValues *values) {
  return (chooses(values) || follows_pmi(values)) && !values->point.settings.rule->genie;
}
const SlCondition sl_condition_reports = {
    uses_reports, "without an adaptive MCS, adaptive layers, several users or type1, or under the genie rule"};

static bool retransmits(const SlKeyValues *values) {
  return values->point.settings.harq.max_transmissions > 1;
}
const SlCondition sl_condition_retransmissions = {retransmits, "without harq.max_transmissions above 1"};

static bool has_packets(const SlKeyValues *values) {
  return values->user.traffic.model != SL_TRAFFIC_FULL_BUFFER;
}
const SlCondition sl_condition_packets = {has_packets, "without cbr or ftp traffic"};

static bool shares_slots(const SlKeyValues *values) {
  return values->point.settings.scheduler.access != SL_ACCESS_TDMA;
}
const SlCondition sl_condition_shared_slots = {shares_slots, "without fdma or slnr access"};

static bool splits_band(const SlKeyValues *values) {
  return values->point.settings.scheduler.access == SL_ACCESS_FDMA;
}
const SlCondition sl_condition_fdma = {splits_band, "without fdma access"};

static bool pairs_users(const SlKeyValues *values) {
  return values->point.settings.scheduler.access == SL_ACCESS_SLNR && has_several_users(values);
}
const SlCondition sl_condition_slnr = {pairs_users, "without slnr access and several users"};

static bool is_proportional_fair(const SlKeyValues *values) {
  return is_named(values->point.settings.scheduler.policy, "proportional-fair");
}
const SlCondition sl_condition_proportional_fair = {is_proportional_fair, "without the proportional-fair policy"};
