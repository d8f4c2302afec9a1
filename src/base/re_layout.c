#include "base/re_layout.h"

#include <glib.h>
#include <string.h>

static size_t res_of(SlReLayout layout, uint32_t symbol) {
  return layout.subcarriers >> (layout.halved >> symbol & 1);
}

size_t sl_layout_place(SlReLayout layout, size_t re) {
  if (!layout.halved)
    return re;
  uint32_t symbol = 0;
  for (; symbol < layout.symbols && re >= res_of(layout, symbol); symbol++)
    re -= res_of(layout, symbol);
  return (size_t)symbol * layout.subcarriers + (layout.halved >> symbol & 1 ? 2 * re + 1 : re);
}

void sl_layout_pack(SlReLayout layout, const float *plane, float *packed) {
  for (uint32_t symbol = 0; symbol < layout.symbols; symbol++, plane += layout.subcarriers) {
    const size_t count = res_of(layout, symbol);
    if (count == layout.subcarriers)
      memmove(packed, plane, count * sizeof *plane);
    else
      for (size_t i = 0; i < count; i++)
        packed[i] = plane[2 * i + 1];
    packed += count;
  }
}

/* From the last RE back, so that none is overwritten before it has moved. */
void sl_layout_spread(SlReLayout layout, size_t first, size_t count, float *plane) {
  if (!layout.halved)
    return;
  const float *packed = plane + sl_layout_place(layout, first);
  size_t end = sl_layout_res(layout);
  for (uint32_t symbol = layout.symbols; symbol-- > 0;) {
    const size_t start = end - res_of(layout, symbol);
    const size_t from = MAX(start, first);
    const size_t to = MIN(end, first + count);
    float *row = plane + (size_t)symbol * layout.subcarriers;
    if (layout.halved >> symbol & 1) {
      for (size_t re = to; re-- > from;) {
        row[2 * (re - start) + 1] = packed[re - first];
        row[2 * (re - start)] = 0;
      }
    } else if (from < to) {
      memmove(row + (from - start), packed + (from - first), (to - from) * sizeof *plane);
    }
    end = start;
  }
}
