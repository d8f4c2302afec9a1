/* Decides a codeblock whose mean information does not settle it, because unequal layers or several versions spread that
 * over the code's graph in a pattern.
 *
 * The protograph is tied to the measured waterfall: the two agree on AWGN, and the protograph only has to say how
 * another channel differs. */
#ifndef SL_ABSTRACT_CODE_MODEL_H
#define SL_ABSTRACT_CODE_MODEL_H

#include "abstract/waterfall.h"

/* What one thread has learnt of the codes that it met. */
typedef struct SlCodeModel SlCodeModel;

SlCodeModel *sl_code_model_new(void);
void sl_code_model_free(SlCodeModel *model);

/* Forgets its verdicts. Recalling one can differ from working it out by a rounding, and no drop may depend on another.
 */
void sl_code_model_restart(SlCodeModel *model);

/* The waterfall's threshold, which was measured without a codeblock CRC, corrected for one. */
SlThreshold sl_code_model_threshold(SlCodeModel *model, const SlWaterfall *waterfall, const SlLayerGroup *group,
                                    const SlCodeblockSize *size);

typedef struct {
  const SlWaterfall *waterfall; /* must outlive the model */
  const SlLayerGroup *group;
  const SlCodeblockSize *size;
  float needed_sinr;                               /* on AWGN */
  uint32_t versions;                               /* of incremental redundancy */
  float bits[SL_MAX_TRANSMISSIONS][SL_MAX_LAYERS]; /* information per symbol, by version and layer of the group */
} SlReceivedCodeblock;

/* Leaves `passed` alone if the protograph is no guide to this decoder, since on AWGN it is far from the waterfall. */
void sl_code_model_decide(SlCodeModel *model, const SlReceivedCodeblock *codeblock, bool *passed);

#endif
