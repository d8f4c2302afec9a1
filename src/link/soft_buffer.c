#include "link/soft_buffer.h"

static void *take(uint8_t **memory, size_t bytes) {
  void *taken = *memory;
  *memory += bytes;
  return taken;
}

void sl_soft_buffer_start(SlSoftBuffer *buffer, const SlFormat *format) {
  const SlCodeblockSize *sizes = format->sizes;
  const size_t list_bytes = sl_padded(format->codeblocks * sizeof(SlCodeword));
  const size_t systematic_bytes = sl_padded(sizes[1].code.systematic_bits);
  const size_t soft_bytes =
      sl_padded(MAX(sl_ldpc_soft_size(&sizes[0].code), sl_ldpc_soft_size(&sizes[1].code)) * sizeof(SlLlr));
  uint8_t *memory =
      sl_buffer_reserve(&buffer->memory, list_bytes + format->codeblocks * (systematic_bytes + soft_bytes));
  buffer->codewords = take(&memory, list_bytes);
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    SlCodeword *codeword = &buffer->codewords[i];
    *codeword = (SlCodeword){.place = sl_format_codeblock(format, i)};
    codeword->decoded = take(&memory, systematic_bytes);
    codeword->soft.llrs = take(&memory, soft_bytes);
  }
}

void sl_soft_buffer_clear(SlSoftBuffer *buffer) {
  for (uint32_t i = 0; i < SL_MAX_TRANSMISSIONS; i++) {
    sl_slot_matrices_clear(&buffer->stored[i].g);
    sl_grid_clear(&buffer->stored[i].y);
  }
  sl_buffer_clear(&buffer->memory);
  *buffer = (SlSoftBuffer){0};
}
