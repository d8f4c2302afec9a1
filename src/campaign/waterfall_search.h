/* Where to put the points of one BLER curve. SNRs are counted in ticks, which are tenths of a dB. */
#ifndef SL_CAMPAIGN_WATERFALL_SEARCH_H
#define SL_CAMPAIGN_WATERFALL_SEARCH_H

#include <glib.h>
#include <stdbool.h>

enum { SL_TICKS_PER_DB = 10, SL_LOWEST_TICK = -400, SL_HIGHEST_TICK = 800 };

typedef struct {
  int below, above; /* the ticks between which probes have found the BLER of 10% */
  GArray *points;   /* of SlBlerPoint, with ticks for SNRs */
} SlWaterfallSearch;

SlWaterfallSearch sl_waterfall_search_start(void);
void sl_waterfall_search_clear(SlWaterfallSearch *search);

/* While it does, a few blocks are enough, and the ticks that it asks for are no points of the curve. */
bool sl_waterfall_search_probes(const SlWaterfallSearch *search);

/* Adds the ticks to run next, as int. None once it is over. */
void sl_waterfall_search_next(const SlWaterfallSearch *search, GArray *ticks);
void sl_waterfall_search_add(SlWaterfallSearch *search, int tick, double bler, double blocks);

/* Adds the ticks of the curve, rising. */
void sl_waterfall_search_curve(const SlWaterfallSearch *search, GArray *ticks);

#endif
