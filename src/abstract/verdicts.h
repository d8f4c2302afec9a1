/* Recent verdicts on one code. It decodes on any channel that is nowhere worse than one on which it did, and fails on
 * any that is nowhere better than one on which it failed. Fading is slow, so that settles most cases. */
#ifndef SL_ABSTRACT_VERDICTS_H
#define SL_ABSTRACT_VERDICTS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/limits.h"

/* Each layer of each version of a codeblock, as a flat channel. */
typedef struct {
  uint32_t versions, layers;
  float sinrs[SL_MAX_TRANSMISSIONS * SL_MAX_LAYERS]; /* version by version */
} SlFlatChannel;

enum { SL_KEPT_VERDICTS = 48, SL_KEPT_SINRS = 8 };

typedef struct {
  float sinrs[SL_KEPT_SINRS];
  uint8_t versions, layers;
  bool passed;
} SlVerdict;

/* Starts as {0}. */
typedef struct {
  uint32_t count;
  SlVerdict kept[SL_KEPT_VERDICTS]; /* the latest last */
} SlVerdicts;

/* False if no verdict settles it. */
bool sl_verdicts_recall(const SlVerdicts *verdicts, const SlFlatChannel *channel, bool *passed);

/* Channels with too many SINRs are not kept. */
void sl_verdicts_keep(SlVerdicts *verdicts, const SlFlatChannel *channel, bool passed);

#endif
