#include "gnb/inner_loop.h"

#include "gnb/mcs_search.h"
#include "gnb/quantised_csi.h"

struct SlInnerLoop {
  const SlGnbConfig *config;
  SlBeamformer *beamformer;
  SlFormatCache *formats;
  SlSinrPredictor *predictor;
  SlAllocation trial, reference_signal;
};

SlInnerLoop *sl_inner_loop_new(const SlGnbConfig *config, SlBeamformer *beamformer) {
  SlInnerLoop *loop = g_new(SlInnerLoop, 1);
  *loop = (SlInnerLoop){config, beamformer, .formats = sl_format_cache_new(),
                        .predictor = sl_sinr_predictor_new(config->rbgs, beamformer)};
  return loop;
}

void sl_inner_loop_free(SlInnerLoop *loop) {
  sl_format_cache_free(loop->formats);
  sl_sinr_predictor_free(loop->predictor);
  sl_allocation_clear(&loop->trial);
  sl_allocation_clear(&loop->reference_signal);
  g_free(loop);
}

const SlFeedback *sl_latest_feedback(SlInnerLoop *loop, SlUeContext *ue) {
  return loop->config->cqi_table ? sl_read_feedback(loop->beamformer, ue, &loop->reference_signal) : NULL;
}

static SlMcsSearch start_search(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation, uint32_t prbs) {
  const SlCarrier *carrier = loop->config->carrier;
  const SlUeConfig *user = &allocation->ue->config;
  const bool paired = users.count > 1;
  const bool may_go_alone = paired && loop->config->scheduler->pairing == SL_PAIRING_GREEDY;
  const bool rank_is_given = sl_latest_feedback(loop, allocation->ue);
  sl_sinr_predictor_start(loop->predictor, users, allocation, prbs == carrier->prbs);
  return (SlMcsSearch){
      .ue = allocation->ue,
      .predictor = loop->predictor,
      .formats = loop->formats,
      .key = sl_format_key(carrier, user->link, prbs, allocation->layers),
      .option = {.layers = allocation->layers,
                 .paired = paired,
                 .last_resort = (allocation->layers == user->least_layers || rank_is_given) && !may_go_alone,
                 .waiting_bits = HUGE_VAL}};
}

double sl_expected_bits(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation) {
  const SlUeContext *ue = allocation->ue;
  SlMcsSearch search = start_search(loop, users, allocation, loop->config->carrier->prbs);
  SlHarqBlock block;
  return sl_search_mcs(&search, &block) ? ue->gnb->rule->expected_bits(&ue->loop, &block.option) : 0;
}

/* A scheduler asks this of every user in every slot. Only a prediction changes it between reports and ACKs. */
static double expected_alone(SlInnerLoop *loop, SlUeContext *ue, uint32_t layers, int64_t slot) {
  SlForecast *forecast = sl_ue_context_forecast(ue, layers, slot);
  if (forecast->begun && !isnan(forecast->expected_bits) && !ue->soundings.predictor)
    return forecast->expected_bits;
  loop->trial.ue = ue;
  loop->trial.layers = layers;
  forecast->expected_bits = sl_expected_bits(loop, (SlCoscheduled){&loop->trial, 1, slot}, &loop->trial);
  return forecast->expected_bits;
}

uint32_t sl_choose_rank(SlInnerLoop *loop, SlUeContext *ue, uint32_t most_layers, int64_t slot) {
  uint32_t best = ue->config.least_layers;
  most_layers = MIN(most_layers, ue->config.most_layers);
  if (most_layers <= best)
    return best;
  if (loop->config->cqi_table)
    return sl_latest_feedback(loop, ue)->rank;
  double best_bits = 0;
  for (uint32_t layers = best; layers <= most_layers; layers++) {
    const double bits = expected_alone(loop, ue, layers, slot);
    if (bits > best_bits) {
      best = layers;
      best_bits = bits;
    }
  }
  return best;
}

const float *sl_expected_rbg_bits(SlInnerLoop *loop, SlUeContext *ue, uint32_t layers, int64_t slot) {
  const uint32_t rbgs = loop->config->rbgs.count;
  const float bits = (float)expected_alone(loop, ue, layers, slot);
  const float *shares = sl_ue_context_forecast(ue, layers, slot)->rbg_shares;
  for (uint32_t rbg = 0; rbg < rbgs; rbg++)
    ue->rbg_bits[rbg] = rbgs > 1 ? bits * shares[rbg] : bits;
  return ue->rbg_bits;
}

bool sl_choose_mcs(SlInnerLoop *loop, SlCoscheduled users, SlAllocation *allocation, SlHarqBlock *block) {
  uint32_t prbs = 0;
  for (uint32_t prb = 0; prb < loop->config->carrier->prbs; prb++)
    prbs += sl_rbg_set_has(&allocation->rbgs, sl_rbg_of_prb(loop->config->rbgs, prb));
  SlMcsSearch search = start_search(loop, users, allocation, prbs);
  search.option.waiting_bits = sl_waiting_bits(&allocation->ue->config);
  block->rbgs = allocation->rbgs;
  return sl_search_mcs(&search, block);
}
