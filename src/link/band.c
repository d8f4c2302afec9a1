#include "link/band.h"

#include "algebra/products.h"

enum { LEAST_COARSE_TONES = 48 };

uint32_t sl_coarse_tones_per_prb(uint32_t prbs) {
  uint32_t tones = 1;
  while (tones < SL_PRB_SUBCARRIERS && (tones * prbs < LEAST_COARSE_TONES || SL_PRB_SUBCARRIERS % tones))
    tones++;
  return tones;
}

static void reserve(SlBand *band, uint32_t count) {
  uint32_t *memory = sl_buffer_reserve(&band->memory, SL_BAND_MAPS * sizeof *memory * count);
  for (size_t map = 0; map < SL_BAND_MAPS; map++)
    band->map[map] = memory + map * count;
}

void sl_band_cover(SlBand *band, uint32_t prbs, uint32_t tones_per_prb, uint32_t precoder_subcarriers) {
  const uint32_t step = SL_PRB_SUBCARRIERS / tones_per_prb;
  band->count = band->carrier_count = prbs * tones_per_prb;
  reserve(band, band->count);
  for (uint32_t tone = 0; tone < band->count; tone++) {
    /* A wandering offset meets the edges of a precoder's group as often as its centre, where it was sounded. */
    const uint32_t subcarrier = tone * step + 5 * tone % step;
    band->map[SL_BAND_TONE][tone] = tone;
    band->map[SL_BAND_SUBCARRIER][tone] = subcarrier;
    band->map[SL_BAND_PRECODER][tone] = subcarrier / precoder_subcarriers;
    band->map[SL_BAND_COARSE][tone] = subcarrier * sl_coarse_tones_per_prb(prbs) / SL_PRB_SUBCARRIERS;
  }
}

void sl_band_clear(SlBand *band) {
  sl_buffer_clear(&band->memory);
}

const SlBand *sl_band_part(const SlBand *whole, SlRbgs rbgs, const SlRbgSet *set, SlBand *room) {
  if (rbgs.count == 1)
    return whole;
  reserve(room, whole->count);
  room->carrier_count = whole->count;
  room->count = 0;
  for (uint32_t tone = 0; tone < whole->count; tone++) {
    if (!sl_rbg_set_has(set, sl_rbg_of_subcarrier(rbgs, whole->map[SL_BAND_SUBCARRIER][tone])))
      continue;
    for (size_t map = 0; map < SL_BAND_MAPS; map++)
      room->map[map][room->count] = whole->map[map][tone];
    room->count++;
  }
  return room;
}

void sl_band_precode(const SlBand *band, const SlMatrices *h, const SlMatrices *precoders, double gain,
                     SlMatrices *room, SlMatrices *out) {
  const uint32_t *map = band->map[SL_BAND_PRECODER];
  bool one_each = precoders->count == band->count;
  for (uint32_t i = 0; i < band->count && one_each; i++)
    one_each = map[i] == i;
  if (!one_each)
    sl_matrices_gather(precoders, map, band->count, room);
  sl_matrices_multiply(h, one_each ? precoders : room, (float)gain, out);
}
