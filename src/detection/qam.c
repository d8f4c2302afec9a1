#include "detection/qam.h"

#include "detection/qam_kernel.h"

void sl_qam_map(SlLabels labels, size_t count, float *re, float *im) {
  sl_qam_kernels()->map(labels, count, re, im);
}

void sl_qam_map_onto(SlLabels labels, SlReLayout layout, size_t first, size_t count, SlGrid *grid, uint32_t stream) {
  const size_t place = sl_layout_place(layout, first);
  sl_qam_map(labels, count, sl_grid_re(grid, stream) + place, sl_grid_im(grid, stream) + place);
  sl_layout_spread(layout, first, count, sl_grid_re(grid, stream));
  sl_layout_spread(layout, first, count, sl_grid_im(grid, stream));
}
