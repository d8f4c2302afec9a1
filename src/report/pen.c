#include "report/pen.h"

#include <math.h>

SlPen sl_pen(uint32_t place) {
  return (SlPen){place % SL_MOST_SCHEMES_DRAWN, place, place, place % 2 == 1, 0};
}

SlPen sl_pen_within(uint32_t scheme, uint32_t place, uint32_t count) {
  SlPen pen = sl_pen(place);
  pen.colour = sl_pen(scheme).colour;
  pen.shade = count > 1 ? (double)place / (count - 1) - 0.55 : 0;
  return pen;
}

uint32_t sl_pen_rgb(SlPen pen) {
  /* The first six follow Okabe and Ito's set for colour-blind readers, dark and light by turns. */
  static const uint32_t colours[SL_COLOUR_RED + 1] = {
      0x0060a8, 0xe06c00, 0x00875f, 0xcc79a7, 0x5b2a86, 0x56b4e9, 0x8a6d00, 0x8fb800, 0x882255, 0x2ec4b6,
      0x1b2a6b, 0xe6b000, 0x6b3e26, 0x9d8df1, 0x2f5d1e, 0xff8c7a, 0x000000, 0xa0a0a0, 0xd7191c,
  };
  uint32_t rgb = 0;
  for (int shift = 0; shift < 24; shift += 8) {
    const double part = colours[pen.colour] >> shift & 0xff, towards = pen.shade > 0 ? 255 : 0;
    rgb |= (uint32_t)lround(part + fabs(pen.shade) * (towards - part)) << shift;
  }
  return rgb;
}
