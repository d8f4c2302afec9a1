/* What the base station makes of a quantised report. */
#ifndef SL_GNB_QUANTISED_CSI_H
#define SL_GNB_QUANTISED_CSI_H

#include "gnb/beamforming.h"

/* Of the user's latest report. `trial` is scratch. */
const SlFeedback *sl_read_feedback(SlBeamformer *beamformer, SlUeContext *ue, SlAllocation *trial);

/* The next two are for a report that has been read. A rank other than its own shares out the same power. */

/* Of a block on the whole carrier. */
double sl_feedback_sinr_db(const SlUeContext *ue, uint32_t layers);

/* Of one layer on each tone of a band, by the CQI of its subband. */
void sl_feedback_capacities(const SlUeContext *ue, uint32_t layers, const SlBand *band, SlMatrices *capacities);

#endif
