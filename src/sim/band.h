/* A choice of subcarriers to work on. The bit-true link takes them all; predictions make do with a coarse few. */
#ifndef SL_SIM_BAND_H
#define SL_SIM_BAND_H

#include "gnb/scheduler.h"
#include "sim/settings.h"

typedef enum {
  SL_BAND_TONE,       /* its number in `tones` */
  SL_BAND_SUBCARRIER, /* on the carrier */
  SL_BAND_PRECODER,   /* the one that it shares */
  SL_BAND_COARSE,     /* the coarse tone that stands for it */
  SL_BAND_MAPS,
} SlBandMap;

/* Starts as {0}. */
typedef struct {
  SlTones *tones; /* of the whole carrier */
  uint32_t carrier_count, count;
  uint32_t *map[SL_BAND_MAPS]; /* each has an entry for each of the `count` tones */
  SlBuffer memory;
} SlBand;

/* At least 48 on the carrier, if it has as many subcarriers, and at least one per PRB. */
uint32_t sl_coarse_tones_per_prb(uint32_t prbs);

/* The whole carrier, with a number of tones per PRB that divides 12. The caller frees `tones`. */
void sl_band_cover(SlBand *band, const SlChannel *channel, uint32_t prbs, uint32_t tones_per_prb,
                   uint32_t precoder_subcarriers);
void sl_band_clear(SlBand *band);

/* The part of a whole band that lies in the scheduler's groups. It may be made in `room`. */
const SlBand *sl_band_part(const SlBand *whole, const SlSettings *settings, const SlRbgSet *groups, SlBand *room);

/* H on the band. `room` is scratch. */
void sl_band_response(const SlBand *band, SlFading *fading, double time_s, SlMatrices *room, SlMatrices *h);

#endif
