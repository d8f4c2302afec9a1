#include "sim/cell.h"

#include "sim/adaptation.h"
#include "sim/traffic.h"

static bool make_candidate(SlSim *sim, SlUser *user, SlCandidate *candidate) {
  const SlSettings *settings = sim->settings;
  const int32_t process = sl_harq_next(&user->harq, &settings->harq);
  if (process == SL_NO_PROCESS)
    return false;
  *candidate = (SlCandidate){.user = user->key.user,
                             .service = user->service,
                             .waiting_bits = sl_traffic_waiting_bits(user),
                             .retransmission = user->harq.transmissions[process] > 0};
  if (!candidate->retransmission && candidate->waiting_bits <= 0)
    return false;
  /* Reading a report is the dearest part of this, so it waits unless the scheduler needs it. */
  const bool needs_rates = sl_scheduler_needs_rates(&settings->scheduler);
  if (candidate->retransmission) {
    candidate->layers = user->flights[process].format->key.layers;
    candidate->rbgs = user->flights[process].groups;
  } else if (needs_rates || settings->scheduler.access == SL_ACCESS_SLNR) {
    candidate->layers = sl_choose_rank(sim, user);
  }
  if (needs_rates)
    candidate->rbg_bits = sl_expected_group_bits(sim, user, candidate->layers);
  return true;
}

static void choose_users(SlSim *sim, SlCell *cell) {
  size_t count = 0;
  for (guint i = 0; i < cell->users->len; i++) {
    SlUser *user = g_ptr_array_index(cell->users, i);
    sl_service_age(&user->service, &cell->scheduler);
    count += make_candidate(sim, user, &sim->candidates[count]);
  }
  cell->assignment_count = (uint32_t)sl_schedule(&cell->scheduler, sim->candidates, count);
  cell->spatial = sim->settings->scheduler.access == SL_ACCESS_SLNR && cell->assignment_count > 1;
  for (size_t i = 0; i < count; i++)
    sim->users[sim->candidates[i].user].service = sim->candidates[i].service;
  for (uint32_t i = 0; i < cell->assignment_count; i++) {
    const SlCandidate *candidate = &sim->candidates[i];
    SlAssignment *assignment = &cell->assignments[i];
    assignment->user = &sim->users[candidate->user];
    assignment->groups = candidate->rbgs;
    assignment->layers = candidate->layers > 0 ? candidate->layers : sl_choose_rank(sim, assignment->user);
    assignment->process = (uint32_t)sl_harq_next(&assignment->user->harq, &sim->settings->harq);
  }
}

/* False if no MCS fits. */
static bool start_block(SlSim *sim, SlCell *cell, SlAssignment *assignment) {
  SlFlight *flight = sl_assignment_flight(assignment);
  sl_choose_mcs(sim, sl_party_of(cell, assignment), assignment, flight);
  if (!flight->format)
    return false;
  GPtrArray *spare = sim->spare_blocks;
  flight->groups = assignment->groups;
  flight->block = spare->len > 0 ? g_ptr_array_steal_index(spare, spare->len - 1) : g_new0(SlBlockEnds, 1);
  sl_traffic_load(assignment->user, assignment->process);
  return true;
}

static void choose_blocks(SlSim *sim, SlCell *cell) {
  if (cell->spatial)
    sl_steer(sim, sl_party_of(cell, NULL), SL_REPORTED_SOUNDING);
  for (uint32_t i = cell->assignment_count; i-- > 0;) {
    SlAssignment *assignment = &cell->assignments[i];
    if (assignment->user->harq.transmissions[assignment->process] > 0 || start_block(sim, cell, assignment))
      continue;
    /* Only a part of the carrier can be too awkward for every MCS. It stays empty. */
    const SlAssignment empty = *assignment;
    *assignment = cell->assignments[--cell->assignment_count];
    cell->assignments[cell->assignment_count] = empty;
  }
}

void sl_cell_plan_slot(SlSim *sim, SlCell *cell) {
  choose_users(sim, cell);
  choose_blocks(sim, cell);
  for (uint32_t i = 0; i < cell->assignment_count; i++) {
    SlAssignment *assignment = &cell->assignments[i];
    const uint32_t number = sl_harq_send(&assignment->user->harq, assignment->process);
    assignment->version = sl_block_version(sl_assignment_flight(assignment)->format, number,
                                           sim->settings->harq.combining == SL_COMBINING_INCREMENTAL);
    if (i == 0 || !cell->spatial)
      sl_steer(sim, sl_party_of(cell, assignment), SL_LATEST_SOUNDING);
    sl_precode(sim, assignment, &assignment->version.constellation);
  }
}
