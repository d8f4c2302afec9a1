#include "link/block.h"

#include <math.h>

void sl_transport_block_shape(SlTransportBlock *block, const SlFormat *format) {
  const size_t data_bytes = sl_padded(format->payload_bits + sl_crc_bits(format->block_crc));
  block->format = format;
  block->stride = 0;
  for (uint32_t i = 0; i < format->group_count; i++)
    block->stride = MAX(block->stride, sl_padded(format->groups[i]->sizes[1].code.systematic_bits));
  block->data = sl_buffer_reserve(&block->memory, data_bytes + format->codeblocks * block->stride);
  block->systematic = block->data + data_bytes;
}

void sl_transport_block_clear(SlTransportBlock *block) {
  sl_buffer_clear(&block->memory);
  *block = (SlTransportBlock){0};
}

SlVersion sl_block_version(uint32_t number, bool incremental) {
  static const uint32_t rv_order[] = {0, 2, 3, 1};
  return (SlVersion){number, incremental ? rv_order[(number - 1) % G_N_ELEMENTS(rv_order)] : 0, incremental};
}

double sl_version_entropy_bits(const SlVersion *version, const SlFormat *format) {
  double bits = 0;
  for (uint32_t layer = 0; layer < format->key.layers; layer++) {
    const SlLayerGroup *group = sl_format_group(format, layer);
    bits += sl_version_is_shaped(version, group) ? group->entropy_bits : group->mcs.qm;
  }
  return bits * format->res;
}

void sl_version_scale_channel(const SlVersion *version, const SlFormat *format, const SlSlotMatrices *unit,
                              SlSlotMatrices *g) {
  float factors[SL_MAX_LAYERS];
  for (uint32_t layer = 0; layer < format->key.layers; layer++)
    factors[layer] = (float)(1 / sqrt(sl_version_constellation(version, sl_format_group(format, layer)).energy));
  g->segments = unit->segments;
  for (uint32_t segment = 0; segment < unit->segments; segment++)
    sl_matrices_scale_columns(&unit->segment[segment], factors, &g->segment[segment]);
}
