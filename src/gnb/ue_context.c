#include "gnb/ue_context.h"

static size_t prediction_count(const SlUeContext *ue) {
  return (size_t)ue->config.most_layers * ue->thresholds->count;
}

void sl_ue_context_init(SlUeContext *ue, SlRbgs rbgs) {
  ue->csi.sinr_db = g_new(float, prediction_count(ue));
  ue->csi.rbg_shares = g_new(float, rbgs.count);
  ue->rbg_bits = g_new(float, rbgs.count);
}

void sl_ue_context_clear(SlUeContext *ue) {
  sl_soundings_clear(&ue->soundings);
  sl_matrices_clear(&ue->csi.h);
  g_free(ue->csi.sinr_db);
  g_free(ue->csi.rbg_shares);
  g_free(ue->rbg_bits);
}

void sl_ue_context_restart(SlUeContext *ue) {
  sl_soundings_forget(&ue->soundings);
  for (uint32_t rank = 0; rank < SL_MAX_LAYERS; rank++)
    ue->last_rows[rank] = ue->thresholds->count / 2;
  ue->olla = (SlOlla){0};
  ue->service = (SlService){0};
  ue->harq = (SlHarq){0};
}

void sl_ue_context_take_report(SlUeContext *ue, const SlCsiReport *report) {
  ue->csi.report = *report;
  ue->csi.read = false;
  for (size_t i = 0, count = prediction_count(ue); i < count; i++)
    ue->csi.sinr_db[i] = NAN;
}

const SlMatrices *sl_ue_context_reported_channel(SlUeContext *ue) {
  if (!ue->csi.read)
    sl_measurement_read(&ue->csi.report.channel, &ue->csi.h);
  ue->csi.read = true;
  return &ue->csi.h;
}
