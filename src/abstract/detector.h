/* What the detector of detection/detector.h would make of one transmission, in variances rather than samples. */
#ifndef SL_ABSTRACT_DETECTOR_H
#define SL_ABSTRACT_DETECTOR_H

#include "abstract/alphabet.h"
#include "abstract/tone_weights.h"
#include "link/block.h"
#include "link/settings.h"

/* Working memory for one thread. */
typedef struct SlAbstractDetector SlAbstractDetector;

SlAbstractDetector *sl_abstract_detector_new(void);
void sl_abstract_detector_free(SlAbstractDetector *detector);

/* What one layer carries. */
typedef struct {
  SlConstellation constellation;
  const SlAlphabet *alphabet;
} SlAbstractLayer;

void sl_abstract_detector_start(SlAbstractDetector *detector, const SlLinkSettings *link, const SlAbstractLayer *layers,
                                const SlSlotMatrices *g);

/* Starts a run of REs, whose layers are then taken from the last down. `runs` must last as long. */
void sl_abstract_detector_enter(SlAbstractDetector *detector, const SlToneRuns *runs);

/* The layer's information per symbol. */
float sl_abstract_detector_bits(SlAbstractDetector *detector, uint32_t layer);

/* The layer has failed, so its soft symbols are cancelled. Otherwise its true ones are. The weights are those of the
 * REs in hand, and must last as long. */
void sl_abstract_detector_fail(SlAbstractDetector *detector, uint32_t layer, const SlToneWeight *weights,
                               uint32_t count);

#endif
