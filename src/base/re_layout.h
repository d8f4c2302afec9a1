/* Which REs of a grid carry data. They are numbered frequency first, and "packed" values lie in that order. */
#ifndef SL_BASE_RE_LAYOUT_H
#define SL_BASE_RE_LAYOUT_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint32_t subcarriers, symbols;
  uint32_t halved; /* bit i is set if symbol i has data on its odd subcarriers only, beside pilots */
} SlReLayout;

static inline uint32_t sl_layout_res(SlReLayout layout) {
  return layout.subcarriers * layout.symbols - layout.subcarriers / 2 * (uint32_t)__builtin_popcount(layout.halved);
}

/* Where on the grid a data RE lies. The number after the last gives the grid's end. */
size_t sl_layout_place(SlReLayout layout, size_t re);

/* Copies the data REs of one plane of a grid. `packed` may be that plane. */
void sl_layout_pack(SlReLayout layout, const float *plane, float *packed);

/* Moves `count` data REs from number `first`, which lie packed from its place on, to their places. The REs between them
 * become 0. */
void sl_layout_spread(SlReLayout layout, size_t first, size_t count, float *plane);

#endif
