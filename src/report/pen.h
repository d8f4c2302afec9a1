/* How a series is told from the others. */
#ifndef SL_REPORT_PEN_H
#define SL_REPORT_PEN_H

#include <stdbool.h>
#include <stdint.h>

/* Each scheme has a colour of its own. The last three are for what belongs to no scheme. */
enum { SL_MOST_SCHEMES_DRAWN = 16, SL_COLOUR_BLACK = SL_MOST_SCHEMES_DRAWN, SL_COLOUR_GREY, SL_COLOUR_RED };

/* Dash and marker are places in cycles of styles. Colour is never the only difference, so that figures print in grey.
 */
typedef struct {
  uint32_t colour, dash, marker;
  bool hollow;
  double shade; /* from -1 for black, through 0 for the colour itself, to 1 for white */
} SlPen;

/* That of the scheme in this place, which differs from its neighbours' in every way. */
SlPen sl_pen(uint32_t place);

/* For one of `count` series of the same scheme: a shade of its colour, from dark to light. */
SlPen sl_pen_within(uint32_t scheme, uint32_t place, uint32_t count);

/* As 0xRRGGBB. */
uint32_t sl_pen_rgb(SlPen pen);

#endif
