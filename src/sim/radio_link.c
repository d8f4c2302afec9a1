#include "sim/radio_link.h"

#include "channel/recording.h"
#include "sim/derived.h"

static const double thermal_noise_dbm_per_hz = -174;

void sl_radio_link_init(SlRadioLink *link, const SlSettings *settings, uint32_t user,
                        const SlPropagation *propagation) {
  *link = (SlRadioLink){.settings = settings,
                        .user = &settings->users[user],
                        .propagation = propagation,
                        .key = {.seed = settings->seed, .user = user},
                        .fading = sl_fading_new(propagation->channel),
                        .snr = sl_from_db(settings->users[user].snr_db),
                        .neighbours.near_count = sl_near_cell_count(settings)};
  for (uint32_t i = 0; i < link->neighbours.near_count; i++)
    link->neighbours.near[i].fading = sl_fading_new(propagation->channel);
}

void sl_radio_link_clear(SlRadioLink *link) {
  sl_fading_free(link->fading);
  for (uint32_t i = 0; i < link->neighbours.near_count; i++)
    sl_fading_free(link->neighbours.near[i].fading);
}

/* Drops follow one another through a recording, and users are spread over it. */
static void seek_in_recording(SlRadioLink *link) {
  const SlSettings *settings = link->settings;
  const uint64_t length = sl_recording_slots(link->user->channel.model->recording);
  const uint64_t drop_start = link->key.drop * (sl_drop_slots(settings) % length);
  sl_fading_seek(link->fading, (int64_t)((drop_start + link->key.user * length / settings->user_count) % length));
}

static void find_near_cells(SlRadioLink *link, uint32_t cells) {
  SlNeighbours *neighbours = &link->neighbours;
  for (uint32_t i = 0; i < neighbours->near_count; i++) {
    uint32_t strongest = 0;
    for (uint32_t cell = 1; cell < cells; cell++)
      if (neighbours->far_power[cell] > neighbours->far_power[strongest])
        strongest = cell;
    neighbours->near[i].cell = strongest;
    neighbours->near[i].power = (double)neighbours->far_power[strongest];
    neighbours->far_power[strongest] = 0;
    /* Streams are told apart by their cell, so that the number of near cells leaves each one's fading as it was. */
    sl_fading_draw(neighbours->near[i].fading, sl_random_stream(link->key, SL_RANDOM_FADING, 1 + (int64_t)strongest));
  }
}

static void place_in_network(SlRadioLink *link) {
  const SlSettings *settings = link->settings;
  const SlNetworkSettings *network = &settings->network;
  SlPlacement placement;
  sl_placement_draw(&network->deployment, sl_random_stream(link->key, SL_RANDOM_PLACEMENT, 0), &placement);
  const SlChannelShape shape = sl_channel_shape(settings, link->user);
  const double noise_dbm =
      thermal_noise_dbm_per_hz + sl_to_db(shape.subcarriers * shape.subcarrier_spacing_hz) + network->noise_figure_db;

  link->cell = placement.cell;
  double interference = 0;
  for (uint32_t cell = 0; cell < sl_cell_count(settings); cell++) {
    const double power = sl_from_db(network->tx_power_dbm - placement.coupling_loss_db[cell] - noise_dbm);
    link->neighbours.far_power[cell] = cell == link->cell ? 0 : (float)power;
    interference += (double)link->neighbours.far_power[cell];
    if (cell == link->cell)
      link->snr = power;
  }
  find_near_cells(link, sl_cell_count(settings));

  link->position = placement.position;
  link->coupling_loss_db = placement.coupling_loss_db[link->cell];
  link->geometry_db = sl_to_db(link->snr / (1 + interference));
}

void sl_radio_link_draw(SlRadioLink *link, uint32_t drop) {
  link->key.drop = drop;
  sl_fading_draw(link->fading, sl_random_stream(link->key, SL_RANDOM_FADING, 0));
  if (link->user->channel.model->kind == SL_CHANNEL_RECORDED)
    seek_in_recording(link);
  if (sl_is_network(link->settings))
    place_in_network(link);
}

double sl_radio_link_snr(const SlRadioLink *link, int64_t slot) {
  const SlSnrTimetable *timetable = &link->user->snr_timetable;
  uint32_t passed = 0;
  while (passed < timetable->count && timetable->steps[passed].slot <= slot - link->settings->warmup_slots)
    passed++;
  return passed == 0 || sl_is_network(link->settings) ? link->snr : sl_from_db(timetable->steps[passed - 1].snr_db);
}
