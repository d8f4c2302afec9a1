/* NR's channel state feedback: a rank, a precoder of the Type I codebook, and a quality in four bits. */
#ifndef SL_MAC_FEEDBACK_H
#define SL_MAC_FEEDBACK_H

#include "base/limits.h"
#include "precoding/codebook.h"

enum { SL_CQI_IDEAL = 0, SL_WIDEBAND = 0, SL_MAX_SUBBANDS = (SL_MAX_PRBS + 3) / 4 };

typedef struct {
  uint32_t cqi_table;    /* 1 to 4, or SL_CQI_IDEAL */
  uint32_t subband_prbs; /* or SL_WIDEBAND */
  uint32_t n1, n2;       /* of the codebook */
} SlFeedbackSettings;

/* The last subband may be short. */
static inline uint32_t sl_subband_of(const SlFeedbackSettings *settings, uint32_t subcarrier) {
  return settings->subband_prbs == SL_WIDEBAND ? 0 : subcarrier / SL_PRB_SUBCARRIERS / settings->subband_prbs;
}

/* A precoding matrix indicator (PMI) for the whole band, but for its co-phasing. */
typedef struct {
  SlPmi wideband;
  uint8_t i2[SL_MAX_SUBBANDS];
} SlSubbandPmi;

typedef struct {
  uint32_t rank, cqi;
  int8_t differences[SL_MAX_SUBBANDS]; /* of each subband's CQI from that, in two bits: -1 to 2 */
  SlSubbandPmi pmi;                    /* under the type1 precoder */
} SlFeedback;

/* The codebook of settings that have been checked. */
SlCodebook sl_feedback_codebook(const SlFeedbackSettings *settings, uint32_t rank);

/* For `count` bundles of `width` subcarriers. A bundle has the co-phasing of the subband that it starts in. */
void sl_pmi_precoders(const SlFeedbackSettings *settings, uint32_t rank, const SlSubbandPmi *pmi, uint32_t count,
                      uint32_t width, SlMatrices *precoders);

#endif
