#include "ue/layer_sinr.h"

#include <string.h>

#include "detection/capacity.h"

/* Each layer's mean capacity over the slot's REs. */
static void mean_capacities(const SlGrant *grant, const SlSlotMatrices *g, bool cancellation, SlMatrices *capacities,
                            double *bits) {
  const uint32_t symbols = grant->format->key.symbols;
  memset(bits, 0, grant->format->key.layers * sizeof *bits);
  for (uint32_t segment = 0; segment < g->segments; segment++) {
    const uint32_t held =
        sl_segment_start(segment + 1, g->segments, symbols) - sl_segment_start(segment, g->segments, symbols);
    sl_layer_capacities(&g->segment[segment], 1, cancellation, capacities);
    for (uint32_t layer = 0; layer < capacities->cols; layer++)
      bits[layer] += sl_matrices_mean_re(capacities, 0, layer) * held / symbols;
  }
}

SlLayerSinrs sl_layer_sinrs(const SlGrant *grant, const SlSlotMatrices *g, bool cancellation, SlMatrices *room) {
  const uint32_t layers = grant->format->key.layers;
  SlLayerSinrs sinrs = {0};
  double bits[SL_MAX_LAYERS];
  mean_capacities(grant, g, true, room, bits);
  for (uint32_t layer = 0; layer < layers; layer++)
    sinrs.capacity_bits += bits[layer] * grant->format->res;
  if (!cancellation)
    mean_capacities(grant, g, false, room, bits);
  for (uint32_t layer = 0; layer < layers; layer++)
    sinrs.sinr_db[layer] = sl_to_db(expm1(G_LN2 * bits[layer]));
  return sinrs;
}
