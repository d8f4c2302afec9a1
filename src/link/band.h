/* The subcarriers, or tones, to work on. Real bits take them all; reports and the abstract link take a coarse few. */
#ifndef SL_LINK_BAND_H
#define SL_LINK_BAND_H

#include "base/matrices.h"
#include "link/carrier.h"

typedef enum {
  SL_BAND_TONE,       /* its number in the band of the whole carrier */
  SL_BAND_SUBCARRIER, /* on the carrier */
  SL_BAND_PRECODER,   /* the one that it shares */
  SL_BAND_COARSE,     /* the coarse tone that stands for it */
  SL_BAND_MAPS,
} SlBandMap;

/* Starts as {0}. */
typedef struct {
  uint32_t carrier_count, count;
  uint32_t *map[SL_BAND_MAPS]; /* each has an entry for each of the `count` tones */
  SlBuffer memory;
} SlBand;

/* At least 48 on the carrier, if it has as many subcarriers, and at least one per PRB. */
uint32_t sl_coarse_tones_per_prb(uint32_t prbs);

/* The whole carrier, with a number of tones per PRB that divides 12. */
void sl_band_cover(SlBand *band, uint32_t prbs, uint32_t tones_per_prb, uint32_t precoder_subcarriers);
void sl_band_clear(SlBand *band);

/* The part of a whole band that lies in a set of RBGs. It may be made in `room`. */
const SlBand *sl_band_part(const SlBand *whole, SlRbgs rbgs, const SlRbgSet *set, SlBand *room);

/* out = gain h F, with F spread from the precoders' groups to the band's tones. `room` is scratch. */
void sl_band_precode(const SlBand *band, const SlMatrices *h, const SlMatrices *precoders, double gain,
                     SlMatrices *room, SlMatrices *out);

#endif
