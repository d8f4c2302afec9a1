#include "gnb/cell.h"

#include "gnb/mu_pairing.h"

struct SlCell {
  const SlGnbConfig *config;
  SlInnerLoop *inner_loop;
  SlBeamformer *beamformer;
  GPtrArray *users; /* of SlUeContext. A candidate's `user` is their place here */
  SlBuffer candidates;
  SlScheduler scheduler;
  SlAllocation allocations[SL_MAX_SHARING_USERS]; /* one for each grant */
  int64_t slot;
  SlSlotPlan plan;
};

static SlUeContext *user_at(const SlCell *cell, uint32_t place) {
  return g_ptr_array_index(cell->users, place);
}

static void predict_paired_bits(void *context, const SlCandidate *candidates, size_t count, double *bits) {
  SlCell *cell = context;
  const SlCoscheduled users = {cell->allocations, (uint32_t)count, cell->slot};
  for (size_t i = 0; i < count; i++) {
    users.members[i].ue = user_at(cell, candidates[i].user);
    users.members[i].layers = candidates[i].layers;
  }
  sl_steer(cell->beamformer, users, SL_STEER_TO_JUDGE);
  for (size_t i = 0; i < count; i++)
    bits[i] = sl_expected_bits(cell->inner_loop, users, &users.members[i]);
}

SlCell *sl_cell_new(const SlGnbConfig *config, SlInnerLoop *inner_loop, SlBeamformer *beamformer) {
  const double slot_ms = 1e3 * sl_carrier_slot_s(config->carrier);
  SlCell *cell = g_new(SlCell, 1);
  *cell = (SlCell){config, inner_loop, beamformer, .users = g_ptr_array_new()};
  cell->scheduler = (SlScheduler){.settings = config->scheduler,
                                  .rbgs = config->rbgs.count,
                                  .most_paired_layers = config->most_paired_layers,
                                  .forgetting = fmin(slot_ms / config->scheduler->window_ms, 1),
                                  .predict = predict_paired_bits,
                                  .context = cell};
  return cell;
}

void sl_cell_free(SlCell *cell) {
  g_ptr_array_unref(cell->users);
  sl_buffer_clear(&cell->candidates);
  for (size_t i = 0; i < G_N_ELEMENTS(cell->allocations); i++)
    sl_allocation_clear(&cell->allocations[i]);
  g_free(cell);
}

void sl_cell_restart(SlCell *cell) {
  g_ptr_array_set_size(cell->users, 0);
  cell->scheduler.round = 0;
}

void sl_cell_attach(SlCell *cell, SlUeContext *ue) {
  g_ptr_array_add(cell->users, ue);
}

/* False if the user has nothing to send, or no HARQ process to send it in. */
static bool make_candidate(SlCell *cell, uint32_t place, SlCandidate *candidate) {
  const SlUeContext *ue = user_at(cell, place);
  const int32_t process = sl_harq_next(&ue->harq, cell->config->harq);
  if (process == SL_NO_PROCESS)
    return false;
  *candidate = (SlCandidate){.user = place,
                             .service = ue->service,
                             .waiting_bits = sl_waiting_bits(&ue->config),
                             .retransmission = ue->harq.transmissions[process] > 0};
  if (candidate->retransmission) {
    candidate->layers = ue->blocks[process].format.key.layers;
    candidate->rbgs = ue->blocks[process].rbgs;
  } else if (ue->config.least_layers < ue->config.most_layers) {
    candidate->most_layers = ue->config.most_layers;
  }
  return candidate->retransmission || candidate->waiting_bits > 0;
}

/* Reading a report is the dearest part of a slot's planning, so it waits unless the scheduler needs it. */
static void weigh_candidates(SlCell *cell, SlCandidate *candidates, size_t count) {
  const SlSchedulerSettings *settings = cell->config->scheduler;
  const bool needs_rates = sl_scheduler_needs_rates(settings);
  const bool in_order = settings->access == SL_ACCESS_SLNR && !sl_pairs_greedily(settings);
  const uint32_t paired = in_order ? (uint32_t)MIN(count, settings->max_users) : 1;
  const uint32_t most_layers = sl_mu_most_layers(paired, cell->config->most_paired_layers);
  for (SlCandidate *candidate = candidates; candidate < candidates + count && (needs_rates || in_order); candidate++) {
    SlUeContext *ue = user_at(cell, candidate->user);
    if (!candidate->retransmission)
      candidate->layers = sl_choose_rank(cell->inner_loop, ue, most_layers, cell->slot);
    if (needs_rates)
      candidate->rbg_bits = sl_expected_rbg_bits(cell->inner_loop, ue, candidate->layers, cell->slot);
  }
}

static void choose_users(SlCell *cell) {
  SlCandidate *candidates = sl_buffer_reserve(&cell->candidates, cell->users->len * sizeof *candidates);
  size_t count = 0;
  for (uint32_t place = 0; place < cell->users->len; place++) {
    sl_service_age(&user_at(cell, place)->service, &cell->scheduler);
    count += make_candidate(cell, place, &candidates[count]);
  }
  weigh_candidates(cell, candidates, count);
  const bool slnr = cell->config->scheduler->access == SL_ACCESS_SLNR;
  cell->plan.count = (uint32_t)sl_schedule(&cell->scheduler, candidates, count);
  cell->plan.mu_mimo = slnr && cell->plan.count > 1;
  for (size_t i = 0; i < count; i++)
    user_at(cell, candidates[i].user)->service = candidates[i].service;
  for (uint32_t i = 0; i < cell->plan.count; i++) {
    SlAllocation *allocation = &cell->allocations[i];
    allocation->ue = user_at(cell, candidates[i].user);
    allocation->rbgs = candidates[i].rbgs;
    allocation->layers = candidates[i].layers;
    const bool left_alone = slnr && !cell->plan.mu_mimo && !candidates[i].retransmission;
    if (allocation->layers == 0 || left_alone)
      allocation->layers = sl_choose_rank(cell->inner_loop, allocation->ue, SL_MAX_LAYERS, cell->slot);
  }
}

static SlCoscheduled coscheduled_with(SlCell *cell, SlAllocation *allocation) {
  return cell->plan.mu_mimo ? (SlCoscheduled){cell->allocations, cell->plan.count, cell->slot}
                            : (SlCoscheduled){allocation, 1, cell->slot};
}

static uint32_t next_process(const SlCell *cell, const SlUeContext *ue) {
  return (uint32_t)sl_harq_next(&ue->harq, cell->config->harq);
}

/* Starts a block, unless one is due again. False if no MCS fits. */
static bool fill_process(SlCell *cell, SlAllocation *allocation) {
  SlUeContext *ue = allocation->ue;
  const uint32_t process = next_process(cell, ue);
  SlHarqBlock *block = &ue->blocks[process];
  if (ue->harq.transmissions[process] > 0)
    return true;
  if (!sl_choose_mcs(cell->inner_loop, coscheduled_with(cell, allocation), allocation, block))
    return false;
  if (ue->config.queue)
    sl_queue_load(ue->config.queue, process, block->format.payload_bits);
  return true;
}

static void choose_blocks(SlCell *cell) {
  if (cell->plan.mu_mimo)
    sl_steer(cell->beamformer, coscheduled_with(cell, NULL), SL_STEER_TO_JUDGE);
  for (uint32_t i = cell->plan.count; i-- > 0;) {
    if (fill_process(cell, &cell->allocations[i]))
      continue;
    /* Only a part of the carrier can be too awkward for every MCS. It stays empty. */
    const SlAllocation empty = cell->allocations[i];
    cell->allocations[i] = cell->allocations[--cell->plan.count];
    cell->allocations[cell->plan.count] = empty;
  }
}

static SlGrant make_grant(const SlCell *cell, SlUeContext *ue) {
  const uint32_t process = next_process(cell, ue);
  const SlHarqBlock *block = &ue->blocks[process];
  const bool incremental = cell->config->harq->combining == SL_COMBINING_INCREMENTAL;
  return (SlGrant){.user = ue->user,
                   .harq_process = process,
                   .rbgs = block->rbgs,
                   .format = &block->format,
                   .version = sl_block_version(sl_harq_send(&ue->harq, process), incremental)};
}

/* A precoder is designed for one constellation, even where the layers have several. */
static SlConstellation design_constellation(const SlUeContext *ue, const SlGrant *grant) {
  if (!ue->config.link->mcs_per_layer)
    return sl_version_constellation(&grant->version, grant->format->groups[0]);
  const SlConstellation *first = &ue->thresholds->rows[ue->blocks[grant->harq_process].design.row].constellation;
  return sl_version_is_uniform(&grant->version) ? sl_constellation_uniform(first->qm) : *first;
}

const SlSlotPlan *sl_cell_plan_slot(SlCell *cell, int64_t slot) {
  SlSlotPlan *plan = &cell->plan;
  cell->slot = slot;
  choose_users(cell);
  choose_blocks(cell);
  for (uint32_t i = 0; i < plan->count; i++) {
    SlAllocation *allocation = &cell->allocations[i];
    plan->grants[i] = make_grant(cell, allocation->ue);
    const SlFeedback *feedback = sl_latest_feedback(cell->inner_loop, allocation->ue);
    if (i == 0 || !plan->mu_mimo)
      sl_steer(cell->beamformer, coscheduled_with(cell, allocation), SL_STEER_TO_SEND);
    const SlConstellation constellation = design_constellation(allocation->ue, &plan->grants[i]);
    sl_precode(cell->beamformer, allocation, &constellation,
               allocation->ue->blocks[plan->grants[i].harq_process].design.estimation_rise);
    plan->precodings[i] = (SlPrecoding){.precoders = &allocation->precoders,
                                        .power_share = allocation->power_share,
                                        .amplitude = sl_allocation_amplitude(allocation),
                                        .csi_slot = allocation->csi_slot,
                                        .feedback = feedback};
  }
  return plan;
}
