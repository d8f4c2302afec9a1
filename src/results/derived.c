#include "results/derived.h"

#include "mac/tdd.h"
#include "sim/derived.h"

double sl_drop_duration_s(const SlSettings *settings) {
  return settings->slots * sl_carrier_slot_s(&settings->carrier);
}

double sl_drop_efficiency_bps_hz(const SlSettings *settings, double bits) {
  const SlCarrier *carrier = &settings->carrier;
  const double bandwidth_hz = 1e3 * carrier->subcarrier_spacing_khz * SL_PRB_SUBCARRIERS * carrier->prbs;
  return bits / sl_drop_duration_s(settings) / bandwidth_hz;
}

double sl_drop_prbs(const SlSettings *settings) {
  const char *pattern = settings->carrier.tdd_pattern;
  const uint32_t period = MAX((uint32_t)strlen(pattern), 1);
  uint32_t slots = 0;
  for (uint32_t first = 0; first < MIN(period, settings->slots); first++) {
    const int64_t slot = (int64_t)settings->warmup_slots + first;
    if (sl_tdd_next(pattern, SL_DOWNLINK, slot) == slot)
      slots += (settings->slots - first + period - 1) / period;
  }
  return (double)slots * settings->carrier.prbs * sl_cell_count(settings);
}

bool sl_settings_fix_mcs(const SlSettings *settings) {
  for (const SlUserSettings *user = settings->users; user < settings->users + settings->user_count; user++)
    if (user->mcs.index == SL_MCS_ADAPTIVE && user->mcs.table->count > 1)
      return false;
  return true;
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
