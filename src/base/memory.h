/* Vector-aligned buffers. */
#ifndef SL_BASE_MEMORY_H
#define SL_BASE_MEMORY_H

#include <stddef.h>

enum { SL_ALIGNMENT = 64 };

static inline size_t sl_round_up(size_t value, size_t step) {
  return (value + step - 1) / step * step;
}

/* Whole vectors, and a spare one for kernels to overrun. */
static inline size_t sl_padded(size_t bytes) {
  return sl_round_up(bytes, SL_ALIGNMENT) + SL_ALIGNMENT;
}

/* A buffer that only grows, so that a steady run allocates nothing. Starts as {0}. */
typedef struct {
  void *data;
  size_t capacity;
} SlBuffer;

/* Zeroed and aligned, with one spare vector at the end for kernels to overrun. Aborts when memory runs out. */
void *sl_aligned_new(size_t bytes);
void sl_aligned_free(void *memory);

/* At least `bytes` from sl_aligned_new. The old contents are lost if it has to grow. */
void *sl_buffer_reserve(SlBuffer *buffer, size_t bytes);
void sl_buffer_clear(SlBuffer *buffer);

#endif
