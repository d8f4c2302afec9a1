/* Follows a transmission's bits back from their labels and layers to their places in the codeword. */
#ifndef SL_ABSTRACT_COLUMN_NOISE_H
#define SL_ABSTRACT_COLUMN_NOISE_H

#include "abstract/alphabet.h"
#include "abstract/protograph.h"
#include "link/block.h"

/* Counts in one version of a codeblock, given the doubts on its layers. `noise` has a class for each layer, or one
 * class if the first layer stands for all. */
void sl_column_noise_add(SlColumnNoise *noise, const SlLayerGroup *group, const SlCodeblockSize *size,
                         const SlVersion *version, const SlBitDoubts *by_layer);

#endif
