#include "sim/band.h"

#include "algebra/products.h"
#include "sim/derived.h"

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

void sl_band_cover(SlBand *band, const SlChannel *channel, uint32_t prbs, uint32_t tones_per_prb,
                   uint32_t precoder_subcarriers) {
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
  band->tones = sl_tones_new(channel, band->map[SL_BAND_SUBCARRIER], band->count);
}

void sl_band_clear(SlBand *band) {
  sl_buffer_clear(&band->memory);
}

const SlBand *sl_band_part(const SlBand *whole, const SlSettings *settings, const SlRbgSet *groups, SlBand *room) {
  if (sl_group_count(settings) == 1)
    return whole;
  reserve(room, whole->count);
  room->tones = whole->tones;
  room->carrier_count = whole->count;
  room->count = 0;
  for (uint32_t tone = 0; tone < whole->count; tone++) {
    if (!sl_rbg_set_has(groups, sl_group_of_prb(settings, whole->map[SL_BAND_SUBCARRIER][tone] / SL_PRB_SUBCARRIERS)))
      continue;
    for (size_t map = 0; map < SL_BAND_MAPS; map++)
      room->map[map][room->count] = whole->map[map][tone];
    room->count++;
  }
  return room;
}

void sl_band_response(const SlBand *band, SlFading *fading, double time_s, SlMatrices *room, SlMatrices *h) {
  const uint32_t *tones = band->map[SL_BAND_TONE];
  if (tones[band->count - 1] - tones[0] == band->count - 1) {
    sl_fading_response(fading, time_s, band->tones, tones[0], band->count, h);
    return;
  }
  sl_fading_response(fading, time_s, band->tones, 0, band->carrier_count, room);
  sl_matrices_gather(room, tones, band->count, h);
}
