/* What a channel offers to Gaussian symbols. */
#ifndef SL_DETECTION_CAPACITY_H
#define SL_DETECTION_CAPACITY_H

#include <stdbool.h>

#include "base/matrices.h"

/* log2(1 + SINR) of each layer, as the real parts of a 1 by layers batch, for y = G s + n with unit noise and symbols
 * of the given energy. With `cancellation`, the layers after it are taken away first, and the layers' figures add up
 * to log2 det(I + energy G G^H); without, it is the linear MMSE receiver's. */
void sl_layer_capacities(const SlMatrices *g, double energy, bool cancellation, SlMatrices *bits);

#endif
