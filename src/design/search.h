/* The search for the least whole number at which a condition starts to hold. */
#ifndef SL_DESIGN_SEARCH_H
#define SL_DESIGN_SEARCH_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  int32_t low, high;
  int32_t guess, first_step; /* where to start, and how far off that may be */
  bool (*holds)(void *context, int32_t value);
  void *context;
} SlSearch;

/* A value that holds while the one below does not, or `high` + 1 if not even `high` holds. */
int32_t sl_search_least(const SlSearch *search);

#endif
