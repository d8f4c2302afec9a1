#include "sim/knowledge.h"

#include "algebra/products.h"
#include "mac/tdd.h"
#include "sim/interference.h"

static size_t prediction_count(const SlSim *sim, const SlUser *user) {
  return (size_t)sl_most_layers(sim->settings, user->settings) * user->ladder->count;
}

void sl_knowledge_init(const SlSim *sim, SlUser *user) {
  const SlSettings *settings = sim->settings;
  SlKnowledge *knowledge = &user->knowledge;
  const size_t longest_wait = settings->cqi.delay_slots + 2 * strlen(settings->carrier.tdd_pattern);
  knowledge->report_room = longest_wait / settings->cqi.period_slots + 3;
  knowledge->reports = g_new0(SlReport, knowledge->report_room);
  knowledge->sinr_db = g_new(float, prediction_count(sim, user));
  knowledge->group_shares = g_new(float, sl_group_count(settings));
  knowledge->group_bits = g_new(float, sl_group_count(settings));
}

void sl_knowledge_clear(SlKnowledge *knowledge) {
  for (size_t i = 0; i < G_N_ELEMENTS(knowledge->soundings); i++) {
    sl_matrices_clear(&knowledge->soundings[i].h);
    sl_beams_clear(&knowledge->soundings[i].beams);
  }
  for (size_t i = 0; i < knowledge->report_room; i++)
    sl_matrices_clear(&knowledge->reports[i].whitening);
  sl_matrices_clear(&knowledge->reported);
  g_free(knowledge->reports);
  g_free(knowledge->sinr_db);
  g_free(knowledge->group_shares);
  g_free(knowledge->group_bits);
}

/* A sounding is sent in an uplink slot; a report is measured in a downlink slot, and then waits for an uplink one. */
typedef struct {
  SlEventKind kind;
  SlDirection direction;
  const SlCadence *cadence;
  const char *pattern;
} Series;

static Series soundings(const SlSettings *settings) {
  return (Series){SL_EVENT_SOUNDING, SL_UPLINK, &settings->srs, settings->carrier.tdd_pattern};
}

static Series measurements(const SlSettings *settings) {
  return (Series){SL_EVENT_MEASUREMENT, SL_DOWNLINK, &settings->cqi, settings->carrier.tdd_pattern};
}

static int64_t arrival_slot(const Series *series, int64_t due) {
  const int64_t taken = sl_tdd_next(series->pattern, series->direction, due);
  return sl_tdd_next(series->pattern, SL_UPLINK, taken) + series->cadence->delay_slots;
}

/* Returns the slot in which it will be taken. */
static int64_t plan(SlSim *sim, const Series *series, uint32_t user, int64_t due) {
  const int64_t slot = sl_tdd_next(series->pattern, series->direction, due);
  sl_sim_add_event(sim, slot, (SlEvent){.kind = series->kind, .user = user, .slot = due});
  return slot;
}

/* Users are spread over the period. So are drops, by the golden ratio, or short ones would see only fresh soundings. */
static int64_t plan_first(SlSim *sim, const Series *series, uint32_t user, int64_t deadline) {
  const double phase = fmod((double)user / sim->settings->user_count + 0.6180339887498949 * sim->drop, 1);
  int64_t due = -(int64_t)(phase * series->cadence->period_slots + 1e-9) - series->cadence->delay_slots;
  while (arrival_slot(series, due) > deadline)
    due -= series->cadence->period_slots;
  return plan(sim, series, user, due);
}

/* The first that is due after that slot, so those that fell due while this one waited are dropped. */
static void plan_next(SlSim *sim, const Series *series, const SlEvent *event, int64_t after) {
  const int64_t period = series->cadence->period_slots;
  plan(sim, series, event->user, event->slot + ((after - event->slot) / period + 1) * period);
}

void sl_knowledge_start(SlSim *sim, SlUser *user) {
  SlKnowledge *knowledge = &user->knowledge;
  knowledge->soundings[0].known = knowledge->soundings[1].known = false;
  knowledge->measured = knowledge->arrived = 0;
  knowledge->offset_db = knowledge->mean_offset_db = 0;
  for (uint32_t rank = 0; rank < SL_MAX_LAYERS; rank++)
    knowledge->rung[rank] = user->ladder->count / 2;
  const Series reports = measurements(sim->settings);
  const Series srs = soundings(sim->settings);
  plan_first(sim, &srs, user->key.user, plan_first(sim, &reports, user->key.user, 0));
}

void sl_on_sounding(SlSim *sim, const SlEvent *event) {
  const Series series = soundings(sim->settings);
  sl_sim_add_event(sim, arrival_slot(&series, sim->slot),
                   (SlEvent){.kind = SL_EVENT_SOUNDING_ARRIVAL, .user = event->user, .slot = sim->slot});
  /* Rare reports put the first far back, and nobody would use the soundings from then until nearly slot 0. */
  const SlSettings *settings = sim->settings;
  const int64_t first_of_use = -((int64_t)settings->srs.period_slots + settings->srs.delay_slots +
                                 settings->cqi.delay_slots + 4 * SL_MAX_TDD_SLOTS);
  plan_next(sim, &series, event,
            sim->users[event->user].knowledge.measured > 0 ? MAX(sim->slot, first_of_use) : sim->slot);
}

void sl_on_sounding_arrival(SlSim *sim, const SlEvent *event) {
  sim->users[event->user].knowledge.sounding_slot = event->slot;
}

void sl_on_measurement(SlSim *sim, const SlEvent *event) {
  SlUser *user = &sim->users[event->user];
  SlKnowledge *knowledge = &user->knowledge;
  SlReport *report = &knowledge->reports[knowledge->measured++ % knowledge->report_room];
  report->slot = sim->slot;
  report->sounding_slot = knowledge->sounding_slot;
  report->noise = sl_whiten_neighbours(sim, user, &user->propagation->coarse, sl_sim_time_s(sim, sim->slot, 0.5),
                                       &report->whitening);
  const Series series = measurements(sim->settings);
  sl_sim_add_event(sim, arrival_slot(&series, sim->slot),
                   (SlEvent){.kind = SL_EVENT_REPORT_ARRIVAL, .user = event->user});
  plan_next(sim, &series, event, sim->slot);
}

void sl_on_report_arrival(SlSim *sim, const SlEvent *event) {
  SlUser *user = &sim->users[event->user];
  user->knowledge.arrived++;
  user->knowledge.report_read = false;
  for (size_t i = 0, count = prediction_count(sim, user); i < count; i++)
    user->knowledge.sinr_db[i] = NAN;
}

static void sound(SlSim *sim, SlUser *user, int64_t slot, SlMatrices *h) {
  const SlPropagation *propagation = user->propagation;
  const uint32_t rx = user->settings->rx_antennas;
  const uint32_t count = propagation->precoders;
  const float scale = 1 / sqrtf((float)propagation->samples);
  const float noise = (float)sl_from_db(-sim->settings->srs_snr_db);
  SlRandom random = sl_random_stream(user->key, SL_RANDOM_SRS_NOISE, slot);
  SlMatrices *sample = propagation->samples == 1 ? h : &sim->scratch.response;
  sl_matrices_shape(h, propagation->samples * rx, sim->settings->tx_antennas, count);
  for (uint32_t i = 0; i < propagation->samples; i++) {
    sl_fading_response(user->fading, sl_sim_time_s(sim, slot, 0.5), propagation->sounded, i * count, count, sample);
    for (uint32_t entry = 0; entry < rx * h->cols; entry++) {
      float *re = sl_matrices_re(sample, entry / h->cols, entry % h->cols);
      if (noise > 0)
        sl_random_add_noise(&random, noise, re, re + sample->stride, count);
      float *stacked = sl_matrices_re(h, i * rx + entry / h->cols, entry % h->cols);
      for (size_t j = 0; j < 2 * h->stride && sample != h; j++)
        stacked[j] = scale * re[j];
    }
  }
}

static SlSounding *find_sounding(SlSim *sim, SlUser *user, int64_t slot) {
  SlSounding *pair = user->knowledge.soundings;
  for (size_t i = 0; i < 2; i++)
    if (pair[i].known && pair[i].slot == slot)
      return &pair[i];
  /* Both of the slots that are asked for only rise, so the older is the one to go. */
  SlSounding *sounding = &pair[pair[0].known && (!pair[1].known || pair[1].slot < pair[0].slot)];
  sounding->slot = slot;
  sounding->known = true;
  sounding->decomposed = false;
  sound(sim, user, slot, &sounding->h);
  return sounding;
}

const SlMatrices *sl_sounded_channel(SlSim *sim, SlUser *user, int64_t slot) {
  return &find_sounding(sim, user, slot)->h;
}

const SlBeams *sl_sounded_beams(SlSim *sim, SlUser *user, int64_t slot) {
  SlSounding *sounding = find_sounding(sim, user, slot);
  if (!sounding->decomposed)
    sl_beams_find(&sounding->h, sl_most_layers(sim->settings, user->settings), &sim->scratch.precoding.scratch,
                  &sounding->beams);
  sounding->decomposed = true;
  return &sounding->beams;
}

const SlMatrices *sl_reported_channel(SlSim *sim, SlUser *user) {
  SlKnowledge *knowledge = &user->knowledge;
  if (knowledge->report_read)
    return &knowledge->reported;
  const SlReport *report = sl_latest_report(knowledge);
  const bool interfered = report->noise > 1;
  SlMatrices *h = interfered ? &sim->scratch.response : &knowledge->reported;
  sl_band_response(&user->propagation->coarse, user->fading, sl_sim_time_s(sim, report->slot, 0.5), NULL, h);
  if (interfered)
    sl_matrices_multiply(&report->whitening, h, 1, &knowledge->reported);
  knowledge->report_read = true;
  return &knowledge->reported;
}
