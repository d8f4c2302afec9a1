/* Which of a slot's coarse tones a codeblock lies on. REs are filled frequency first, so it may meet a tone several
 * times or, on a wide carrier, never. */
#ifndef SL_ABSTRACT_TONE_WEIGHTS_H
#define SL_ABSTRACT_TONE_WEIGHTS_H

#include "base/grid.h"
#include "link/format.h"

/* REs that follow each other: a codeblock's, or a part of them. */
typedef struct {
  uint32_t first, end;
} SlReRun;

/* Those of them that lie on one tone of one segment. */
typedef struct {
  uint32_t segment, tone;
  float share; /* of the run's REs */
} SlToneWeight;

/* Each tone of `g` stands for an equal run of the subcarriers. Returns the count: at most one per tone and segment. */
uint32_t sl_tone_weights(const SlFormat *format, SlReRun res, const SlSlotMatrices *g, SlToneWeight *weights);

/* A place in a segment: so many whole OFDM symbols, whole tones, and a part of the next tone. */
typedef struct {
  uint32_t symbols, tone;
  float part;
} SlTonePlace;

/* The same REs by their ends, for a mean that takes no time per tone. */
typedef struct {
  uint32_t count;
  float tone_share; /* of the REs, for one tone of one OFDM symbol */
  struct {
    uint32_t segment;
    SlTonePlace from, to;
  } of[SL_SLOT_SYMBOLS];
} SlToneRuns;

void sl_tone_runs(const SlFormat *format, SlReRun res, const SlSlotMatrices *g, SlToneRuns *runs);

/* The mean of a value over the REs. For each segment in turn, `sums` has tones + 1 running sums of it, from 0. */
static inline float sl_tone_runs_mean(const SlToneRuns *runs, const float *sums, uint32_t tones) {
  float sum = 0;
  for (uint32_t i = 0; i < runs->count; i++) {
    const float *own = sums + (size_t)runs->of[i].segment * (tones + 1);
    const SlTonePlace *from = &runs->of[i].from;
    const SlTonePlace *to = &runs->of[i].to;
    sum += (float)(to->symbols - from->symbols) * own[tones] + (own[to->tone] - own[from->tone]) +
           to->part * (own[to->tone + 1] - own[to->tone]) - from->part * (own[from->tone + 1] - own[from->tone]);
  }
  return runs->tone_share * sum;
}

#endif
