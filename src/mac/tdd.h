/* Which slots carry which direction. A pattern repeats from slot 0; an empty one is FDD, where every slot does both. */
#ifndef SL_MAC_TDD_H
#define SL_MAC_TDD_H

#include <stdint.h>
#include <string.h>

typedef enum { SL_DOWNLINK = 'D', SL_UPLINK = 'U' } SlDirection;

/* The first slot of that direction from `slot` on, which may be negative. The pattern must have one. */
static inline int64_t sl_tdd_next(const char *pattern, SlDirection direction, int64_t slot) {
  const int64_t length = (int64_t)strlen(pattern);
  while (length > 0 && pattern[(slot % length + length) % length] != (char)direction)
    slot++;
  return slot;
}

#endif
