#include "base/grid.h"

#include <string.h>

void sl_grid_shape(SlGrid *grid, uint32_t streams, uint32_t subcarriers, uint32_t symbols) {
  grid->streams = streams;
  grid->subcarriers = subcarriers;
  grid->symbols = symbols;
  grid->stride = sl_round_up(sl_grid_res(grid), SL_MAX_LANES) + SL_MAX_LANES;
  sl_buffer_reserve(&grid->buffer, (size_t)streams * 2 * grid->stride * sizeof(float));
}

void sl_grid_clear(SlGrid *grid) {
  sl_buffer_clear(&grid->buffer);
  *grid = (SlGrid){0};
}

void sl_grid_zero(SlGrid *grid) {
  memset(grid->buffer.data, 0, (size_t)grid->streams * 2 * grid->stride * sizeof(float));
}

void sl_grid_copy(SlGrid *to, const SlGrid *from) {
  sl_grid_shape(to, from->streams, from->subcarriers, from->symbols);
  memcpy(to->buffer.data, from->buffer.data, (size_t)from->streams * 2 * from->stride * sizeof(float));
}

void sl_slot_matrices_clear(SlSlotMatrices *matrices) {
  for (uint32_t segment = 0; segment < SL_SLOT_SYMBOLS; segment++)
    sl_matrices_clear(&matrices->segment[segment]);
  matrices->segments = 0;
}

void sl_slot_matrices_copy(SlSlotMatrices *to, const SlSlotMatrices *from) {
  to->segments = from->segments;
  for (uint32_t segment = 0; segment < from->segments; segment++)
    sl_matrices_copy(&to->segment[segment], &from->segment[segment]);
}
