/* Which of a slot's coarse tones a codeblock lies on. REs are filled frequency first, so it may meet a tone several
 * times or, on a wide carrier, never. */
#ifndef SL_ABSTRACT_TONE_WEIGHTS_H
#define SL_ABSTRACT_TONE_WEIGHTS_H

#include "base/grid.h"
#include "link/format.h"

/* REs that follow each other: a codeblock's, or a part of them. */
typedef struct {
  uint32_t first, end;
} SlReRun;

/* Those of them that lie on one tone of one segment. */
typedef struct {
  uint32_t segment, tone;
  float share; /* of the run's REs */
} SlToneWeight;

/* Each tone of `g` stands for an equal run of the subcarriers. Returns the count: at most one per tone and segment. */
uint32_t sl_tone_weights(const SlFormat *format, SlReRun res, const SlSlotMatrices *g, SlToneWeight *weights);

#endif
