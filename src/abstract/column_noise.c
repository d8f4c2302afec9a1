#include "abstract/column_noise.h"

#include "link/mapping.h"

/* The coded bits in the order sent. */
typedef struct {
  uint32_t classes;
  const SlBitDoubts *doubts;
  SlLabelRun *run; /* what is left of it */
} Source;

/* The layer that carries class 0, if the source's next bit goes to this position of the codeword. */
static uint32_t first_layer(const Source *source, uint32_t position) {
  return (source->run->first_layer + (source->classes - 1) * position) % source->classes;
}

static void skip_bits(Source *source, uint32_t count) {
  source->run->first_layer += count;
  source->run->count -= count;
  source->run += source->run->count == 0;
}

/* Takes the bits from `start` up to `end`, which lie in one column. Of its `size` bits, the others stay unknown. */
static void take_column(Source *source, uint32_t start, uint32_t end, uint32_t size, float *noise) {
  const uint32_t classes = source->classes;
  float information[SL_MAX_LAYERS] = {0};
  while (start < end) {
    const uint32_t taken = MIN(end - start, source->run->count);
    const float share = (float)taken / (float)size;
    for (uint32_t i = 0, layer = first_layer(source, start); i < classes;
         i++, layer = layer + 1 < classes ? layer + 1 : 0)
      information[i] += share * (1 - source->doubts[layer].bits[source->run->rank]);
    skip_bits(source, taken);
    start += taken;
  }
  for (uint32_t i = 0; i < classes; i++)
    noise[i] = sl_bit_noise(1 - information[i]);
}

static void add_run(SlColumnNoise *noise, const SlLdpcCode *code, SlLdpcRun run, Source *source) {
  const uint32_t end = run.start + run.count;
  const bool aligned = code->zc % source->classes == 0;
  const SlLabelRun *filled_by = NULL; /* the run that filled the last column alone, if any */
  float last[SL_MAX_LAYERS] = {1, 1, 1, 1, 1, 1, 1, 1};
  for (uint32_t column = run.start / code->zc, start = run.start; start < end; start = ++column * code->zc) {
    const uint32_t column_end = (column + 1) * code->zc;
    const uint32_t stop = MIN(end, column_end);
    const uint32_t fillers = start < code->systematic_bits ? column_end - MIN(column_end, code->systematic_bits) : 0;
    const SlLabelRun *filling = stop - start == code->zc && source->run->count >= code->zc ? source->run : NULL;
    /* Most columns are like the one before. */
    if (aligned && filling && filling == filled_by)
      skip_bits(source, code->zc);
    else
      take_column(source, start, stop, code->zc - fillers, last);
    filled_by = filling;
    for (uint32_t i = 0; i < SL_MAX_LAYERS; i++)
      noise->of[column][i] *= last[i];
  }
}

void sl_column_noise_add(SlColumnNoise *noise, const SlLayerGroup *group, const SlCodeblockSize *size,
                         const SlVersion *version, const SlBitDoubts *by_layer) {
  SlLabelRun label_runs[SL_MAX_LABEL_RUNS];
  sl_label_runs(group, size, version, label_runs);
  Source source = {noise->classes, by_layer, label_runs};
  SlLdpcWalk walk = sl_ldpc_walk_start(&size->code, version->rv, (size_t)size->symbols * group->mcs.qm);
  for (SlLdpcRun run; sl_ldpc_walk_next(&walk, &run);)
    add_run(noise, &size->code, run, &source);
}
