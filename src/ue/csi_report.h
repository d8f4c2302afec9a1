/* How a user measures the downlink, and makes a CSI report of it. */
#ifndef SL_UE_CSI_REPORT_H
#define SL_UE_CSI_REPORT_H

#include "base/random.h"
#include "ue/csi_feedback.h"

/* The CSI reference signal, as the air brings it to a user. */
typedef struct {
  SlMeasurement channel; /* on the coarse band */
  const SlBand *band;
  double noise_rise;            /* the noise and the other cells, over the noise alone */
  const SlMatrices *covariance; /* of those and the transmitter's distortion; NULL if there is only noise */
  SlSounding sounding;          /* whose beams it was sent in */
  SlRandom noise;
} SlCsiRs;

/* The reports of a drop's users. */
typedef struct SlCsiReporter SlCsiReporter;

/* `table` is NULL for ideal reports. It and the settings must outlive the reporter. */
SlCsiReporter *sl_csi_reporter_new(uint32_t users, uint32_t kept_reports, const SlFeedbackSettings *settings,
                                   const SlCqiTable *table);
void sl_csi_reporter_free(SlCsiReporter *reporter);

/* It can be read while it is one of the user's last `kept_reports`, and while `config` lasts. */
const SlCsiReport *sl_csi_report(SlCsiReporter *reporter, uint32_t user, SlUeReceiverConfig *config,
                                 const SlCsiRs *csi_rs);

#endif
