#include "link/block.h"

static size_t padded(size_t bytes) {
  return sl_round_up(bytes, SL_ALIGNMENT) + SL_ALIGNMENT;
}

static void *take(uint8_t **memory, size_t bytes) {
  void *taken = *memory;
  *memory += bytes;
  return taken;
}

void sl_block_shape(SlBlock *block, const SlFormat *format) {
  const SlCodeblockSize *sizes = format->sizes;
  const size_t list_bytes = padded(format->codeblocks * sizeof(SlCodeword));
  const size_t data_bytes = padded(format->payload_bits + sl_crc_bits(format->block_crc));
  const size_t systematic_bytes = padded(sizes[1].code.systematic_bits);
  const size_t soft_bytes =
      padded(MAX(sl_ldpc_soft_size(&sizes[0].code), sl_ldpc_soft_size(&sizes[1].code)) * sizeof(SlLlr));
  uint8_t *memory = sl_buffer_reserve(&block->memory, list_bytes + data_bytes +
                                                          format->codeblocks * (2 * systematic_bytes + soft_bytes));
  block->format = format;
  block->codewords = take(&memory, list_bytes);
  block->data = take(&memory, data_bytes);
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    SlCodeword *codeword = &block->codewords[i];
    *codeword = (SlCodeword){.place = sl_format_codeblock(format, i)};
    codeword->sent = take(&memory, systematic_bytes);
    codeword->decoded = take(&memory, systematic_bytes);
    codeword->soft.llrs = take(&memory, soft_bytes);
  }
}

void sl_block_clear(SlBlock *block) {
  for (uint32_t i = 0; i < SL_MAX_TRANSMISSIONS; i++) {
    sl_slot_matrices_clear(&block->stored[i].g);
    sl_grid_clear(&block->stored[i].y);
  }
  sl_buffer_clear(&block->memory);
  *block = (SlBlock){0};
}

SlVersion sl_block_version(const SlFormat *format, uint32_t number, bool incremental) {
  static const uint32_t rv_order[] = {0, 2, 3, 1};
  const uint32_t qm = format->key.mcs.qm;
  if (!incremental || number == 1)
    return (SlVersion){number, 0, format->constellation, format->entropy_bits, incremental};
  return (SlVersion){number, rv_order[(number - 1) % G_N_ELEMENTS(rv_order)], sl_constellation_uniform(qm), qm, true};
}
