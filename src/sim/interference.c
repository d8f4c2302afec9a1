#include "sim/interference.h"

#include <string.h>

#include "algebra/products.h"
#include "algebra/whitening.h"

/* What a cell sent on each coarse tone in the last downlink slot. */
typedef struct {
  bool active;
  SlMatrices beams;                /* precoders times amplitudes */
  float *load;                     /* the total power */
  float antenna_shares[SL_MAX_TX]; /* of that, over the band; kept only if there is distortion */
} Emission;

struct SlInterference {
  const SlSettings *settings;
  Emission emissions[SL_MAX_CELLS];
  SlMatrices h, beams, g, covariance;
  SlBuffer levels;
};

SlInterference *sl_interference_new(const SlSettings *settings) {
  const uint32_t tones = settings->carrier.prbs * sl_coarse_tones_per_prb(settings->carrier.prbs);
  SlInterference *interference = g_new0(SlInterference, 1);
  interference->settings = settings;
  for (uint32_t cell = 0; cell < sl_cell_count(settings); cell++)
    interference->emissions[cell].load = g_new(float, tones);
  return interference;
}

void sl_interference_free(SlInterference *interference) {
  for (uint32_t cell = 0; cell < sl_cell_count(interference->settings); cell++) {
    sl_matrices_clear(&interference->emissions[cell].beams);
    g_free(interference->emissions[cell].load);
  }
  sl_matrices_clear(&interference->h);
  sl_matrices_clear(&interference->beams);
  sl_matrices_clear(&interference->g);
  sl_matrices_clear(&interference->covariance);
  sl_buffer_clear(&interference->levels);
  g_free(interference);
}

void sl_interference_restart(SlInterference *interference) {
  for (uint32_t cell = 0; cell < sl_cell_count(interference->settings); cell++) {
    Emission *emission = &interference->emissions[cell];
    emission->active = false;
    for (uint32_t antenna = 0; antenna < interference->settings->tx_antennas; antenna++)
      emission->antenna_shares[antenna] = 1.0F / (float)interference->settings->tx_antennas;
  }
}

static void add_grant(const SlGrant *grant, const SlPrecoding *precoding, const SlRadioLink *link,
                      uint32_t first_column, Emission *emission) {
  const SlBand *band = &link->propagation->coarse.band;
  const SlRbgs rbgs = sl_rbgs(link->settings);
  const float amplitude = (float)precoding->amplitude;
  const SlMatrices *f = precoding->precoders;
  for (uint32_t tone = 0; tone < band->count; tone++) {
    if (!sl_rbg_set_has(&grant->rbgs, sl_rbg_of_subcarrier(rbgs, band->map[SL_BAND_SUBCARRIER][tone])))
      continue;
    const uint32_t precoder = band->map[SL_BAND_PRECODER][tone];
    emission->load[tone] += (float)precoding->power_share;
    for (uint32_t row = 0; row < f->rows; row++) {
      for (uint32_t col = 0; col < f->cols; col++) {
        sl_matrices_re(&emission->beams, row, first_column + col)[tone] =
            amplitude * sl_matrices_re(f, row, col)[precoder];
        sl_matrices_im(&emission->beams, row, first_column + col)[tone] =
            amplitude * sl_matrices_im(f, row, col)[precoder];
      }
    }
  }
}

static void note_antenna_shares(Emission *emission) {
  const SlMatrices *beams = &emission->beams;
  float total = 0;
  for (uint32_t antenna = 0; antenna < beams->rows; antenna++) {
    const float *values = sl_matrices_re(beams, antenna, 0);
    float power = 0;
    for (size_t i = 0; i < 2 * beams->stride * beams->cols; i++)
      power += values[i] * values[i];
    emission->antenna_shares[antenna] = power;
    total += power;
  }
  for (uint32_t antenna = 0; antenna < beams->rows; antenna++)
    emission->antenna_shares[antenna] /= total;
}

void sl_interference_emit(SlInterference *interference, uint32_t cell, const SlSlotPlan *plan,
                          const SlRadioLink *links) {
  Emission *emission = &interference->emissions[cell];
  emission->active = plan->count > 0 && sl_has_coloured_noise(interference->settings);
  if (!emission->active)
    return;
  uint32_t columns = 0;
  for (const SlGrant *grant = plan->grants; grant < plan->grants + plan->count; grant++)
    columns = plan->mu_mimo ? columns + grant->format->key.layers : MAX(columns, grant->format->key.layers);
  SlMatrices *beams = &emission->beams;
  sl_matrices_shape(beams, interference->settings->tx_antennas, columns, links->propagation->coarse.band.count);
  memset(beams->buffer.data, 0, 2 * sizeof(float) * beams->rows * columns * beams->stride);
  memset(emission->load, 0, sizeof(float) * beams->count);
  for (uint32_t i = 0, column = 0; i < plan->count; i++) {
    add_grant(&plan->grants[i], &plan->precodings[i], &links[plan->grants[i].user], column, emission);
    column += plan->mu_mimo ? plan->grants[i].format->key.layers : 0;
  }
  if (interference->settings->evm_pct > 0)
    note_antenna_shares(emission);
}

/* Adds a cell's mean interference to the levels, if they are given, and returns its mean over the band. */
static double add_level(const Emission *emission, float power, const SlBand *band, float *levels) {
  if (!emission->active || power == 0)
    return 0;
  const uint32_t *coarse = band->map[SL_BAND_COARSE];
  float load = 0;
  for (uint32_t i = 0; i < band->count; i++) {
    load += emission->load[coarse[i]];
    if (levels)
      levels[i] += power * emission->load[coarse[i]];
  }
  return (double)(power * load) / band->count;
}

/* Each antenna of the user's own cell adds noise in proportion to its power, which the channel then carries. That of
 * the other cells is lost beside their signals. */
static double add_distortion(SlInterference *interference, const SlRadioLink *link, const SlChannelView *view) {
  const SlSettings *settings = interference->settings;
  const double power = sl_distortion(settings) *
                       sl_radio_link_snr(link, (int64_t)floor(view->time_s / sl_carrier_slot_s(&settings->carrier)));
  float amplitudes[SL_MAX_TX];
  for (uint32_t antenna = 0; antenna < settings->tx_antennas; antenna++)
    amplitudes[antenna] = sqrtf(interference->emissions[link->cell].antenna_shares[antenna]);
  sl_channel_view_response(view, link->fading, &interference->beams, &interference->h);
  sl_matrices_scale_columns(&interference->h, amplitudes, &interference->g);
  sl_covariance_add(&interference->covariance, &interference->g, (float)power);
  return power;
}

SlInterferedNoise sl_interference_at(SlInterference *interference, const SlRadioLink *link, const SlChannelView *view) {
  SlInterferedNoise noise = {.rise = 1, .covariance = &interference->covariance};
  if (!sl_has_coloured_noise(interference->settings))
    return noise;
  const SlNeighbours *neighbours = &link->neighbours;
  const SlBand *band = view->band;
  float *levels = sl_buffer_reserve(&interference->levels, band->count * sizeof *levels);
  for (uint32_t i = 0; i < band->count; i++)
    levels[i] = 1;
  for (uint32_t cell = 0; cell < sl_cell_count(interference->settings); cell++)
    noise.rise += add_level(&interference->emissions[cell], neighbours->far_power[cell], band, levels);
  sl_covariance_start(&interference->covariance, link->user->rx_antennas, band->count, levels);
  for (uint32_t i = 0; i < neighbours->near_count; i++) {
    const Emission *emission = &interference->emissions[neighbours->near[i].cell];
    if (!emission->active)
      continue;
    noise.rise += add_level(emission, (float)neighbours->near[i].power, band, NULL);
    sl_channel_view_response(view, neighbours->near[i].fading, &interference->beams, &interference->h);
    sl_matrices_gather(&emission->beams, band->map[SL_BAND_COARSE], band->count, &interference->beams);
    sl_matrices_multiply(&interference->h, &interference->beams, 1, &interference->g);
    sl_covariance_add(&interference->covariance, &interference->g, (float)neighbours->near[i].power);
  }
  if (interference->settings->evm_pct > 0)
    noise.distortion = add_distortion(interference, link, view);
  noise.rise += noise.distortion;
  return noise;
}
