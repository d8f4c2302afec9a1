#include "mac/harq_buffers.h"

#include "support/test.h"

static int cleared;

static void clear(void *buffer) {
  cleared += *(int *)buffer;
}

TEST(a_process_keeps_its_buffer_until_it_is_released_to_another) {
  SlHarqBuffers *buffers = sl_harq_buffers_new(2, sizeof(int), clear);
  int *first = sl_harq_buffers_get(buffers, 0, 3), *second = sl_harq_buffers_get(buffers, 1, 3);
  CHECK(first != second && *first == 0 && *second == 0);
  *first = 1;
  *second = 10;
  CHECK(sl_harq_buffers_get(buffers, 0, 3) == first);
  sl_harq_buffers_release(buffers, 0, 3);
  sl_harq_buffers_release(buffers, 0, 3);
  CHECK(sl_harq_buffers_get(buffers, 1, 0) == first);
  CHECK_EQUAL(*(int *)sl_harq_buffers_get(buffers, 0, 3), 0);
  sl_harq_buffers_free(buffers);
  CHECK_EQUAL(cleared, 11);
}
