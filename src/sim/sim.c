/* The event loop of a drop. It carries each message between the base station, the air and the users, none of which can
 * see this file's state. */
#include "sim/sim.h"

#include "gnb/gnb.h"
#include "mac/tdd.h"
#include "sim/air.h"
#include "sim/derived.h"
#include "sim/record.h"
#include "sim/reference_signals.h"
#include "sim/timing.h"
#include "sim/traffic.h"

struct SlSim {
  const SlSettings *settings;
  GPtrArray *propagations;
  SlRadioLink *links; /* one for each user, like the next three */
  SlTraffic *traffic;
  SlUeReceiverConfig *receivers;
  bool *reported;
  SlInterference *interference;
  SlReferenceSignals *reference_signals;
  SlAir *air;
  SlCqiTable *cqi_table;
  SlGnb *gnb;
  SlCsiReporter *reporter;
  SlUeReceiver *receiver;

  SlEvents events;
  const SlObserver *observer;
  SlTally *tallies;
};

static SlGnb *make_gnb(const SlSettings *settings, const SlRadioLink *links, SlTraffic *traffic,
                       const SlCqiTable *cqi_table) {
  g_autofree SlUeConfig *users = g_new(SlUeConfig, settings->user_count);
  const uint32_t most_paired_layers = sl_most_paired_layers(settings);
  for (uint32_t i = 0; i < settings->user_count; i++) {
    const SlUserSettings *user = &settings->users[i];
    users[i] = (SlUeConfig){.link = &user->link,
                            .rx_antennas = user->rx_antennas,
                            .least_layers = sl_least_layers(user),
                            .most_layers = MIN(sl_most_layers(settings, user), most_paired_layers),
                            .bundles = links[i].propagation->resolution.precoders,
                            .bundle_subcarriers = links[i].propagation->resolution.width,
                            .csi_band = &links[i].propagation->coarse.band,
                            .queue = sl_traffic_has_queue(&traffic[i]) ? &traffic[i].queue : NULL};
    users[i].mcs_rows = sl_allowed_rows(&user->mcs, &users[i].mcs_count);
  }
  const SlGnbConfig config = {.carrier = &settings->carrier,
                              .rbgs = sl_rbgs(settings),
                              .cells = sl_cell_count(settings),
                              .users = settings->user_count,
                              .tx_antennas = settings->tx_antennas,
                              .most_paired_layers = most_paired_layers,
                              .prediction = settings->srs_prediction,
                              .distortion = sl_distortion(settings),
                              .feedback = &settings->feedback,
                              .cqi_table = cqi_table,
                              .harq = &settings->harq,
                              .rule = settings->rule,
                              .olla = &settings->olla,
                              .scheduler = &settings->scheduler};
  return sl_gnb_new(&config, users);
}

SlSim *sl_sim_new(const SlSettings *settings) {
  const uint32_t users = settings->user_count;
  SlSim *sim = g_new0(SlSim, 1);
  sim->settings = settings;
  sim->propagations = sl_propagations_new();
  sim->links = g_new(SlRadioLink, users);
  sim->traffic = g_new0(SlTraffic, users);
  sim->receivers = g_new(SlUeReceiverConfig, users);
  sim->reported = g_new(bool, users);
  for (uint32_t i = 0; i < users; i++) {
    const SlPropagation *propagation = sl_propagation_for(sim->propagations, settings, &settings->users[i]);
    sl_radio_link_init(&sim->links[i], settings, i, propagation);
    sim->receivers[i] =
        (SlUeReceiverConfig){&settings->users[i].link, propagation->estimator, propagation->resolution.width};
    sim->traffic[i].settings = &settings->users[i].traffic;
  }
  sim->interference = sl_interference_new(settings);
  sim->reference_signals = sl_reference_signals_new(sim->links, users);
  sim->air = sl_air_new(sim->interference);
  if (settings->feedback.cqi_table != SL_CQI_IDEAL)
    sim->cqi_table = sl_cqi_table_new(settings->feedback.cqi_table, settings->carrier.prbs,
                                      MIN(settings->tx_antennas, SL_MAX_LAYERS));
  sim->gnb = make_gnb(settings, sim->links, sim->traffic, sim->cqi_table);
  sim->reporter = sl_csi_reporter_new(users, sl_timing_live_reports(settings), &settings->feedback, sim->cqi_table);
  sim->receiver = sl_ue_receiver_new(users, &settings->harq);
  return sim;
}

void sl_sim_free(SlSim *sim) {
  if (!sim)
    return;
  sl_ue_receiver_free(sim->receiver);
  sl_csi_reporter_free(sim->reporter);
  sl_gnb_free(sim->gnb);
  g_free(sim->cqi_table);
  sl_air_free(sim->air);
  sl_reference_signals_free(sim->reference_signals);
  sl_interference_free(sim->interference);
  for (uint32_t i = 0; i < sim->settings->user_count; i++) {
    sl_radio_link_clear(&sim->links[i]);
    sl_queue_clear(&sim->traffic[i].queue);
  }
  g_free(sim->reported);
  g_free(sim->receivers);
  g_free(sim->traffic);
  g_free(sim->links);
  g_ptr_array_unref(sim->propagations);
  sl_events_clear(&sim->events);
  g_free(sim);
}

static void on_srs(SlSim *sim, const SlEvent *event) {
  sl_timing_after_srs(&sim->events, sim->settings, event, sim->reported[event->user]);
}

static void on_sounding(SlSim *sim, const SlEvent *event) {
  sl_gnb_on_sounding(sim->gnb, sl_sounding_arrives(sim->reference_signals, event->user, event->slot));
}

static void on_csi_rs(SlSim *sim, const SlEvent *event) {
  const SlCsiRs csi_rs =
      sl_csi_rs(sim->reference_signals, sim->interference, event->user, sl_events_slot(&sim->events, event));
  sl_timing_after_csi_rs(&sim->events, sim->settings, event,
                         sl_csi_report(sim->reporter, event->user, &sim->receivers[event->user], &csi_rs));
  sim->reported[event->user] = true;
}

static void on_csi_report(SlSim *sim, const SlEvent *event) {
  sl_gnb_on_csi_report(sim->gnb, event->report);
}

static void on_ack(SlSim *sim, const SlEvent *event) {
  sl_gnb_on_ack(sim->gnb, &event->ack);
}

static void on_packet(SlSim *sim, const SlEvent *event) {
  sl_traffic_on_packet(&sim->traffic[event->user], event, &sim->events, &sim->tallies[event->user]);
}

static void record(SlSim *sim, int64_t slot, const SlSlotPlan *plan, uint32_t index, const SlUeOutcome *outcome) {
  const SlGrant *grant = &plan->grants[index];
  SlTally *tally = &sim->tallies[grant->user];
  const int64_t slot_ns = sim->events.slot_ns;
  uint32_t bits = 0;
  if (outcome->ack.positive)
    bits =
        sl_traffic_deliver(&sim->traffic[grant->user], grant, outcome->reception.intact, (slot + 1) * slot_ns, tally);
  sl_record_transmission(tally, grant, plan->mu_mimo ? plan->count : 1, outcome, bits);

  const int64_t measured_slot = slot - sim->settings->warmup_slots;
  if (measured_slot < 0 || !sim->observer || !sim->observer->transmission)
    return;
  SlTransmission row = {.drop = sim->links[grant->user].key.drop,
                        .slot = (uint32_t)measured_slot,
                        .time_ms = (double)(measured_slot * slot_ns) / 1e6,
                        .delivered_bits = bits,
                        .olla_offset_db = sl_gnb_offset_db(sim->gnb, grant),
                        .csi_age_slots = (uint32_t)(slot - plan->precodings[index].csi_slot)};
  sl_record_row(&row, grant, plan->precodings[index].feedback, outcome);
  sim->observer->transmission(sim->observer->context, &row);
}

static void carry_out(SlSim *sim, int64_t slot, const SlSlotPlan *plan) {
  for (uint32_t i = 0; i < plan->count; i++) {
    const SlRadioLink *link = &sim->links[plan->grants[i].user];
    if (sl_radio_link_is_bit_true(link))
      sl_gnb_modulate(sim->gnb, &plan->grants[i], sl_random_stream(link->key, SL_RANDOM_PAYLOAD, slot),
                      sl_air_signal(sim->air, i));
  }
  for (uint32_t i = 0; i < plan->count; i++) {
    const SlRadioLink *link = &sim->links[plan->grants[i].user];
    const SlDownlink downlink = sl_air_propagate(sim->air, plan, i, link, slot);
    const SlUeOutcome outcome = sl_ue_receive(sim->receiver, &sim->receivers[plan->grants[i].user], &downlink);
    record(sim, slot, plan, i, &outcome);
    sl_timing_send_ack(&sim->events, sim->settings, slot, outcome.ack);
  }
}

/* Every cell decides before any sends, since each is the others' interference. */
static void on_slot(SlSim *sim, const SlEvent *event) {
  const int64_t slot = sl_events_slot(&sim->events, event);
  sl_events_add_at_slot(&sim->events, slot + 1, (SlEvent){.kind = SL_EVENT_SLOT});
  if (sl_tdd_next(sim->settings->carrier.tdd_pattern, SL_DOWNLINK, slot) != slot)
    return;
  const uint32_t cells = sl_cell_count(sim->settings);
  const SlSlotPlan *plans[SL_MAX_CELLS];
  for (uint32_t cell = 0; cell < cells; cell++) {
    plans[cell] = sl_gnb_plan_slot(sim->gnb, cell, slot);
    sl_interference_emit(sim->interference, cell, plans[cell], sim->links);
  }
  for (uint32_t cell = 0; cell < cells; cell++)
    carry_out(sim, slot, plans[cell]);
}

static void on_warm(SlSim *sim, const SlEvent *event G_GNUC_UNUSED) {
  for (uint32_t i = 0; i < sim->settings->user_count; i++)
    sim->tallies[i] = (SlTally){.count[SL_COUNT_OFFERED_BITS] = sl_traffic_held_bits(&sim->traffic[i]),
                                .count[SL_COUNT_OLLA_DRIFT_DB] = -sl_gnb_total_offset_db(sim->gnb, i)};
}

static void on_end(SlSim *sim, const SlEvent *event G_GNUC_UNUSED) {
  for (uint32_t i = 0; i < sim->settings->user_count; i++) {
    sim->tallies[i].count[SL_COUNT_QUEUED_BITS] = sl_traffic_held_bits(&sim->traffic[i]);
    sim->tallies[i].count[SL_COUNT_OLLA_DRIFT_DB] += sl_gnb_total_offset_db(sim->gnb, i);
    if (sl_is_network(sim->settings))
      sl_record_placement(&sim->tallies[i], &sim->links[i]);
  }
}

static void (*const handlers[])(SlSim *sim, const SlEvent *event) = {
    [SL_EVENT_END] = on_end,       [SL_EVENT_WARM] = on_warm,
    [SL_EVENT_PACKET] = on_packet, [SL_EVENT_ACK] = on_ack,
    [SL_EVENT_SRS] = on_srs,       [SL_EVENT_SOUNDING] = on_sounding,
    [SL_EVENT_CSI_RS] = on_csi_rs, [SL_EVENT_CSI_REPORT] = on_csi_report,
    [SL_EVENT_SLOT] = on_slot,
};

static void start_drop(SlSim *sim, uint32_t drop) {
  const SlSettings *settings = sim->settings;
  const int64_t end_slot = (int64_t)sl_drop_slots(settings);
  sl_events_start(&sim->events, llround(1e9 * sl_carrier_slot_s(&settings->carrier)));
  sl_interference_restart(sim->interference);
  sl_reference_signals_restart(sim->reference_signals);
  sl_gnb_restart(sim->gnb);
  sl_ue_receiver_restart(sim->receiver);
  for (uint32_t i = 0; i < settings->user_count; i++) {
    SlRadioLink *link = &sim->links[i];
    sim->tallies[i] = (SlTally){0};
    sim->reported[i] = false;
    sl_radio_link_draw(link, drop);
    sl_gnb_attach(sim->gnb, link->key, link->cell);
    sl_timing_start(&sim->events, settings, link->key);
    sl_traffic_start(&sim->traffic[i], link->key, sl_carrier_time_s(&settings->carrier, end_slot, 0), &sim->events);
  }
  sl_events_add_at_slot(&sim->events, 0, (SlEvent){.kind = SL_EVENT_SLOT});
  sl_events_add_at_slot(&sim->events, settings->warmup_slots, (SlEvent){.kind = SL_EVENT_WARM});
  sl_events_add_at_slot(&sim->events, end_slot, (SlEvent){.kind = SL_EVENT_END});
}

bool sl_sim_run_drop(SlSim *sim, uint32_t drop, const SlObserver *observer, SlTally *tallies) {
  sim->observer = observer;
  sim->tallies = tallies;
  start_drop(sim, drop);
  for (;;) {
    const SlEvent event = sl_events_next(&sim->events);
    handlers[event.kind](sim, &event);
    if (event.kind == SL_EVENT_END)
      return true;
    if (event.kind == SL_EVENT_SLOT && observer && observer->slot && !observer->slot(observer->context))
      return false;
  }
}
