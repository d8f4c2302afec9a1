/* How a user chooses the rank, precoder and quality that they feed back. */
#ifndef SL_UE_CSI_FEEDBACK_H
#define SL_UE_CSI_FEEDBACK_H

#include "abstract/cqi_table.h"
#include "mac/messages.h"
#include "ue/receiver.h"

/* Working memory for one thread. */
typedef struct SlFeedbackWork SlFeedbackWork;

SlFeedbackWork *sl_feedback_work_new(void);
void sl_feedback_work_free(SlFeedbackWork *work);

typedef struct {
  const SlFeedbackSettings *settings;
  const SlCqiTable *table; /* NULL if only the PMI is wanted, at the request's least rank */
  const SlUeReceiverConfig *receiver;
  const SlBand *band;
  const SlMatrices *h; /* on that band, whitened, as the user takes it to be */
  double snr;
  SlEstimationLoss estimation;
} SlMeasuredCsi;

void sl_choose_feedback(SlFeedbackWork *work, const SlMeasuredCsi *csi, const SlCsiRequest *request,
                        SlFeedback *feedback);

#endif
