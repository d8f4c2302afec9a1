/* Constant-composition distribution matching: every block has the same histogram of amplitudes. */
#ifndef SL_SHAPING_CCDM_H
#define SL_SHAPING_CCDM_H

#include "shaping/block.h"

enum { SL_CCDM_MAX_LENGTH = INT16_MAX };

/* How often each level occurs in a block. */
typedef struct {
  uint32_t amplitudes;
  uint32_t count[SL_MAX_AMPLITUDES];
} SlComposition;

typedef struct {
  SlBlockCode code;
  SlComposition composition;
} SlCcdm;

extern const SlMatcherKind sl_matcher_ccdm;

/* Of all compositions of this length, the one with the least Kullback-Leibler divergence from the target. */
SlComposition sl_composition_closest(const SlDistribution *target, uint32_t length);

/* It carries floor(log2(multinomial) - loss) bits, where rounding loses 4.4e-5 bit per amplitude. */
SlCcdm sl_ccdm_of(const SlComposition *composition);

#endif
