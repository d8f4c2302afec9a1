/* The inner loop of link adaptation: the rank and MCS that the user's rule values most, by the latest CSI report. */
#ifndef SL_GNB_INNER_LOOP_H
#define SL_GNB_INNER_LOOP_H

#include "gnb/beamforming.h"

/* Formats and working memory for one thread. */
typedef struct SlInnerLoop SlInnerLoop;

SlInnerLoop *sl_inner_loop_new(const SlGnbConfig *config, SlBeamformer *beamformer);
void sl_inner_loop_free(SlInnerLoop *loop);

/* What the user last reported, or NULL if reports are ideal. */
const SlFeedback *sl_latest_feedback(SlInnerLoop *loop, SlUeContext *ue);

/* The rank that the user reports, or else that at which they would get most alone on the carrier. An adaptive one stays
 * within `most_layers`. */
uint32_t sl_choose_rank(SlInnerLoop *loop, SlUeContext *ue, uint32_t most_layers, int64_t slot);

/* What each RBG would then deliver. */
const float *sl_expected_rbg_bits(SlInnerLoop *loop, SlUeContext *ue, uint32_t layers, int64_t slot);

/* The next two are for one of the users. If there are several, they must have been steered to be judged. */

/* What they would be delivered per slot on the whole carrier, with endless data. */
double sl_expected_bits(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation);

/* Their new block. False if no MCS fits the allocation. */
bool sl_choose_mcs(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation, SlHarqBlock *block);

#endif
