/* The user's search of the Type I codebook, for the precoder under which their receiver has most capacity. */
#ifndef SL_UE_PMI_SEARCH_H
#define SL_UE_PMI_SEARCH_H

#include "mac/feedback.h"

/* Working memory for one thread. */
typedef struct SlPmiSearch SlPmiSearch;

SlPmiSearch *sl_pmi_search_new(void);
void sl_pmi_search_free(SlPmiSearch *search);

typedef struct {
  const SlMatrices *h; /* rx by ports, with white noise */
  double snr;
  const uint8_t *subbands; /* of each tone, rising. Each gets a co-phasing of its own */
  bool cancellation;       /* by the receiver */
  bool worst_layer;        /* decides the rate of them all */
} SlPmiProblem;

/* What the problem points to must last until the next start. */
void sl_pmi_search_start(SlPmiSearch *search, const SlPmiProblem *problem);

/* Every precoder is tried on a few tones, and the best few on all. */
void sl_pmi_search(SlPmiSearch *search, const SlCodebook *codebook, SlSubbandPmi *pmi);

#endif
