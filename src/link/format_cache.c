#include "link/format_cache.h"

#include "base/error.h"

enum { REMEMBERED_ANSWERS = 4096 };

struct SlFormatCache {
  GHashTable *by_key;
};

static guint hash_key(gconstpointer data) {
  const SlFormatKey *key = data;
  return (guint)(key->mcs.code_rate * 1e9) ^ g_double_hash(&key->mcs.nu) ^
         ((key->prbs * 31 + key->layers) * 31 + key->mcs.qm);
}

static gboolean keys_equal(gconstpointer first, gconstpointer second) {
  const SlFormatKey *a = first;
  const SlFormatKey *b = second;
  return a->mcs.index == b->mcs.index && a->mcs.qm == b->mcs.qm && a->mcs.code_rate == b->mcs.code_rate &&
         a->mcs.nu == b->mcs.nu && a->mapping == b->mapping && a->matcher.kind == b->matcher.kind &&
         a->matcher.block_length == b->matcher.block_length && a->prbs == b->prbs && a->symbols == b->symbols &&
         a->layers == b->layers && a->halved == b->halved;
}

static SlFormatKey *copy_key(const SlFormatKey *key) {
  SlFormatKey *copy = g_new(SlFormatKey, 1);
  *copy = *key;
  return copy;
}

SlFormatCache *sl_format_cache_new(void) {
  SlFormatCache *cache = g_new(SlFormatCache, 1);
  cache->by_key = g_hash_table_new_full(hash_key, keys_equal, g_free, (GDestroyNotify)sl_format_free);
  return cache;
}

void sl_format_cache_free(SlFormatCache *cache) {
  g_hash_table_unref(cache->by_key);
  g_free(cache);
}

const SlFormat *sl_format_cache_get(SlFormatCache *cache, const SlFormatKey *key) {
  gpointer format = NULL;
  if (!g_hash_table_lookup_extended(cache->by_key, key, NULL, &format)) {
    format = sl_format_new(key, NULL);
    g_hash_table_insert(cache->by_key, copy_key(key), format);
  }
  return format;
}

/* Why the format cannot be made, or NULL. */
static char *find_obstacle(const SlFormatKey *key) {
  g_autoptr(GError) error = NULL;
  sl_format_free(sl_format_new(key, &error));
  return error ? g_strdup(error->message) : NULL;
}

bool sl_format_fits(const SlFormatKey *key, GError **error) {
  static GMutex mutex;
  static GHashTable *obstacles;
  g_mutex_lock(&mutex);
  if (!obstacles)
    obstacles = g_hash_table_new_full(hash_key, keys_equal, g_free, g_free);
  if (g_hash_table_size(obstacles) >= REMEMBERED_ANSWERS)
    g_hash_table_remove_all(obstacles);
  gpointer obstacle = NULL;
  if (!g_hash_table_lookup_extended(obstacles, key, NULL, &obstacle)) {
    obstacle = find_obstacle(key);
    g_hash_table_insert(obstacles, copy_key(key), obstacle);
  }
  const bool fits = !obstacle || sl_refuse(error, "%s", (const char *)obstacle);
  g_mutex_unlock(&mutex);
  return fits;
}
