/* What goes into the tallies and the time series. */
#ifndef SL_SIM_RECORD_H
#define SL_SIM_RECORD_H

#include "sim/radio_link.h"
#include "sim/tally.h"
#include "sim/transmission.h"
#include "ue/receiver.h"

void sl_record_transmission(SlTally *tally, const SlGrant *grant, uint32_t users_on_prbs, const SlUeOutcome *outcome,
                            uint32_t delivered_bits);
void sl_record_placement(SlTally *tally, const SlRadioLink *link);

/* Fills in what the grant and its outcome tell of a row. */
void sl_record_row(SlTransmission *row, const SlGrant *grant, const SlFeedback *feedback, const SlUeOutcome *outcome);

#endif
