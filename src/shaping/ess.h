/* Enumerative sphere shaping: the data is a sequence's place, in lexicographic order, among those of bounded energy. */
#ifndef SL_SHAPING_ESS_H
#define SL_SHAPING_ESS_H

#include "shaping/block.h"
#include "shaping/trellis.h"

typedef struct {
  SlBlockCode code;
  SlTrellis *trellis;
  uint32_t budget; /* the squares of a block's amplitudes sum to at most length + 8 budget */
} SlEss;

/* It takes the budget whose true mean energy is closest to that of the Maxwell-Boltzmann distribution. */
extern const SlMatcherKind sl_matcher_ess;

/* Borrows the trellis, which must be large enough. */
SlEss sl_ess_of(SlTrellis *trellis, uint32_t length, uint32_t budget);

#endif
