/* Making and freeing what lasts from drop to drop. */
#include "sim/world.h"

#include "sim/knowledge.h"

static SlPropagation *find_propagation(SlSim *sim, const SlUserSettings *user) {
  for (guint i = 0; i < sim->propagations->len; i++)
    if (sl_propagation_suits(g_ptr_array_index(sim->propagations, i), user))
      return g_ptr_array_index(sim->propagations, i);
  SlPropagation *propagation = sl_propagation_new(sim->settings, user);
  g_ptr_array_add(sim->propagations, propagation);
  return propagation;
}

/* Of the rows that fit the whole carrier, lest one that does not should push another off the ladder. */
static const SlMcsThresholds *find_ladder(SlSim *sim, const SlUser *user) {
  const SlUserSettings *settings = user->settings;
  const SlUserSettings *previous = user > sim->users ? user[-1].settings : NULL;
  if (previous && previous->mcs.table == settings->mcs.table && previous->mcs.index == settings->mcs.index &&
      previous->link.layers == settings->link.layers && previous->link.mapping == settings->link.mapping)
    return user[-1].ladder;
  uint32_t count = 0;
  const SlMcs *rows = sl_allowed_rows(&settings->mcs, &count);
  SlMcsTable fitting = {0};
  SlFormatKey key = sl_format_key(sim->settings, settings, sim->settings->carrier.prbs, sl_least_layers(settings));
  for (uint32_t row = 0; row < count; row++) {
    key.mcs = rows[row];
    if (sl_format_fits(&key, NULL))
      fitting.rows[fitting.count++] = rows[row];
  }
  SlMcsThresholds *ladder = sl_mcs_thresholds_new(fitting.rows, fitting.count);
  g_ptr_array_add(sim->ladders, ladder);
  return ladder;
}

static void make_user(SlSim *sim, uint32_t index) {
  SlUser *user = &sim->users[index];
  user->settings = &sim->settings->users[index];
  user->key = (SlRandomKey){.seed = sim->settings->seed, .user = index};
  user->propagation = find_propagation(sim, user->settings);
  user->ladder = find_ladder(sim, user);
  user->fading = sl_fading_new(user->propagation->channel);
  user->neighbours.near_count = MIN(sim->settings->network.interferers, sl_cell_count(sim->settings) - 1);
  for (uint32_t i = 0; i < user->neighbours.near_count; i++)
    user->neighbours.near[i].fading = sl_fading_new(user->propagation->channel);
  sl_knowledge_init(sim, user);
}

static void free_block(gpointer block) {
  if (block) {
    sl_transport_block_clear(&((SlBlockEnds *)block)->sent);
    sl_soft_buffer_clear(&((SlBlockEnds *)block)->received);
  }
  g_free(block);
}

static void clear_user(SlUser *user) {
  sl_fading_free(user->fading);
  for (uint32_t i = 0; i < user->neighbours.near_count; i++)
    sl_fading_free(user->neighbours.near[i].fading);
  sl_knowledge_clear(&user->knowledge);
  sl_queue_clear(&user->queue);
  for (uint32_t process = 0; process < SL_MAX_HARQ_PROCESSES; process++)
    free_block(user->flights[process].block);
}

static void make_cell(const SlSettings *settings, SlCell *cell) {
  const double slot_ms = 1e3 * sl_carrier_slot_s(&settings->carrier);
  cell->users = g_ptr_array_new();
  cell->scheduler = (SlScheduler){.settings = &settings->scheduler,
                                  .rbgs = sl_group_count(settings),
                                  .tx_antennas = settings->tx_antennas,
                                  .forgetting = fmin(slot_ms / settings->scheduler.window_ms, 1)};
  cell->load = g_new(float, settings->carrier.prbs *sl_coarse_tones_per_prb(settings->carrier.prbs));
}

static void clear_cell(SlCell *cell) {
  g_ptr_array_unref(cell->users);
  for (uint32_t i = 0; i < SL_MAX_SHARING_USERS; i++) {
    sl_matrices_clear(&cell->assignments[i].basis);
    sl_beams_clear(&cell->assignments[i].beams_in_basis);
    sl_matrices_clear(&cell->assignments[i].precoders);
  }
  sl_matrices_clear(&cell->emission);
  g_free(cell->load);
}

static void clear_scratch(SlScratch *scratch) {
  SlMatrices *matrices[] = {
      &scratch->response,   &scratch->gathered,     &scratch->product,       &scratch->covariance,
      &scratch->capacities, &scratch->prediction.h, &scratch->prediction.g,  &scratch->prediction.whitening,
      &scratch->air.h,      &scratch->air.raw,      &scratch->air.front_end, &scratch->prediction.trial.precoders};
  for (size_t i = 0; i < G_N_ELEMENTS(matrices); i++)
    sl_matrices_clear(matrices[i]);
  SlSlotMatrices *slots[] = {&scratch->air.whitening, &scratch->air.whitened, &scratch->air.at_pilots,
                             &scratch->air.estimate};
  for (size_t i = 0; i < G_N_ELEMENTS(slots); i++)
    sl_slot_matrices_clear(slots[i]);
  SlBuffer *buffers[] = {&scratch->noise, &scratch->precoding.scratch, &scratch->air.windows, &scratch->air.error};
  for (size_t i = 0; i < G_N_ELEMENTS(buffers); i++)
    sl_buffer_clear(buffers[i]);
  for (size_t i = 0; i < SL_MAX_SHARING_USERS; i++) {
    sl_matrices_clear(&scratch->precoding.others[i]);
    sl_slot_matrices_clear(&scratch->air.g[i]);
    sl_signal_clear(&scratch->air.signals[i]);
  }
  sl_band_clear(&scratch->prediction.band);
  sl_band_clear(&scratch->air.band);
  sl_grid_clear(&scratch->air.y);
  sl_grid_clear(&scratch->air.whitened_y);
}

float *sl_unit_noise(SlScratch *scratch, uint32_t count) {
  float *levels = sl_buffer_reserve(&scratch->noise, count * sizeof *levels);
  for (uint32_t i = 0; i < count; i++)
    levels[i] = 1;
  return levels;
}

SlSim *sl_sim_new(const SlSettings *settings) {
  SlSim *sim = g_new0(SlSim, 1);
  sim->settings = settings;
  sim->slot_ns = llround(1e9 * sl_carrier_slot_s(&settings->carrier));
  sim->propagations = g_ptr_array_new_with_free_func((GDestroyNotify)sl_propagation_free);
  sim->ladders = g_ptr_array_new_with_free_func(g_free);
  sim->spare_blocks = g_ptr_array_new_with_free_func(free_block);
  sim->formats = sl_format_cache_new();
  sim->modem = sl_modem_new();
  sim->abstract_link = sl_abstract_link_new();
  sim->candidates = g_new(SlCandidate, settings->user_count);
  sim->users = g_new0(SlUser, settings->user_count);
  for (uint32_t i = 0; i < settings->user_count; i++)
    make_user(sim, i);
  sim->cells = g_new0(SlCell, sl_cell_count(settings));
  for (uint32_t i = 0; i < sl_cell_count(settings); i++)
    make_cell(settings, &sim->cells[i]);
  return sim;
}

void sl_sim_free(SlSim *sim) {
  if (!sim)
    return;
  for (uint32_t i = 0; i < sim->settings->user_count; i++)
    clear_user(&sim->users[i]);
  for (uint32_t i = 0; i < sl_cell_count(sim->settings); i++)
    clear_cell(&sim->cells[i]);
  clear_scratch(&sim->scratch);
  sl_events_clear(&sim->events);
  g_ptr_array_unref(sim->propagations);
  g_ptr_array_unref(sim->ladders);
  g_ptr_array_unref(sim->spare_blocks);
  sl_format_cache_free(sim->formats);
  sl_modem_free(sim->modem);
  sl_abstract_link_free(sim->abstract_link);
  g_free(sim->candidates);
  g_free(sim->users);
  g_free(sim->cells);
  g_free(sim);
}

double sl_user_snr(const SlSim *sim, const SlUser *user, int64_t slot) {
  if (sl_is_network(sim->settings))
    return user->spot.snr;
  const SlSnrTimetable *timetable = &user->settings->snr_timetable;
  double snr_db = user->settings->snr_db;
  for (uint32_t i = 0; i < timetable->count && timetable->steps[i].slot <= slot - sim->settings->warmup_slots; i++)
    snr_db = timetable->steps[i].snr_db;
  return sl_from_db(snr_db);
}
