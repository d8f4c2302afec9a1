/* What the reference signals show of the true channel: the SRS to the base station, and the CSI-RS to the user. Both
 * see it in the middle of their slot. */
#ifndef SL_SIM_REFERENCE_SIGNALS_H
#define SL_SIM_REFERENCE_SIGNALS_H

#include "sim/interference.h"
#include "ue/csi_report.h"

typedef struct SlReferenceSignals SlReferenceSignals;

/* The links must outlive it. */
SlReferenceSignals *sl_reference_signals_new(const SlRadioLink *links, uint32_t users);
void sl_reference_signals_free(SlReferenceSignals *signals);

/* Forgets the last drop. */
void sl_reference_signals_restart(SlReferenceSignals *signals);

/* The sounding that reaches the base station now, of an SRS that was sent in `slot`. */
const SlSounding *sl_sounding_arrives(SlReferenceSignals *signals, uint32_t user, int64_t slot);

SlCsiRs sl_csi_rs(SlReferenceSignals *signals, SlInterference *interference, uint32_t user, int64_t slot);

#endif
