#include "base/matrices.h"

#include <string.h>

#include "base/limits.h"

static size_t size_in_bytes(const SlMatrices *matrices) {
  return (size_t)matrices->rows * matrices->cols * 2 * matrices->stride * sizeof(float);
}

void sl_matrices_shape(SlMatrices *matrices, uint32_t rows, uint32_t cols, uint32_t count) {
  matrices->rows = rows;
  matrices->cols = cols;
  matrices->count = count;
  matrices->stride = sl_round_up(count, SL_MAX_LANES);
  sl_buffer_reserve(&matrices->buffer, size_in_bytes(matrices));
}

void sl_matrices_clear(SlMatrices *matrices) {
  sl_buffer_clear(&matrices->buffer);
  *matrices = (SlMatrices){0};
}

void sl_matrices_copy(SlMatrices *to, const SlMatrices *from) {
  sl_matrices_shape(to, from->rows, from->cols, from->count);
  memcpy(to->buffer.data, from->buffer.data, size_in_bytes(from));
}
