/* Follows each setting through the points, to find those that never matter. */
#ifndef SL_SCENARIO_EFFECTS_H
#define SL_SCENARIO_EFFECTS_H

#include "scenario/choice.h"

typedef struct SlEffects SlEffects;

SlEffects *sl_effects_new(void);
void sl_effects_free(SlEffects *effects);

/* For each group of users at each point, with what sl_choice_draft gave. */
void sl_effects_note(SlEffects *effects, const SlChoice *shared, const SlChoice *own, const SlDraft *draft);

void sl_effects_report(const SlEffects *effects, SlReader *reader, const SlScenario *scenario);

#endif
