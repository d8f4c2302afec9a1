/* What the base station knows of one user. */
#ifndef SL_GNB_UE_CONTEXT_H
#define SL_GNB_UE_CONTEXT_H

#include "gnb/config.h"
#include "gnb/mcs_thresholds.h"
#include "gnb/olla.h"
#include "gnb/scheduler.h"
#include "gnb/soundings.h"
#include "mac/harq.h"

/* The latest CSI report, and what has been worked out from it. */
typedef struct {
  SlCsiReport report;
  bool read;
  SlMatrices h;
  float *sinr_db;    /* by rank and MCS row, for the user alone on the carrier; NAN until it is needed */
  float *rbg_shares; /* of the capacity */
} SlStoredCsi;

/* The block in a HARQ process. A retransmission keeps all of this. */
typedef struct {
  const SlFormat *format;
  SlRbgSet rbgs;
  SlTableEnds ends;
} SlHarqBlock;

typedef struct {
  uint32_t user;
  SlUeConfig config;
  const SlMcsThresholds *thresholds;
  SlSoundings soundings;
  SlStoredCsi csi;
  uint32_t last_rows[SL_MAX_LAYERS]; /* the inner loop's choice at each rank, where its next search starts */
  SlOlla olla;
  SlService service;
  float *rbg_bits; /* expected, for the scheduler */
  SlHarq harq;
  SlHarqBlock blocks[SL_MAX_HARQ_PROCESSES];
} SlUeContext;

/* Takes room for a context that has its user, config and thresholds, and is otherwise {0}. */
void sl_ue_context_init(SlUeContext *ue, SlRbgs rbgs);
void sl_ue_context_clear(SlUeContext *ue);

/* Forgets the last drop. */
void sl_ue_context_restart(SlUeContext *ue);

void sl_ue_context_take_report(SlUeContext *ue, const SlCsiReport *report);
const SlMatrices *sl_ue_context_reported_channel(SlUeContext *ue);

#endif
