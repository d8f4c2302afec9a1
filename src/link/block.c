#include "link/block.h"

void sl_transport_block_shape(SlTransportBlock *block, const SlFormat *format) {
  const size_t data_bytes = sl_padded(format->payload_bits + sl_crc_bits(format->block_crc));
  block->format = format;
  block->stride = sl_padded(format->sizes[1].code.systematic_bits);
  block->data = sl_buffer_reserve(&block->memory, data_bytes + format->codeblocks * block->stride);
  block->systematic = block->data + data_bytes;
}

void sl_transport_block_clear(SlTransportBlock *block) {
  sl_buffer_clear(&block->memory);
  *block = (SlTransportBlock){0};
}

SlVersion sl_block_version(const SlFormat *format, uint32_t number, bool incremental) {
  static const uint32_t rv_order[] = {0, 2, 3, 1};
  const uint32_t qm = format->key.mcs.qm;
  if (!incremental || number == 1)
    return (SlVersion){number, 0, format->constellation, format->entropy_bits, incremental};
  return (SlVersion){number, rv_order[(number - 1) % G_N_ELEMENTS(rv_order)], sl_constellation_uniform(qm), qm, true};
}
