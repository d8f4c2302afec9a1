#include "sim/slot.h"

#include "mac/tdd.h"
#include "sim/air.h"
#include "sim/cell.h"
#include "sim/interference.h"
#include "sim/traffic.h"

enum { OFFSET_MEMORY_BLOCKS = 200 };

static void count_transmission(const SlAssignment *assignment, const SlOutcome *outcome, bool final) {
  const SlFormatKey *key = &sl_assignment_flight(assignment)->format->key;
  const SlReception *reception = &outcome->reception;
  const uint32_t earlier = assignment->version.number - 1;
  double *count = assignment->user->tally->count;
  count[SL_COUNT_SENT + earlier]++;
  count[SL_COUNT_FAILED + earlier] += !reception->ack;
  count[SL_COUNT_MCS] += earlier ? 0 : key->mcs.index;
  count[SL_COUNT_LAYERS] += earlier ? 0 : key->layers;
  count[SL_COUNT_PRBS] += key->prbs;
  count[SL_COUNT_FINISHED_BLOCKS] += final;
  count[SL_COUNT_LOST_BLOCKS] += final && !reception->intact;
  count[SL_COUNT_UNDETECTED_BLOCKS] += reception->ack && !reception->intact;
  count[SL_COUNT_RATED_TRANSMISSIONS] += reception->rated;
  count[SL_COUNT_EMPIRICAL_BITS] += reception->empirical_bits;
  count[SL_COUNT_GMI_BITS] += reception->gmi_bits;
  count[SL_COUNT_CAPACITY_BITS] += outcome->capacity_bits;
  count[SL_COUNT_SEARCHES] += (double)reception->searches;
  count[SL_COUNT_BOUNDED_SEARCHES] += (double)reception->bounded_searches;
}

static void tell_observer(const SlSim *sim, const SlAssignment *assignment, const SlOutcome *outcome,
                          uint32_t delivered_bits) {
  const int64_t slot = sim->slot - sim->settings->warmup_slots;
  if (slot < 0 || !sim->observer || !sim->observer->transmission)
    return;
  const SlFormat *format = sl_assignment_flight(assignment)->format;
  SlTransmission transmission = {.drop = sim->drop,
                                 .slot = (uint32_t)slot,
                                 .time_ms = (double)(slot * sim->slot_ns) / 1e6,
                                 .user = assignment->user->key.user,
                                 .mcs = format->key.mcs.index,
                                 .nu = format->key.mcs.nu,
                                 .layers = format->key.layers,
                                 .prbs = format->key.prbs,
                                 .harq_process = assignment->process,
                                 .transmission = assignment->version.number,
                                 .tb_bits = format->payload_bits,
                                 .codeblocks = format->codeblocks,
                                 .codeblock_errors = outcome->reception.codeblock_errors,
                                 .ack = outcome->reception.ack,
                                 .delivered_bits = delivered_bits,
                                 .olla_offset_db = assignment->user->knowledge.offset_db,
                                 .csi_age_slots = (uint32_t)(sim->slot - assignment->sounding_slot)};
  memcpy(transmission.sinr_db, outcome->sinr_db, sizeof transmission.sinr_db);
  sim->observer->transmission(sim->observer->context, &transmission);
}

static void conclude(SlSim *sim, const SlAssignment *assignment, const SlOutcome *outcome) {
  const SlSettings *settings = sim->settings;
  SlUser *user = assignment->user;
  const bool ack = outcome->reception.ack;
  const bool final = sl_harq_is_final(&user->harq, &settings->harq, assignment->process, ack);
  const uint32_t bits = ack ? sl_traffic_deliver(sim, user, assignment->process, outcome->reception.intact) : 0;
  user->tally->count[SL_COUNT_DELIVERED_BITS] += bits;
  count_transmission(assignment, outcome, final);
  tell_observer(sim, assignment, outcome, bits);
  if (final)
    g_ptr_array_add(sim->spare_blocks, g_steal_pointer(&sl_assignment_flight(assignment)->block));

  /* The feedback goes up in the slot before it can be acted on. */
  const int64_t sent =
      sl_tdd_next(settings->carrier.tdd_pattern, SL_UPLINK, sim->slot + settings->harq.feedback_slots - 1);
  sl_sim_add_event(
      sim, sent + 1,
      (SlEvent){.kind = SL_EVENT_FEEDBACK, .user = user->key.user, .process = assignment->process, .ack = ack});
}

void sl_on_slot(SlSim *sim, const SlEvent *event G_GNUC_UNUSED) {
  sl_sim_add_event(sim, sim->slot + 1, (SlEvent){.kind = SL_EVENT_SLOT});
  if (sl_tdd_next(sim->settings->carrier.tdd_pattern, SL_DOWNLINK, sim->slot) != sim->slot)
    return;
  SlCell *const end = sim->cells + sl_cell_count(sim->settings);
  for (SlCell *cell = sim->cells; cell < end; cell++) {
    sl_cell_plan_slot(sim, cell);
    if (sl_is_network(sim->settings))
      sl_cell_emit(sim, cell);
  }
  for (SlCell *cell = sim->cells; cell < end; cell++) {
    sl_air_send(sim, cell);
    for (uint32_t i = 0; i < cell->assignment_count; i++) {
      const SlOutcome outcome = sl_air_receive(sim, cell, &cell->assignments[i]);
      conclude(sim, &cell->assignments[i], &outcome);
    }
  }
}

void sl_on_feedback(SlSim *sim, const SlEvent *event) {
  const SlSettings *settings = sim->settings;
  SlUser *user = &sim->users[event->user];
  SlKnowledge *knowledge = &user->knowledge;
  if (user->harq.transmissions[event->process] == 1) {
    knowledge->offset_db =
        sl_olla_update(&settings->olla, knowledge->offset_db, user->flights[event->process].ends, event->ack);
    knowledge->mean_offset_db += (knowledge->offset_db - knowledge->mean_offset_db) / OFFSET_MEMORY_BLOCKS;
  }
  if (!event->ack && sl_harq_is_final(&user->harq, &settings->harq, event->process, false))
    sl_traffic_take_back(user, event->process);
  sl_harq_feedback(&user->harq, &settings->harq, event->process, event->ack);
}
