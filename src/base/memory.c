#include "base/memory.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

void *sl_aligned_new(size_t bytes) {
  const size_t padded = sl_padded(bytes);
  void *memory = aligned_alloc(SL_ALIGNMENT, padded);
  if (!memory)
    g_error("out of memory for %zu bytes", padded);
  return memset(memory, 0, padded);
}

void sl_aligned_free(void *memory) {
  free(memory);
}

void *sl_buffer_reserve(SlBuffer *buffer, size_t bytes) {
  if (!buffer->data || bytes > buffer->capacity) {
    sl_aligned_free(buffer->data);
    *buffer = (SlBuffer){.data = sl_aligned_new(bytes), .capacity = bytes};
  }
  return buffer->data;
}

void sl_buffer_clear(SlBuffer *buffer) {
  sl_aligned_free(buffer->data);
  *buffer = (SlBuffer){0};
}
