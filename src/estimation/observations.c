#include "estimation/observations.h"

#include <math.h>
#include <string.h>

void sl_observations_clear(SlObservations *observations) {
  sl_grid_clear(&observations->values);
  *observations = (SlObservations){0};
}

/* One port's pilots at one antenna. */
typedef struct {
  const SlPilot *sent;
  uint32_t count, antenna;
  float amplitude;
  float *re, *im;
} Stream;

/* y = g x + n */
static void draw(const Stream *stream, const SlSlotMatrices *g, uint32_t layer, SlRandom *random) {
  float *re = memset(stream->re, 0, stream->count * sizeof(float));
  float *im = memset(stream->im, 0, stream->count * sizeof(float));
  sl_random_add_noise(random, 1, re, im, stream->count);
  const float *entry[SL_SLOT_SYMBOLS];
  for (uint32_t symbol = 0; symbol < SL_SLOT_SYMBOLS; symbol++)
    entry[symbol] = sl_matrices_re(&g->segment[MIN(symbol, g->segments - 1)], stream->antenna, layer);
  const float amplitude = stream->amplitude;
  for (uint32_t i = 0; i < stream->count; i++) {
    const SlPilot x = stream->sent[i];
    const float g_re = entry[x.symbol][x.subcarrier];
    const float g_im = entry[x.symbol][x.subcarrier + g->segment[0].stride];
    re[i] += amplitude * (g_re * x.re - g_im * x.im);
    im[i] += amplitude * (g_re * x.im + g_im * x.re);
  }
}

static void pick(const Stream *stream, const SlGrid *received) {
  for (uint32_t i = 0; i < stream->count; i++) {
    const size_t place = stream->sent[i].symbol * received->subcarriers + stream->sent[i].subcarrier;
    stream->re[i] = sl_grid_re(received, stream->antenna)[place];
    stream->im[i] = sl_grid_im(received, stream->antenna)[place];
  }
}

/* Leaves y / x, and returns the energy of that. */
static double divide(const Stream *stream) {
  const float inverse = 1 / stream->amplitude;
  double energy = 0;
  for (uint32_t i = 0; i < stream->count; i++) {
    const SlPilot x = stream->sent[i];
    const float re = inverse * (stream->re[i] * x.re + stream->im[i] * x.im);
    const float im = inverse * (stream->im[i] * x.re - stream->re[i] * x.im);
    stream->re[i] = re;
    stream->im[i] = im;
    energy += (double)(re * re + im * im);
  }
  return energy;
}

/* That of the means over each cover code, which leave out the other ports. */
static double despread_energy(const SlPilotSlot *slot, const float *values) {
  const uint32_t length = slot->carrier->dmrs_length;
  double energy = 0;
  for (const SlWindow *window = slot->windows; window < slot->windows + slot->window_count; window++) {
    const size_t row = window->width / 2;
    for (uint32_t symbol = 0; symbol < slot->carrier->dmrs_symbols; symbol += length, values += length * row) {
      const float *last = values + (length - 1) * row;
      for (size_t i = 0; i < row; i += 2) {
        const double mean = (double)(values[i] + values[i + 1] + last[i] + last[i + 1]) / 4;
        energy += mean * mean;
      }
    }
  }
  return energy;
}

/* A power below the standard error of its own measurement cannot be told from one of that size. */
static double channel_power(double energy, double count, double variance) {
  return fmax(energy - count * variance, sqrt(count) * variance) / count;
}

void sl_pilots_observe(SlPilotSlot *slot, const SlPilots *pilots, uint32_t layer, SlRandom *random,
                       SlObservations *observations) {
  const bool covered = slot->carrier->dmrs == SL_DMRS_TYPE1;
  g_assert(pilots->received || !covered);
  const float pilot_energy = (float)sl_pilot_boost(slot->carrier, slot->ports.total) * pilots->symbol_energy;
  Stream stream = {.amplitude = sqrtf(pilot_energy)};
  stream.sent = sl_pilot_slot_list(slot, layer, &stream.count);
  SlGrid *values = &observations->values;
  sl_grid_shape(values, pilots->received ? pilots->received->streams : pilots->g->segment[0].rows, stream.count, 1);
  double energy = 0;
  for (; stream.antenna < values->streams; stream.antenna++) {
    stream.re = sl_grid_re(values, stream.antenna);
    stream.im = sl_grid_im(values, stream.antenna);
    if (pilots->received)
      pick(&stream, pilots->received);
    else
      draw(&stream, pilots->g, layer, random);
    const double whole = divide(&stream);
    energy += covered ? despread_energy(slot, stream.re) + despread_energy(slot, stream.im) : whole;
  }
  const double spread = covered ? 2 * slot->carrier->dmrs_length : 1;
  observations->variance = pilots->noise / pilot_energy;
  observations->power =
      channel_power(energy, (double)values->streams * stream.count / spread, (double)observations->variance / spread);
}
