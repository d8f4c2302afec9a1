#include "detection/capacity.h"

#include <math.h>

#include "detection/filter_kernel.h"

void sl_layer_capacities(const SlMatrices *g, double energy, bool cancellation, SlMatrices *bits) {
  const double least_energy = 1e-30; /* the kernels divide by it */
  sl_matrices_shape(bits, 1, g->cols, g->count);
  sl_filter_kernels()->capacities(g, (float)fmax(energy, least_energy), cancellation, bits);
}
