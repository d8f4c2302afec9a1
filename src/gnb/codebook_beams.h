/* Beams from the Type I codebook, in place of those of a sounding. */
#ifndef SL_GNB_CODEBOOK_BEAMS_H
#define SL_GNB_CODEBOOK_BEAMS_H

#include "gnb/ue_context.h"

/* Those of the user's latest PMI of this rank, or a draw for each bundle in this slot. A quantised report must have
 * been read. Returns the slot that they date from. */
int64_t sl_codebook_beams(SlUeContext *ue, uint32_t layers, int64_t slot, SlMatrices *beams);

#endif
