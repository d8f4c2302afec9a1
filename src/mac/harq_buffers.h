/* A buffer for each HARQ process that needs one. They are pooled, since few of all users' processes are ever busy. */
#ifndef SL_MAC_HARQ_BUFFERS_H
#define SL_MAC_HARQ_BUFFERS_H

#include <glib.h>
#include <stdint.h>

typedef struct SlHarqBuffers SlHarqBuffers;

/* A buffer is `size` bytes that start as zeros. `clear` frees what one holds. */
SlHarqBuffers *sl_harq_buffers_new(uint32_t users, size_t size, GDestroyNotify clear);
void sl_harq_buffers_free(SlHarqBuffers *buffers);

/* The same one until it is released. It then goes to another process as it is. */
void *sl_harq_buffers_get(SlHarqBuffers *buffers, uint32_t user, uint32_t process);
void sl_harq_buffers_release(SlHarqBuffers *buffers, uint32_t user, uint32_t process);
void sl_harq_buffers_release_all(SlHarqBuffers *buffers);

#endif
