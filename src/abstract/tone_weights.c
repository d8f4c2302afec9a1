#include "abstract/tone_weights.h"

uint32_t sl_tone_weights(const SlFormat *format, SlReRun res, const SlSlotMatrices *g, SlToneWeight *weights) {
  const uint32_t subcarriers = format->key.prbs * SL_PRB_SUBCARRIERS;
  const uint32_t tones = g->segment[0].count;
  const uint32_t run = subcarriers / tones;
  const float share = 1 / (float)(res.end - res.first);
  uint32_t count = 0;
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    const uint32_t from = MAX(res.first, subcarriers * sl_segment_start(segment, g->segments, format->key.symbols));
    const uint32_t to = MIN(res.end, subcarriers * sl_segment_start(segment + 1, g->segments, format->key.symbols));
    if (from >= to)
      continue;
    const uint32_t runs = (to + run - 1) / run - from / run;
    const uint32_t laps = runs / tones;
    const uint32_t spare = runs % tones;
    for (uint32_t i = 0, tone = from / run % tones; i < MIN(runs, tones); i++, tone = tone + 1 < tones ? tone + 1 : 0)
      weights[count + i] = (SlToneWeight){segment, tone, share * (float)(run * (laps + (i < spare)))};
    weights[count].share -= share * (float)(from % run);
    weights[count + (runs - 1) % tones].share -= share * (float)(sl_round_up(to, run) - to);
    count += MIN(runs, tones);
  }
  return count;
}
