#include "gnb/gnb.h"

#include "gnb/cell.h"
#include "link/format_cache.h"
#include "mac/harq_buffers.h"

struct SlGnb {
  SlGnbConfig config;
  SlUeContext *users;
  GPtrArray *thresholds, *cells;
  SlInnerLoop *inner_loop;
  SlBeamformer *beamformer;
  SlModem *modem;
  SlHarqBuffers *blocks; /* of SlTransportBlock */
};

/* Of the rows that fit the whole carrier, lest one that does not should push out another. */
static SlMcsThresholds *make_thresholds(const SlGnbConfig *config, const SlUeConfig *user) {
  const SlCarrier *carrier = config->carrier;
  SlMcsTable fitting = {0};
  SlFormatKey key = sl_format_key(carrier, user->link, carrier->prbs, user->least_layers);
  for (uint32_t row = 0; row < user->mcs_count; row++) {
    key.mcs = user->mcs_rows[row];
    if (sl_format_fits(&key, NULL))
      fitting.rows[fitting.count++] = key.mcs;
  }
  const bool incremental = config->harq->combining == SL_COMBINING_INCREMENTAL;
  SlMcsThresholds *thresholds = sl_mcs_thresholds_new(fitting.rows, fitting.count, incremental);
  if (config->rule->calibrated)
    sl_mcs_thresholds_calibrate(thresholds, user->link->detector, incremental);
  return thresholds;
}

/* The base station follows a reported rank, so it does not offer one at which no MCS fits. */
static void restrict_rank(const SlCarrier *carrier, SlUeConfig *user) {
  for (; user->most_layers > user->least_layers; user->most_layers--) {
    SlFormatKey key = sl_format_key(carrier, user->link, carrier->prbs, user->most_layers);
    for (uint32_t row = user->mcs_count; row-- > 0;) {
      key.mcs = user->mcs_rows[row];
      if (sl_format_fits(&key, NULL))
        return;
    }
  }
}

static bool share_thresholds(const SlUeConfig *a, const SlUeConfig *b) {
  return a->mcs_rows == b->mcs_rows && a->mcs_count == b->mcs_count && a->link->layers == b->link->layers &&
         a->link->mapping == b->link->mapping && a->link->detector == b->link->detector;
}

SlGnb *sl_gnb_new(const SlGnbConfig *config, const SlUeConfig *users) {
  SlGnb *gnb = g_new(SlGnb, 1);
  *gnb = (SlGnb){
      .config = *config,
      .users = g_new(SlUeContext, config->users),
      .thresholds = g_ptr_array_new_with_free_func((GDestroyNotify)sl_mcs_thresholds_free),
      .cells = g_ptr_array_new_with_free_func((GDestroyNotify)sl_cell_free),
      .beamformer = sl_beamformer_new(),
      .modem = sl_modem_new(),
      .blocks = sl_harq_buffers_new(config->users, sizeof(SlTransportBlock), (GDestroyNotify)sl_transport_block_clear),
  };
  gnb->inner_loop = sl_inner_loop_new(&gnb->config, gnb->beamformer);
  for (uint32_t i = 0; i < config->users; i++) {
    if (i == 0 || !share_thresholds(&users[i - 1], &users[i]))
      g_ptr_array_add(gnb->thresholds, make_thresholds(config, &users[i]));
    gnb->users[i] =
        (SlUeContext){.user = i, .config = users[i], .thresholds = gnb->thresholds->pdata[gnb->thresholds->len - 1]};
    if (config->cqi_table)
      restrict_rank(config->carrier, &gnb->users[i].config);
    sl_ue_context_init(&gnb->users[i], &gnb->config);
  }
  for (uint32_t i = 0; i < config->cells; i++)
    g_ptr_array_add(gnb->cells, sl_cell_new(&gnb->config, gnb->inner_loop, gnb->beamformer));
  return gnb;
}

void sl_gnb_free(SlGnb *gnb) {
  for (uint32_t i = 0; i < gnb->config.users; i++)
    sl_ue_context_clear(&gnb->users[i]);
  g_free(gnb->users);
  g_ptr_array_unref(gnb->thresholds);
  g_ptr_array_unref(gnb->cells);
  sl_inner_loop_free(gnb->inner_loop);
  sl_beamformer_free(gnb->beamformer);
  sl_modem_free(gnb->modem);
  sl_harq_buffers_free(gnb->blocks);
  g_free(gnb);
}

void sl_gnb_restart(SlGnb *gnb) {
  for (uint32_t i = 0; i < gnb->config.cells; i++)
    sl_cell_restart(gnb->cells->pdata[i]);
  for (uint32_t i = 0; i < gnb->config.users; i++)
    sl_ue_context_restart(&gnb->users[i]);
  sl_harq_buffers_release_all(gnb->blocks);
}

void sl_gnb_attach(SlGnb *gnb, SlRandomKey key, uint32_t cell) {
  gnb->users[key.user].key = key;
  sl_cell_attach(gnb->cells->pdata[cell], &gnb->users[key.user]);
}

void sl_gnb_on_sounding(SlGnb *gnb, const SlSounding *sounding) {
  gnb->users[sounding->user].soundings.latest = *sounding;
}

void sl_gnb_on_csi_report(SlGnb *gnb, const SlCsiReport *report) {
  sl_ue_context_take_report(&gnb->users[report->user], report);
}

void sl_gnb_on_ack(SlGnb *gnb, const SlAck *ack) {
  SlUeContext *ue = &gnb->users[ack->user];
  const uint32_t process = ack->harq_process;
  sl_ue_context_learn(ue, process, ack->positive);
  if (sl_harq_is_final(gnb->config.harq, ue->harq.transmissions[process], ack->positive)) {
    sl_harq_buffers_release(gnb->blocks, ack->user, process);
    if (!ack->positive && ue->config.queue)
      sl_queue_take_back(ue->config.queue, process);
  }
  sl_harq_feedback(&ue->harq, gnb->config.harq, process, ack->positive);
}

const SlSlotPlan *sl_gnb_plan_slot(SlGnb *gnb, uint32_t cell, int64_t slot) {
  return sl_cell_plan_slot(gnb->cells->pdata[cell], slot);
}

void sl_gnb_modulate(SlGnb *gnb, const SlGrant *grant, SlRandom payload, SlSignal *signal) {
  SlTransportBlock *block = sl_harq_buffers_get(gnb->blocks, grant->user, grant->harq_process);
  if (grant->version.number == 1)
    sl_modem_load(gnb->modem, grant->format, payload, block);
  sl_modem_transmit(gnb->modem, block, &grant->version, signal);
}

double sl_gnb_offset_db(const SlGnb *gnb, const SlGrant *grant) {
  const SlUeContext *ue = &gnb->users[grant->user];
  return ue->gnb->rule->offset_db(&ue->loop, &ue->blocks[grant->harq_process].option);
}

double sl_gnb_total_offset_db(const SlGnb *gnb, uint32_t user) {
  const SlUeContext *ue = &gnb->users[user];
  double sum_db = 0;
  for (uint32_t layers = ue->config.least_layers; layers <= ue->config.most_layers; layers++)
    for (int paired = 0; paired < 2; paired++)
      sum_db += gnb->config.rule->offset_db(&ue->loop, &(SlOption){.layers = layers, .paired = paired});
  return sum_db;
}
