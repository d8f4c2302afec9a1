#include "link/soft_buffer.h"

static void *take(uint8_t **memory, size_t bytes) {
  void *taken = *memory;
  *memory += bytes;
  return taken;
}

static size_t systematic_bytes(const SlLayerGroup *group) {
  return sl_padded(group->sizes[1].code.systematic_bits);
}

static size_t soft_bytes(const SlLayerGroup *group) {
  const SlCodeblockSize *sizes = group->sizes;
  return sl_padded(MAX(sl_ldpc_soft_size(&sizes[0].code), sl_ldpc_soft_size(&sizes[1].code)) * sizeof(SlLlr));
}

void sl_soft_buffer_start(SlSoftBuffer *buffer, const SlFormat *format) {
  const size_t list_bytes = sl_padded(format->codeblocks * sizeof(SlCodeword));
  size_t bytes = list_bytes;
  for (uint32_t i = 0; i < format->group_count; i++)
    bytes += format->groups[i]->spans * (systematic_bytes(format->groups[i]) + soft_bytes(format->groups[i]));
  uint8_t *memory = sl_buffer_reserve(&buffer->memory, bytes);
  buffer->codewords = take(&memory, list_bytes);
  for (uint32_t i = 0; i < format->codeblocks; i++) {
    SlCodeword *codeword = &buffer->codewords[i];
    *codeword = (SlCodeword){.place = sl_format_codeblock(format, i)};
    codeword->decoded = take(&memory, systematic_bytes(codeword->place.group));
    codeword->soft.llrs = take(&memory, soft_bytes(codeword->place.group));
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
