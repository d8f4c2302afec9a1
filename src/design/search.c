#include "design/search.h"

#include <glib.h>

/* Steps double until the answer is bracketed, and are then halved. */
int32_t sl_search_least(const SlSearch *search) {
  int32_t fails = search->low - 1, holds = search->high + 1;
  int32_t value = CLAMP(search->guess, search->low, search->high);
  for (int32_t step = search->first_step; holds - fails > 1;) {
    if (search->holds(search->context, value))
      holds = value;
    else
      fails = value;
    if (fails >= search->low && holds <= search->high) {
      value = fails + (holds - fails) / 2;
    } else {
      value = holds > search->high ? MIN(value + step, search->high) : MAX(value - step, search->low);
      step *= 2;
    }
  }
  return holds;
}
