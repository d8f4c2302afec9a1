/* The event loop of a drop. */
#include "channel/recording.h"
#include "sim/interference.h"
#include "sim/knowledge.h"
#include "sim/slot.h"
#include "sim/traffic.h"

/* Drops follow one another through a recording, and users are spread over it. */
static void draw_channel(const SlSim *sim, SlUser *user) {
  const SlSettings *settings = sim->settings;
  const SlChannelModel *model = user->settings->channel.model;
  sl_fading_draw(user->fading, sl_random_stream(user->key, SL_RANDOM_FADING, 0));
  if (model->kind != SL_CHANNEL_RECORDED)
    return;
  const uint64_t length = sl_recording_slots(model->recording);
  const uint64_t drop_start = sim->drop * (((uint64_t)settings->warmup_slots + settings->slots) % length);
  sl_fading_seek(user->fading, (int64_t)((drop_start + user->key.user * length / settings->user_count) % length));
}

static void start_user(SlSim *sim, SlUser *user, SlTally *tally) {
  user->key.drop = sim->drop;
  user->tally = tally;
  *tally = (SlTally){0};
  user->harq = (SlHarq){0};
  user->service = (SlService){0};
  for (uint32_t process = 0; process < SL_MAX_HARQ_PROCESSES; process++)
    if (user->flights[process].block)
      g_ptr_array_add(sim->spare_blocks, g_steal_pointer(&user->flights[process].block));
  draw_channel(sim, user);
  if (sl_is_network(sim->settings))
    sl_place_user(sim, user);
  g_ptr_array_add(sim->cells[user->cell].users, user);
  sl_knowledge_start(sim, user);
  sl_traffic_start(sim, user);
}

static void start_drop(SlSim *sim, SlTally *tallies) {
  const SlSettings *settings = sim->settings;
  sl_events_start(&sim->events);
  for (uint32_t i = 0; i < sl_cell_count(settings); i++) {
    g_ptr_array_set_size(sim->cells[i].users, 0);
    sim->cells[i].scheduler.round = 0;
    sim->cells[i].active = false;
  }
  for (uint32_t i = 0; i < settings->user_count; i++)
    start_user(sim, &sim->users[i], &tallies[i]);
  sl_sim_add_event(sim, 0, (SlEvent){.kind = SL_EVENT_SLOT});
  sl_sim_add_event(sim, settings->warmup_slots, (SlEvent){.kind = SL_EVENT_WARM});
  sl_sim_add_event(sim, (int64_t)settings->warmup_slots + settings->slots, (SlEvent){.kind = SL_EVENT_END});
}

static void on_warm(SlSim *sim, const SlEvent *event G_GNUC_UNUSED) {
  for (SlUser *user = sim->users; user < sim->users + sim->settings->user_count; user++) {
    *user->tally = (SlTally){0};
    user->tally->count[SL_COUNT_OFFERED_BITS] = sl_traffic_held_bits(user);
  }
}

static void on_end(SlSim *sim, const SlEvent *event G_GNUC_UNUSED) {
  for (SlUser *user = sim->users; user < sim->users + sim->settings->user_count; user++) {
    double *count = user->tally->count;
    count[SL_COUNT_QUEUED_BITS] = sl_traffic_held_bits(user);
    if (!sl_is_network(sim->settings))
      continue;
    count[SL_COUNT_CELL] = user->cell;
    count[SL_COUNT_X_M] = user->spot.position.x_m;
    count[SL_COUNT_Y_M] = user->spot.position.y_m;
    count[SL_COUNT_COUPLING_LOSS_DB] = user->spot.coupling_loss_db;
    count[SL_COUNT_GEOMETRY_DB] = user->spot.geometry_db;
  }
}

static void (*const handlers[])(SlSim *sim, const SlEvent *event) = {
    [SL_EVENT_END] = on_end,
    [SL_EVENT_WARM] = on_warm,
    [SL_EVENT_PACKET] = sl_on_packet,
    [SL_EVENT_FEEDBACK] = sl_on_feedback,
    [SL_EVENT_SOUNDING] = sl_on_sounding,
    [SL_EVENT_SOUNDING_ARRIVAL] = sl_on_sounding_arrival,
    [SL_EVENT_MEASUREMENT] = sl_on_measurement,
    [SL_EVENT_REPORT_ARRIVAL] = sl_on_report_arrival,
    [SL_EVENT_SLOT] = sl_on_slot,
};

bool sl_sim_run_drop(SlSim *sim, uint32_t drop, const SlObserver *observer, SlTally *tallies) {
  sim->drop = drop;
  sim->observer = observer;
  start_drop(sim, tallies);
  for (;;) {
    const SlEvent event = sl_events_next(&sim->events);
    sim->slot = event.time_ns / sim->slot_ns;
    handlers[event.kind](sim, &event);
    if (event.kind == SL_EVENT_END)
      return true;
    if (event.kind == SL_EVENT_SLOT && observer && observer->slot && !observer->slot(observer->context))
      return false;
  }
}
