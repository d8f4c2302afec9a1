#include "results/derived.h"

#include "base/limits.h"

double sl_drop_duration_s(const SlSettings *settings) {
  return settings->slots * sl_carrier_slot_s(&settings->carrier);
}

double sl_drop_efficiency_bps_hz(const SlSettings *settings, double bits) {
  const SlCarrier *carrier = &settings->carrier;
  const double bandwidth_hz = 1e3 * carrier->subcarrier_spacing_khz * SL_PRB_SUBCARRIERS * carrier->prbs;
  return bits / sl_drop_duration_s(settings) / bandwidth_hz;
}

uint32_t sl_user_most_layers(const SlSettings *settings, const SlUserSettings *user) {
  if (user->link.layers != SL_LAYERS_ADAPTIVE)
    return user->link.layers;
  return MIN(user->rx_antennas, settings->tx_antennas);
}

bool sl_settings_give_bound(const SlSettings *settings) {
  for (uint32_t user = 0; user < settings->user_count; user++) {
    const char *const *receiver_name = (const char *const *)settings->users[user].link.receiver;
    if (g_str_equal(*receiver_name, "genie-sic"))
      return true;
  }
  return false;
}

int sl_axis_find(const char *const *axes, const char *key) {
  for (int axis = 0; axes[axis]; axis++)
    if (g_str_equal(axes[axis], key))
      return axis;
  return -1;
}
