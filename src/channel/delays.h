/* A channel's delays as the receiver meets them: it has found its timing, so a delay that all paths share is gone. */
#ifndef SL_CHANNEL_DELAYS_H
#define SL_CHANNEL_DELAYS_H

#include "channel/channel.h"

/* The delay by which 1% of the power has arrived, in the profile's own unit. */
double sl_profile_timing(const SlProfile *profile);

/* Counted from that timing. */
double sl_tap_delay_ns(const SlChannelSettings *settings, double timing, const SlTap *tap);

/* The RMS delay spread, in the unit of the profile's own delays. */
double sl_profile_spread(const SlProfile *profile);

/* E[H(k + offset) conj(H(k))] / E|H|^2 over subcarriers k, for an offset below SL_CORRELATION_LAGS. */
double complex sl_frequency_correlation(const SlChannelSettings *settings, double spacing_hz, uint32_t offset);

#endif
