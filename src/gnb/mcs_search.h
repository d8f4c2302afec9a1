/* The search of an MCS table for the block that the user's rule values most, on one allocation. */
#ifndef SL_GNB_MCS_SEARCH_H
#define SL_GNB_MCS_SEARCH_H

#include "gnb/sinr_prediction.h"
#include "link/format_cache.h"

typedef struct {
  SlUeContext *ue;
  SlSinrPredictor *predictor; /* which has taken up the allocation */
  SlFormatCache *formats;
  SlFormatKey key; /* all but its MCS */
  SlOption option; /* what all the options have in common */
} SlMcsSearch;

/* Sets all of the block but its RBGs. False if no MCS fits. */
bool sl_search_mcs(SlMcsSearch *search, SlHarqBlock *block);

#endif
