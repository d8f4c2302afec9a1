/* Complex samples on the resource elements (REs) of one slot, for several layers or antennas. */
#ifndef SL_BASE_GRID_H
#define SL_BASE_GRID_H

#include <stdint.h>

#include "base/limits.h"
#include "base/matrices.h"

/* RE number symbol * subcarriers + subcarrier, without gaps, and a spare vector after the last. Starts as {0}. */
typedef struct {
  uint32_t streams, subcarriers, symbols;
  size_t stride;
  SlBuffer buffer;
} SlGrid;

/* The values are unspecified afterwards, unless the shape is unchanged. */
void sl_grid_shape(SlGrid *grid, uint32_t streams, uint32_t subcarriers, uint32_t symbols);
void sl_grid_clear(SlGrid *grid);
void sl_grid_zero(SlGrid *grid);
void sl_grid_copy(SlGrid *to, const SlGrid *from);

static inline size_t sl_grid_res(const SlGrid *grid) {
  return (size_t)grid->subcarriers * grid->symbols;
}

static inline float *sl_grid_re(const SlGrid *grid, uint32_t stream) {
  return (float *)grid->buffer.data + (size_t)stream * 2 * grid->stride;
}

static inline float *sl_grid_im(const SlGrid *grid, uint32_t stream) {
  return sl_grid_re(grid, stream) + grid->stride;
}

static inline double complex sl_grid_get(const SlGrid *grid, uint32_t stream, size_t re) {
  return (double)sl_grid_re(grid, stream)[re] + (double)sl_grid_im(grid, stream)[re] * (double complex)I;
}

/* One matrix per subcarrier, held constant over each of `segments` runs of OFDM symbols. Starts as {0}. */
typedef struct {
  uint32_t segments;
  SlMatrices segment[SL_SLOT_SYMBOLS];
} SlSlotMatrices;

void sl_slot_matrices_clear(SlSlotMatrices *matrices);
void sl_slot_matrices_copy(SlSlotMatrices *to, const SlSlotMatrices *from);

/* The first symbol of a segment; segment number `segments` gives the end of the last. */
static inline uint32_t sl_segment_start(uint32_t segment, uint32_t segments, uint32_t symbols) {
  return segment * symbols / segments;
}

#endif
