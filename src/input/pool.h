/* Objects that point at each other and are released together. */
#ifndef SL_INPUT_POOL_H
#define SL_INPUT_POOL_H

#include <glib.h>

typedef struct SlPool SlPool;

SlPool *sl_pool_new(void);
void sl_pool_free(SlPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SlPool, sl_pool_free)

/* Takes the object over and returns it. */
void *sl_pool_keep(SlPool *pool, void *object, GDestroyNotify release);

/* Zeroed. */
void *sl_pool_alloc(SlPool *pool, size_t bytes);
GPtrArray *sl_pool_list(SlPool *pool);

/* A copy. */
const char *sl_pool_text(SlPool *pool, const char *text);

#endif
