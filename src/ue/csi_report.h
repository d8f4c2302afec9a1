/* How a user measures the downlink, and makes a CSI report of it. */
#ifndef SL_UE_CSI_REPORT_H
#define SL_UE_CSI_REPORT_H

#include "mac/messages.h"
#include "ue/receiver.h"

/* The CSI reference signal, as the air brings it to a user. */
typedef struct {
  SlMeasurement channel;        /* on the coarse band */
  double noise_rise;            /* the noise and the other cells, over the noise alone */
  const SlMatrices *covariance; /* of those; read only if the rise is above 1 */
  SlSounding sounding;          /* whose beams it was sent in */
} SlCsiRs;

/* The reports of a drop's users. */
typedef struct SlCsiReporter SlCsiReporter;

SlCsiReporter *sl_csi_reporter_new(uint32_t users, uint32_t kept_reports);
void sl_csi_reporter_free(SlCsiReporter *reporter);

/* It can be read while it is one of the user's last `kept_reports`, and while `config` lasts. */
const SlCsiReport *sl_csi_report(SlCsiReporter *reporter, uint32_t user, SlUeReceiverConfig *config,
                                 const SlCsiRs *csi_rs);

#endif
