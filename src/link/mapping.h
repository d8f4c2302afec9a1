/* Between the coded bits of a codeblock and the scrambled label bits on the REs.
 *
 * Labels and their LLRs are held as planes, one per layer and label bit, each running over the REs. NR's interleaver
 * then costs nothing: it only says that the first coded bits make plane 0, the next plane 1, and so on. */
#ifndef SL_LINK_MAPPING_H
#define SL_LINK_MAPPING_H

#include "base/limits.h"
#include "link/block.h"

/* Working memory for one thread. Starts as {0}. */
typedef struct {
  struct {
    size_t stride;
    SlBuffer bits;
  } scrambling[SL_MAX_QM / 2][SL_MAX_LAYERS];
  SlBuffer run;
} SlMapper;

void sl_mapper_clear(SlMapper *mapper);

/* From one plane to the next. */
static inline size_t sl_plane_stride(const SlFormat *format) {
  return sl_padded(format->res);
}

/* From the planes of one layer to those of the next. */
static inline size_t sl_layer_stride(const SlFormat *format) {
  return sl_plane_stride(format) * format->most_qm;
}

typedef struct {
  const SlFormat *format;
  const SlVersion *version;
  const SlCodeblock *place;
} SlPlacedCodeblock;

/* Encodes and scrambles. `labels` is plane 0 of the codeblock's first layer. */
void sl_map_codeblock(SlMapper *mapper, const SlPlacedCodeblock *codeblock, const uint8_t *systematic, uint8_t *labels);

/* The reverse, which adds the LLRs to `soft`. `llrs` is plane 0 of the codeblock's first layer, and is spoiled. */
void sl_unmap_codeblock(SlMapper *mapper, const SlPlacedCodeblock *codeblock, SlLlr *llrs, SlSoftBits *soft);

/* Consecutive coded bits that are dealt to the layers in turn, and whose label bits have one rank: 0 for a sign, then
 * the amplitude's from the coarsest. */
typedef struct {
  uint32_t count, rank, first_layer;
} SlLabelRun;

enum { SL_MAX_LABEL_RUNS = SL_MAX_QM / 2 + 1 };

/* Where sl_map_codeblock puts the coded bits, in their order. Runs may be empty. */
void sl_label_runs(const SlLayerGroup *group, const SlCodeblockSize *size, const SlVersion *version,
                   SlLabelRun runs[SL_MAX_LABEL_RUNS]);

#endif
