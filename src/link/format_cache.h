/* Formats are made once and then looked up, since a matcher takes a while to plan. */
#ifndef SL_LINK_FORMAT_CACHE_H
#define SL_LINK_FORMAT_CACHE_H

#include "link/format.h"

/* For one thread. */
typedef struct SlFormatCache SlFormatCache;

SlFormatCache *sl_format_cache_new(void);
void sl_format_cache_free(SlFormatCache *cache);

/* NULL if the MCS does not fit the allocation. It lasts as long as `cache`. */
const SlFormat *sl_format_cache_get(SlFormatCache *cache, const SlFormatKey *key);

/* Whether sl_format_new succeeds. Any thread may ask, and recent answers are remembered. */
bool sl_format_fits(const SlFormatKey *key, GError **error);

#endif
