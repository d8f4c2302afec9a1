/* When the reference signals are sent, and when each uplink message reaches the base station. Each function adds
 * events. */
#ifndef SL_SIM_TIMING_H
#define SL_SIM_TIMING_H

#include "sim/events.h"
#include "sim/settings.h"

/* Plans an SRS and a CSI-RS early enough for slot 0 to have a sounding and a report. */
void sl_timing_start(SlEvents *events, const SlSettings *settings, SlRandomKey key);

/* These plan the message's arrival, and the next signal. `reported` is whether the user has made a report yet. */
void sl_timing_after_srs(SlEvents *events, const SlSettings *settings, const SlEvent *srs, bool reported);
void sl_timing_after_csi_rs(SlEvents *events, const SlSettings *settings, const SlEvent *csi_rs,
                            const SlCsiReport *report);

void sl_timing_send_ack(SlEvents *events, const SlSettings *settings, int64_t grant_slot, SlAck ack);

/* The most reports of one user that are in use or on their way. */
uint32_t sl_timing_live_reports(const SlSettings *settings);

#endif
