#include "mac/harq_buffers.h"

#include "mac/settings.h"

struct SlHarqBuffers {
  uint32_t users;
  size_t size;
  GDestroyNotify clear;
  GPtrArray *spare;
  void *held[][SL_MAX_HARQ_PROCESSES];
};

SlHarqBuffers *sl_harq_buffers_new(uint32_t users, size_t size, GDestroyNotify clear) {
  SlHarqBuffers *buffers = g_malloc0(sizeof *buffers + users * sizeof *buffers->held);
  *buffers = (SlHarqBuffers){users, size, clear, g_ptr_array_new_with_free_func(g_free)};
  return buffers;
}

void sl_harq_buffers_free(SlHarqBuffers *buffers) {
  sl_harq_buffers_release_all(buffers);
  for (guint i = 0; i < buffers->spare->len; i++)
    buffers->clear(buffers->spare->pdata[i]);
  g_ptr_array_unref(buffers->spare);
  g_free(buffers);
}

void *sl_harq_buffers_get(SlHarqBuffers *buffers, uint32_t user, uint32_t process) {
  GPtrArray *spare = buffers->spare;
  void **held = &buffers->held[user][process];
  if (!*held)
    *held = spare->len > 0 ? g_ptr_array_steal_index(spare, spare->len - 1) : g_malloc0(buffers->size);
  return *held;
}

void sl_harq_buffers_release(SlHarqBuffers *buffers, uint32_t user, uint32_t process) {
  if (buffers->held[user][process])
    g_ptr_array_add(buffers->spare, g_steal_pointer(&buffers->held[user][process]));
}

void sl_harq_buffers_release_all(SlHarqBuffers *buffers) {
  for (uint32_t user = 0; user < buffers->users; user++)
    for (uint32_t process = 0; process < SL_MAX_HARQ_PROCESSES; process++)
      sl_harq_buffers_release(buffers, user, process);
}
