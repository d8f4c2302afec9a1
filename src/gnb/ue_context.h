/* What the base station knows of one user. */
#ifndef SL_GNB_UE_CONTEXT_H
#define SL_GNB_UE_CONTEXT_H

#include "abstract/mcs_thresholds.h"
#include "base/random.h"
#include "gnb/config.h"
#include "gnb/rule.h"
#include "gnb/scheduler.h"
#include "gnb/soundings.h"
#include "mac/harq.h"

/* What a precoder is designed for, beside the channel. */
typedef struct {
  uint32_t row;           /* of the thresholds: with an MCS per layer, its constellation stands for them all */
  double estimation_rise; /* the noise with the error of the user's channel estimate, over the noise alone */
} SlDesignPoint;

/* What a CSI report says of one allocation. */
typedef struct {
  bool begun; /* or else the rest is not set */
  SlDesignPoint design;
  float most_db;        /* no row's SINR is higher, since no precoder adds capacity */
  float *sinr_db;       /* by MCS row, and then by layer if each has its own; NAN until it is needed */
  float *rbg_shares;    /* of the capacity; only for a user alone on the carrier */
  double expected_bits; /* likewise; NAN until it is needed, and again once the rule has learnt more */
} SlForecast;

/* The latest CSI report, and what has been worked out from it. */
typedef struct {
  SlCsiReport report;
  bool read;
  SlMatrices h;
  double noise_rise;   /* as reported, or as the last CQI that was read suggests */
  SlFeedback feedback; /* once a quantised report has been read */
  /* By rank. A quantised report has the PMI of its own rank only, and a retransmission may need an older one. */
  struct {
    int64_t slot; /* of the report, or INT64_MIN */
    SlSubbandPmi pmi;
  } * pmis;
  int64_t judging_slot;            /* of the sounding that the forecasts go by */
  SlForecast alone[SL_MAX_LAYERS]; /* on the whole carrier, by rank */
} SlStoredCsi;

/* The block in a HARQ process. A retransmission keeps all of this. */
typedef struct {
  SlFormat format;
  SlRbgSet rbgs;
  SlOption option;
  SlDesignPoint design;
} SlHarqBlock;

typedef struct {
  uint32_t user;
  const SlGnbConfig *gnb;
  SlUeConfig config;
  SlRandomKey key; /* for random precoders */
  const SlMcsThresholds *thresholds;
  SlSoundings soundings;
  SlStoredCsi csi;
  uint32_t last_rows[SL_MAX_LAYERS]; /* at each rank, where the inner loop's next search starts */
  SlOuterLoop loop;
  SlService service;
  float *rbg_bits; /* expected, for the scheduler */
  SlHarq harq;
  SlHarqBlock *blocks; /* by process */
} SlUeContext;

/* Takes room for a context that has its user, config and thresholds, and is otherwise {0}. */
void sl_ue_context_init(SlUeContext *ue, const SlGnbConfig *gnb);
void sl_ue_context_clear(SlUeContext *ue);

/* Forgets the last drop. */
void sl_ue_context_restart(SlUeContext *ue);

void sl_ue_context_take_report(SlUeContext *ue, const SlCsiReport *report);
const SlMatrices *sl_ue_context_reported_channel(SlUeContext *ue);

/* The feedback is that of the latest report. */
void sl_ue_context_keep_pmi(SlUeContext *ue, const SlFeedback *feedback);

/* The outlook whose precoder is to the reported channel as the latest sounding's will be to that of `slot`. */
SlOutlook sl_ue_context_judging_outlook(const SlUeContext *ue, int64_t slot);

/* For the user alone on the carrier in `slot`. It is kept for as long as it holds. */
SlForecast *sl_ue_context_forecast(SlUeContext *ue, uint32_t layers, int64_t slot);

/* The entries of a forecast's `sinr_db`. */
static inline size_t sl_forecast_size(const SlUeContext *ue, uint32_t layers) {
  return (size_t)ue->thresholds->count * (ue->config.link->mcs_per_layer ? layers : 1);
}

void sl_ue_context_learn(SlUeContext *ue, uint32_t process, bool ack);

#endif
