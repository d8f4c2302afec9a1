#include "input/pool.h"

typedef struct {
  void *object;
  GDestroyNotify release;
} Kept;

struct SlPool {
  GArray *kept;
  GStringChunk *texts;
};

SlPool *sl_pool_new(void) {
  SlPool *pool = g_new(SlPool, 1);
  pool->kept = g_array_new(FALSE, FALSE, sizeof(Kept));
  pool->texts = g_string_chunk_new(4096);
  return pool;
}

void sl_pool_free(SlPool *pool) {
  for (guint i = 0; i < pool->kept->len; i++) {
    const Kept *kept = &g_array_index(pool->kept, Kept, i);
    kept->release(kept->object);
  }
  g_array_unref(pool->kept);
  g_string_chunk_free(pool->texts);
  g_free(pool);
}

void *sl_pool_keep(SlPool *pool, void *object, GDestroyNotify release) {
  const Kept kept = {object, release};
  g_array_append_val(pool->kept, kept);
  return object;
}

void *sl_pool_alloc(SlPool *pool, size_t bytes) {
  return sl_pool_keep(pool, g_malloc0(bytes), g_free);
}

GPtrArray *sl_pool_list(SlPool *pool) {
  return sl_pool_keep(pool, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
}

const char *sl_pool_text(SlPool *pool, const char *text) {
  return g_string_chunk_insert(pool->texts, text);
}
