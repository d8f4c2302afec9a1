#include "estimation/dmrs.h"

#include <math.h>
#include <string.h>

/* A pilot on the air. */
typedef struct {
  uint32_t matrix, segment;
  float re, im; /* of unit modulus */
} Pilot;

bool sl_pilots_fit(uint32_t precoder_subcarriers, uint32_t dmrs_symbols, uint32_t ports) {
  const uint32_t width = precoder_subcarriers % SL_PRB_SUBCARRIERS == 0 ? SL_PRB_SUBCARRIERS : precoder_subcarriers;
  return SL_PRB_SUBCARRIERS % width == 0 && ports <= SL_MAX_PORTS && (uint64_t)width * dmrs_symbols >= ports;
}

static uint32_t end_of_run(const SlPilots *pilots, uint32_t first) {
  uint32_t end = first + 1;
  while (end < pilots->g->segment[0].count && pilots->groups[end] == pilots->groups[first] &&
         pilots->subcarriers[end] == pilots->subcarriers[end - 1] + 1)
    end++;
  return end;
}

uint32_t sl_pilots_windows(const SlPilots *pilots, SlWindow *windows) {
  uint32_t count = 0;
  for (uint32_t first = 0; first < pilots->g->segment[0].count;) {
    /* A long run is cut between PRBs into pieces of like size, so that none is left with few pilots. */
    for (const uint32_t end = end_of_run(pilots, first); first < end; first += windows[count++].width) {
      const uint32_t left = end - first;
      const uint32_t pieces = (left + SL_MAX_WINDOW - 1) / SL_MAX_WINDOW;
      windows[count] = (SlWindow){first, MIN(left, (uint32_t)sl_round_up(left / pieces, SL_PRB_SUBCARRIERS))};
    }
  }
  return count;
}

/* Each symbol's combs are moved on by its share of the ports. That fills the gaps of the other symbols, and reaches
 * every port even when one symbol cannot hold them all. */
uint32_t sl_comb_res(SlComb comb, SlPilotRe *res) {
  uint32_t count = 0;
  for (uint32_t symbol = 0; symbol < comb.symbols; symbol++) {
    const uint32_t shift = symbol * comb.ports / comb.symbols;
    const uint32_t first = comb.port - shift + (comb.port < shift ? comb.ports : 0);
    for (uint32_t subcarrier = first; subcarrier < comb.width; subcarrier += comb.ports)
      res[count++] = (SlPilotRe){(uint8_t)subcarrier, (uint8_t)symbol};
  }
  return count;
}

void sl_observations_clear(SlObservations *observations) {
  sl_grid_clear(&observations->values);
  sl_buffer_clear(&observations->sent);
  *observations = (SlObservations){0};
}

/* Any QPSK sequence that both ends know will do, since the ports never share an RE. */
static Pilot pilot_at(const SlPilots *pilots, uint32_t matrix, uint32_t symbol) {
  static const float levels[] = {(float)M_SQRT1_2, (float)-M_SQRT1_2};
  const uint32_t bits = (pilots->subcarriers[matrix] * SL_SLOT_SYMBOLS + symbol) * 0x9E3779B1U >> 30;
  return (Pilot){.matrix = matrix,
                 .segment = pilots->g->segments == 1 ? 0 : symbol,
                 .re = levels[bits & 1],
                 .im = levels[bits >> 1]};
}

static uint32_t list_pilots(const SlPilotSlot *slot, uint32_t layer, Pilot *sent) {
  SlPilotRe res[SL_MAX_WINDOW * SL_SLOT_SYMBOLS];
  uint32_t total = 0;
  for (uint32_t window = 0, count = 0; window < slot->window_count; window++) {
    if (window == 0 || slot->windows[window].width != slot->windows[window - 1].width)
      count = sl_comb_res(sl_pilot_slot_comb(slot, window, layer), res);
    for (uint32_t i = 0; i < count; i++)
      sent[total++] = pilot_at(slot->pilots, slot->windows[window].first + res[i].subcarrier, res[i].symbol);
  }
  return total;
}

/* Forms y = g x + n at one antenna, and keeps y / x. Returns the energy of that. */
static double receive(SlPilotSlot *slot, uint32_t antenna, uint32_t layer, float amplitude,
                      SlObservations *observations) {
  const SlSlotMatrices *g = slot->pilots->g;
  const Pilot *sent = observations->sent.data;
  const uint32_t count = observations->values.subcarriers;
  float *re = memset(sl_grid_re(&observations->values, antenna), 0, count * sizeof(float));
  float *im = memset(sl_grid_im(&observations->values, antenna), 0, count * sizeof(float));
  sl_random_add_noise(&slot->random, 1, re, im, count);

  const float *entry[SL_SLOT_SYMBOLS];
  for (uint32_t segment = 0; segment < g->segments; segment++)
    entry[segment] = sl_matrices_re(&g->segment[segment], antenna, layer);
  const float inverse = 1 / amplitude;
  double energy = 0;
  for (uint32_t i = 0; i < count; i++) {
    const Pilot x = sent[i];
    const float g_re = entry[x.segment][x.matrix];
    const float g_im = entry[x.segment][x.matrix + g->segment[0].stride];
    const float y_re = amplitude * (g_re * x.re - g_im * x.im) + re[i];
    const float y_im = amplitude * (g_re * x.im + g_im * x.re) + im[i];
    const float z_re = inverse * (y_re * x.re + y_im * x.im);
    const float z_im = inverse * (y_im * x.re - y_re * x.im);
    re[i] = z_re;
    im[i] = z_im;
    energy += (double)(z_re * z_re + z_im * z_im);
  }
  return energy;
}

/* A power below the standard error of its own measurement cannot be told from one of that size. */
static double channel_power(const SlObservations *observations, double energy) {
  const double count = (double)observations->values.streams * observations->values.subcarriers;
  const double variance = (double)observations->variance;
  return fmax(energy - count * variance, sqrt(count) * variance) / count;
}

void sl_pilots_observe(SlPilotSlot *slot, uint32_t layer, SlObservations *observations) {
  const SlPilots *pilots = slot->pilots;
  const SlMatrices *shape = &pilots->g->segment[0];
  const size_t most = (size_t)shape->count * slot->dmrs_symbols;
  Pilot *sent = sl_buffer_reserve(&observations->sent, most * sizeof *sent);
  const uint32_t count = list_pilots(slot, layer, sent);

  const float pilot_energy = (float)pilots->ports * pilots->symbol_energy;
  observations->variance = 1 / pilot_energy;

  sl_grid_shape(&observations->values, shape->rows, count, 1);
  double energy = 0;
  for (uint32_t antenna = 0; antenna < shape->rows; antenna++)
    energy += receive(slot, antenna, layer, sqrtf(pilot_energy), observations);
  observations->power = channel_power(observations, energy);
}
