#include "sim/interference.h"

#include <string.h>

#include "algebra/products.h"
#include "algebra/whitening.h"

static const double thermal_noise_dbm_per_hz = -174;

/* Links are told apart by their cell, so that the number of near cells leaves each one's fading as it was. */
static SlRandom fading_stream(const SlUser *user, uint32_t cell) {
  return sl_random_stream(user->key, SL_RANDOM_FADING, 1 + (int64_t)cell);
}

static void find_near_cells(SlUser *user, uint32_t cells) {
  SlNeighbours *neighbours = &user->neighbours;
  for (uint32_t i = 0; i < neighbours->near_count; i++) {
    uint32_t strongest = 0;
    for (uint32_t cell = 1; cell < cells; cell++)
      if (neighbours->far_power[cell] > neighbours->far_power[strongest])
        strongest = cell;
    neighbours->near[i].cell = strongest;
    neighbours->near[i].power = (double)neighbours->far_power[strongest];
    neighbours->far_power[strongest] = 0;
    sl_fading_draw(neighbours->near[i].fading, fading_stream(user, strongest));
  }
}

void sl_place_user(SlSim *sim, SlUser *user) {
  const SlSettings *settings = sim->settings;
  const SlNetworkSettings *network = &settings->network;
  SlPlacement placement;
  sl_placement_draw(&network->deployment, sl_random_stream(user->key, SL_RANDOM_PLACEMENT, 0), &placement);
  const SlChannelShape shape = sl_channel_shape(settings, user->settings);
  const double noise_dbm =
      thermal_noise_dbm_per_hz + sl_to_db(shape.subcarriers * shape.subcarrier_spacing_hz) + network->noise_figure_db;

  user->cell = placement.cell;
  double interference = 0;
  for (uint32_t cell = 0; cell < sl_cell_count(settings); cell++) {
    const double power = sl_from_db(network->tx_power_dbm - placement.coupling_loss_db[cell] - noise_dbm);
    user->neighbours.far_power[cell] = cell == user->cell ? 0 : (float)power;
    interference += (double)user->neighbours.far_power[cell];
    if (cell == user->cell)
      user->spot.snr = power;
  }
  find_near_cells(user, sl_cell_count(settings));

  user->spot.position = placement.position;
  user->spot.coupling_loss_db = placement.coupling_loss_db[user->cell];
  user->spot.geometry_db = sl_to_db(user->spot.snr / (1 + interference));
}

static void emit(const SlSim *sim, const SlAssignment *assignment, uint32_t first_column, SlCell *cell) {
  const SlBand *band = &assignment->user->propagation->coarse;
  const float amplitude = (float)sl_assignment_amplitude(assignment);
  const SlMatrices *f = &assignment->precoders;
  for (uint32_t tone = 0; tone < band->count; tone++) {
    const uint32_t prb = band->map[SL_BAND_SUBCARRIER][tone] / SL_PRB_SUBCARRIERS;
    if (!sl_rbg_set_has(&assignment->groups, sl_group_of_prb(sim->settings, prb)))
      continue;
    const uint32_t precoder = band->map[SL_BAND_PRECODER][tone];
    cell->load[tone] += (float)assignment->share;
    for (uint32_t row = 0; row < f->rows; row++) {
      for (uint32_t col = 0; col < f->cols; col++) {
        sl_matrices_re(&cell->emission, row, first_column + col)[tone] =
            amplitude * sl_matrices_re(f, row, col)[precoder];
        sl_matrices_im(&cell->emission, row, first_column + col)[tone] =
            amplitude * sl_matrices_im(f, row, col)[precoder];
      }
    }
  }
}

void sl_cell_emit(const SlSim *sim, SlCell *cell) {
  cell->active = cell->assignment_count > 0;
  if (!cell->active)
    return;
  uint32_t columns = 0;
  for (uint32_t i = 0; i < cell->assignment_count; i++)
    columns = cell->spatial ? columns + cell->assignments[i].layers : MAX(columns, cell->assignments[i].layers);
  SlMatrices *emission = &cell->emission;
  sl_matrices_shape(emission, sim->settings->tx_antennas, columns,
                    cell->assignments[0].user->propagation->coarse.count);
  memset(emission->buffer.data, 0, 2 * sizeof(float) * emission->rows * columns * emission->stride);
  memset(cell->load, 0, sizeof(float) * emission->count);
  for (uint32_t i = 0, column = 0; i < cell->assignment_count; i++) {
    emit(sim, &cell->assignments[i], column, cell);
    column += cell->spatial ? cell->assignments[i].layers : 0;
  }
}

/* Adds a cell's mean interference to the levels, if they are given, and returns its mean over the band. */
static double add_level(const SlCell *cell, float power, const SlBand *band, float *levels) {
  if (!cell->active || power == 0)
    return 0;
  const uint32_t *coarse = band->map[SL_BAND_COARSE];
  float load = 0;
  for (uint32_t i = 0; i < band->count; i++) {
    load += cell->load[coarse[i]];
    if (levels)
      levels[i] += power * cell->load[coarse[i]];
  }
  return (double)(power * load) / band->count;
}

double sl_whiten_neighbours(SlSim *sim, const SlUser *user, const SlBand *band, double time_s, SlMatrices *whitening) {
  if (!sl_is_network(sim->settings))
    return 1;
  const SlNeighbours *neighbours = &user->neighbours;
  SlScratch *scratch = &sim->scratch;
  float *levels = sl_unit_noise(scratch, band->count);
  double mean = 1;
  for (uint32_t cell = 0; cell < sl_cell_count(sim->settings); cell++)
    mean += add_level(&sim->cells[cell], neighbours->far_power[cell], band, levels);
  sl_covariance_start(&scratch->covariance, user->settings->rx_antennas, band->count, levels);
  for (uint32_t i = 0; i < neighbours->near_count; i++) {
    const SlCell *cell = &sim->cells[neighbours->near[i].cell];
    if (!cell->active)
      continue;
    mean += add_level(cell, (float)neighbours->near[i].power, band, NULL);
    sl_band_response(band, neighbours->near[i].fading, time_s, &scratch->gathered, &scratch->response);
    sl_matrices_gather(&cell->emission, band->map[SL_BAND_COARSE], band->count, &scratch->gathered);
    sl_matrices_multiply(&scratch->response, &scratch->gathered, 1, &scratch->product);
    sl_covariance_add(&scratch->covariance, &scratch->product, (float)neighbours->near[i].power);
  }
  if (mean > 1)
    sl_whitening(&scratch->covariance, whitening);
  return mean;
}
