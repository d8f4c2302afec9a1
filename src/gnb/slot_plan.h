/* What one cell sends in a downlink slot. */
#ifndef SL_GNB_SLOT_PLAN_H
#define SL_GNB_SLOT_PLAN_H

#include "mac/messages.h"

/* How a grant's symbols leave the antennas. The user is not told. */
typedef struct {
  const SlMatrices *precoders; /* F, for each group of subcarriers that share one */
  double power_share;          /* of its REs */
  double amplitude;            /* what F is multiplied by, for symbols of unit energy and a total power of 1 */
  int64_t csi_slot;            /* of the sounding or report that F comes from */
  const SlFeedback *feedback;  /* the latest, for the record; NULL if reports are ideal */
} SlPrecoding;

typedef struct {
  uint32_t count;
  bool mu_mimo; /* the grants are on the same REs */
  SlGrant grants[SL_MAX_SHARING_USERS];
  SlPrecoding precodings[SL_MAX_SHARING_USERS];
} SlSlotPlan;

#endif
