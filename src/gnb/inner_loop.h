/* The inner loop of link adaptation: the rank and MCS that the latest CSI report and the outer loop's offset allow. */
#ifndef SL_GNB_INNER_LOOP_H
#define SL_GNB_INNER_LOOP_H

#include "gnb/beamforming.h"

/* Formats and working memory for one thread. */
typedef struct SlInnerLoop SlInnerLoop;

SlInnerLoop *sl_inner_loop_new(const SlCarrier *carrier, SlRbgs rbgs);
void sl_inner_loop_free(SlInnerLoop *loop);

/* The rank at which the user alone on the carrier would get most. */
uint32_t sl_choose_rank(SlInnerLoop *loop, SlUeContext *ue);

/* What each RBG would then carry. */
const float *sl_expected_rbg_bits(SlInnerLoop *loop, SlUeContext *ue, uint32_t layers);

/* A new block for one of the users. Its format is NULL if no MCS fits the allocation. If there are several users, they
 * must have been steered by the reported soundings. */
SlHarqBlock sl_choose_mcs(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation);

#endif
