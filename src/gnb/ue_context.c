#include "gnb/ue_context.h"

#include <stdlib.h>
#include <string.h>

void sl_ue_context_init(SlUeContext *ue, const SlGnbConfig *gnb) {
  for (uint32_t layers = ue->config.least_layers; layers <= ue->config.most_layers; layers++) {
    SlForecast *forecast = &ue->csi.alone[layers - 1];
    forecast->sinr_db = g_new(float, sl_forecast_size(ue, layers) + gnb->rbgs.count);
    forecast->rbg_shares = forecast->sinr_db + sl_forecast_size(ue, layers);
  }
  const SlPrecoder *precoder = ue->config.link->precoder;
  if (precoder == &sl_precoder_type1)
    ue->csi.pmis = g_malloc_n(ue->config.most_layers, sizeof *ue->csi.pmis);
  if (gnb->prediction == SL_PREDICTION_WIENER && !sl_precoder_uses_codebook(precoder))
    ue->soundings.predictor = sl_channel_predictor_new();
  ue->gnb = gnb;
  ue->loop = (SlOuterLoop){gnb->olla, gnb->harq, g_malloc(MAX(gnb->rule->state_bytes, 1))};
  ue->rbg_bits = g_new(float, gnb->rbgs.count);
  ue->blocks = g_new(SlHarqBlock, gnb->harq->processes);
}

void sl_ue_context_clear(SlUeContext *ue) {
  sl_soundings_clear(&ue->soundings);
  sl_matrices_clear(&ue->csi.h);
  for (uint32_t rank = 0; rank < SL_MAX_LAYERS; rank++)
    g_free(ue->csi.alone[rank].sinr_db);
  g_free(ue->csi.pmis);
  g_free(ue->loop.state);
  g_free(ue->rbg_bits);
  g_free(ue->blocks);
}

void sl_ue_context_restart(SlUeContext *ue) {
  sl_soundings_forget(&ue->soundings);
  for (uint32_t rank = 0; rank < SL_MAX_LAYERS; rank++)
    ue->last_rows[rank] = ue->thresholds->count / 2;
  memset(ue->loop.state, 0, ue->gnb->rule->state_bytes);
  for (uint32_t rank = 0; rank < ue->config.most_layers && ue->csi.pmis; rank++)
    ue->csi.pmis[rank].slot = INT64_MIN;
  ue->csi.noise_rise = 1;
  ue->service = (SlService){0};
  ue->harq = (SlHarq){0};
}

static void forget_forecasts(SlUeContext *ue) {
  for (uint32_t rank = 0; rank < SL_MAX_LAYERS; rank++)
    ue->csi.alone[rank].begun = false;
}

void sl_ue_context_take_report(SlUeContext *ue, const SlCsiReport *report) {
  ue->csi.report = *report;
  ue->csi.read = false;
  if (!ue->gnb->cqi_table)
    ue->csi.noise_rise = report->noise_rise;
  forget_forecasts(ue);
}

const SlMatrices *sl_ue_context_reported_channel(SlUeContext *ue) {
  if (!ue->csi.read)
    sl_measurement_read(&ue->csi.report.channel, &ue->csi.h);
  ue->csi.read = true;
  return &ue->csi.h;
}

void sl_ue_context_keep_pmi(SlUeContext *ue, const SlFeedback *feedback) {
  ue->csi.pmis[feedback->rank - 1].slot = ue->csi.report.channel.slot;
  ue->csi.pmis[feedback->rank - 1].pmi = feedback->pmi;
}

/* What matters is a sounding's age. Just after a rare one, the report's own would tell of layers that are gone. */
SlOutlook sl_ue_context_judging_outlook(const SlUeContext *ue, int64_t slot) {
  const SlSounding *latest = &ue->soundings.latest;
  const SlSounding *reported = &ue->csi.report.sounding;
  const int64_t measured = ue->csi.report.channel.slot;
  const int64_t age = slot - latest->channel.slot;
  const bool nearer =
      llabs(llabs(measured - latest->channel.slot) - age) < llabs(measured - reported->channel.slot - age);
  return (SlOutlook){nearer ? latest : reported, measured};
}

SlForecast *sl_ue_context_forecast(SlUeContext *ue, uint32_t layers, int64_t slot) {
  const int64_t judging_slot = sl_ue_context_judging_outlook(ue, slot).sounding->channel.slot;
  if (judging_slot != ue->csi.judging_slot)
    forget_forecasts(ue);
  ue->csi.judging_slot = judging_slot;
  return &ue->csi.alone[layers - 1];
}

void sl_ue_context_learn(SlUeContext *ue, uint32_t process, bool ack) {
  const SlOption *option = &ue->blocks[process].option;
  ue->gnb->rule->learn(&ue->loop, option, ue->harq.transmissions[process], ack);
  for (uint32_t rank = 0; rank < SL_MAX_LAYERS; rank++)
    ue->csi.alone[rank].expected_bits = (double)NAN;
}
