/* What follows from a point's settings, for turning counts into figures and labelling them. */
#ifndef SL_RESULTS_DERIVED_H
#define SL_RESULTS_DERIVED_H

#include "scenario/scenario.h"

/* Follows the name of whatever is a bound. */
#define SL_BOUND_MARK " (bound)"

/* Of the measured slots. */
double sl_drop_duration_s(const SlSettings *settings);

/* Of bits delivered in one drop, over the bandwidth of the carrier's PRBs. */
double sl_drop_efficiency_bps_hz(const SlSettings *settings, double bits);

/* Of all cells, in the measured downlink slots of one drop. */
double sl_drop_prbs(const SlSettings *settings);

/* Whether no user's MCS adapts, so that the BLER makes a waterfall over the SNR. */
bool sl_settings_fix_mcs(const SlSettings *settings);

/* Whether a receiver is told what was sent, which makes the results a bound. */
bool sl_settings_give_bound(const SlSettings *settings);

/* Its place among the axes, or -1. */
int sl_axis_find(const char *const *axes, const char *key);

#endif
