#include "scenario/needs.h"

static bool is_named(const void *row, const char *name) {
  return g_str_equal(*(const char *const *)row, name);
}

static bool in_network(const SlDraft *draft) {
  return draft->point.settings.network.deployment.sites > 0;
}
const SlNeed sl_needs_network = {in_network, "without network.sites"};

static bool in_single_cell(const SlDraft *draft) {
  return !in_network(draft);
}
const SlNeed sl_needs_single_cell = {in_single_cell, "in a network, where path loss sets the SNR"};

static bool fades(const SlDraft *draft) {
  return draft->user.channel.model->kind == SL_CHANNEL_TAPS;
}
const SlNeed sl_needs_fading = {fades, "on awgn or a recording"};

static bool is_recorded(const SlDraft *draft) {
  return draft->user.channel.model->kind == SL_CHANNEL_RECORDED;
}
const SlNeed sl_needs_recording = {is_recorded, "without a recording, since the other models have unit power already"};

static bool has_normalised_profile(const SlDraft *draft) {
  const SlProfile *profile = &draft->user.channel.model->profile;
  return fades(draft) && profile->normalised && profile->tap_count > 1;
}
const SlNeed sl_needs_normalised_profile = {has_normalised_profile,
                                            "without a channel.model with normalised delays, such as tdl-a to tdl-e"};

static bool has_tx_array(const SlDraft *draft) {
  return fades(draft) && draft->point.settings.tx_antennas > 1;
}
const SlNeed sl_needs_tx_array = {has_tx_array, "without a fading channel.model and several transmit antennas"};

static bool has_rx_array(const SlDraft *draft) {
  return fades(draft) && draft->user.rx_antennas > 1;
}
const SlNeed sl_needs_rx_array = {has_rx_array, "without a fading channel.model and several receive antennas"};

static bool has_modes(const SlDraft *draft) {
  return draft->user.link.layers != 1 && !is_named(draft->user.link.precoder, "identity");
}
const SlNeed sl_needs_modes = {has_modes, "without several layers and a precoder other than identity"};

static bool shapes(const SlDraft *draft) {
  if (draft->fixed_mcs.qm)
    return draft->fixed_mcs.nu > 0;
  const SlMcsSettings *mcs = &draft->user.mcs;
  for (const SlMcs *row = mcs->table->rows; row < mcs->table->rows + mcs->table->count; row++)
    if (row->nu > 0 && (mcs->index == SL_MCS_ADAPTIVE || (uint32_t)mcs->index == row->index))
      return true;
  return false;
}
const SlNeed sl_needs_shaping = {shapes, "without a shaped MCS"};

static bool searches_sphere(const SlDraft *draft) {
  return is_named(draft->user.link.receiver, "sphere");
}
const SlNeed sl_needs_sphere = {searches_sphere, "without the sphere receiver"};

static bool adapts(const SlDraft *draft) {
  return (!draft->fixed_mcs.qm && draft->user.mcs.index == SL_MCS_ADAPTIVE) ||
         draft->user.link.layers == SL_LAYERS_ADAPTIVE;
}
const SlNeed sl_needs_adaptation = {adapts, "without an adaptive MCS or adaptive layers"};

static bool has_several_users(const SlDraft *draft) {
  return draft->point.settings.user_count > 1;
}
const SlNeed sl_needs_several_users = {has_several_users, "without several users"};

static bool uses_reports(const SlDraft *draft) {
  return adapts(draft) || has_several_users(draft);
}
const SlNeed sl_needs_reports = {uses_reports, "without an adaptive MCS, adaptive layers or several users"};

static bool retransmits(const SlDraft *draft) {
  return draft->point.settings.harq.max_transmissions > 1;
}
const SlNeed sl_needs_retransmissions = {retransmits, "without harq.max_transmissions above 1"};

static bool has_packets(const SlDraft *draft) {
  return draft->user.traffic.model != SL_TRAFFIC_FULL_BUFFER;
}
const SlNeed sl_needs_packets = {has_packets, "without cbr or ftp traffic"};

static bool shares_slots(const SlDraft *draft) {
  return draft->point.settings.scheduler.access != SL_ACCESS_TDMA;
}
const SlNeed sl_needs_shared_slots = {shares_slots, "without fdma or slnr access"};

static bool splits_band(const SlDraft *draft) {
  return draft->point.settings.scheduler.access == SL_ACCESS_FDMA;
}
const SlNeed sl_needs_fdma = {splits_band, "without fdma access"};

static bool is_proportional_fair(const SlDraft *draft) {
  return is_named(draft->point.settings.scheduler.policy, "proportional-fair");
}
const SlNeed sl_needs_proportional_fair = {is_proportional_fair, "without the proportional-fair policy"};
