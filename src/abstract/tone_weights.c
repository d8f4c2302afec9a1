#include "abstract/tone_weights.h"

/* Where pilots take every second RE, the run meets the right tones, and they count as in any other symbol. */
static SlReRun on_grid(const SlFormat *format, SlReRun res) {
  const SlReLayout layout = sl_format_layout(&format->key);
  return (SlReRun){(uint32_t)sl_layout_place(layout, res.first), (uint32_t)sl_layout_place(layout, res.end)};
}

/* It is empty if its first is not below its end. */
static SlReRun in_segment(const SlFormat *format, SlReRun res, uint32_t segment, uint32_t segments) {
  const uint32_t subcarriers = format->key.prbs * SL_PRB_SUBCARRIERS;
  return (SlReRun){MAX(res.first, subcarriers * sl_segment_start(segment, segments, format->key.symbols)),
                   MIN(res.end, subcarriers * sl_segment_start(segment + 1, segments, format->key.symbols))};
}

uint32_t sl_tone_weights(const SlFormat *format, SlReRun res, const SlSlotMatrices *g, SlToneWeight *weights) {
  const uint32_t subcarriers = format->key.prbs * SL_PRB_SUBCARRIERS;
  const uint32_t tones = g->segment[0].count;
  const uint32_t run = subcarriers / tones;
  res = on_grid(format, res);
  const float share = 1 / (float)(res.end - res.first);
  uint32_t count = 0;
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    const SlReRun own = in_segment(format, res, segment, g->segments);
    const uint32_t from = own.first;
    const uint32_t to = own.end;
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

static SlTonePlace place_of(uint32_t re, uint32_t run, uint32_t tones) {
  return (SlTonePlace){re / run / tones, re / run % tones, (float)(re % run) / (float)run};
}

void sl_tone_runs(const SlFormat *format, SlReRun res, const SlSlotMatrices *g, SlToneRuns *runs) {
  const uint32_t tones = g->segment[0].count;
  const uint32_t run = format->key.prbs * SL_PRB_SUBCARRIERS / tones;
  res = on_grid(format, res);
  runs->count = 0;
  runs->tone_share = (float)run / (float)(res.end - res.first);
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    const SlReRun own = in_segment(format, res, segment, g->segments);
    if (own.first >= own.end)
      continue;
    runs->of[runs->count].segment = segment;
    runs->of[runs->count].from = place_of(own.first, run, tones);
    runs->of[runs->count++].to = place_of(own.end, run, tones);
  }
}
