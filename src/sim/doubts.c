#include "sim/doubts.h"

void sl_settings_doubt(const SlSettings *settings G_GNUC_UNUSED, const SlUserSettings *user,
                       uint32_t drops G_GNUC_UNUSED, const SlDoubts *doubts) {
  const SlChannelSettings *channel = &user->channel;
  if (channel->model->profile.normalised && channel->delay_spread_ns > 0 && channel->delay_spread_ns < 1e-3)
    doubts->note(doubts->context, "channel.delay_spread_ns", "this looks like seconds, but the unit is ns");
}
